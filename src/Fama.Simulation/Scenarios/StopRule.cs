namespace Fama.Simulation.Scenarios;

/// <summary>When a point has had enough trials.</summary>
/// <param name="Trials">The exact number or, with a precision, the most.</param>
/// <param name="Precision">The interval's half-width over the value at which a point stops.</param>
/// <param name="Floor">The error rate below which a curve ends.</param>
internal sealed record StopRule(long Trials, double? Precision = null, double? Floor = null)
{
    private const long DefaultTrials = 10_000;
    private const long FirstLook = 128;

    public static StopRule Of(Settings settings)
    {
        double? floor = settings.Number(Keys.Floor);
        bool search = settings[Keys.Users]?.Values.Any(users => users.Text == Keys.MaxUsers) ?? false;
        if (settings.Number(Keys.Trials) is { } trials)
            return new((long)trials, null, floor);
        if (settings.Number(Keys.Precision) is { } precision)
            return new((long)(settings.Number(Keys.MaxTrials) ?? 1e6), precision, floor);
        if (settings[Keys.MaxTrials] is not null)
            throw settings.Refusal(Keys.MaxTrials, "stop.max_trials needs stop.precision. Add precision = 0.1, or write trials for an exact number.");
        return new(DefaultTrials, search ? 0.05 : null, floor);
    }

    /// <summary>
    /// The count after <paramref name="done"/> at which the precision is next looked at: four to each doubling. The counts depend on
    /// nothing else, so a run that is interrupted or tightened stops where an unbroken one would.
    /// </summary>
    public long NextLook(long done)
    {
        if (Precision is null && Floor is null)
            return Trials;
        long step = 1L << (int)Math.Max(0, long.Log2(done) - 2);
        return Math.Min(Trials, Math.Max(FirstLook, (done / step + 1) * step));
    }

    public bool LooksAt(long done) => done > 0 && NextLook(done - 1) == done;
}
