using Fama.Components;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Scenarios;

/// <summary>When a point has had enough trials.</summary>
/// <param name="Trials">The exact number or, with a precision, the most.</param>
/// <param name="Precision">The interval's half-width over the value at which a point stops.</param>
/// <param name="Floor">The error rate below which a curve ends.</param>
internal sealed record StopRule(long Trials, double? Precision = null, double? Floor = null)
{
    private const long DefaultTrials = 10_000;

    public static NumberParameter TrialsParameter { get; } =
        new("stop.trials", 1, Keys.MostTrials, "The channel draws for each point. Without any key under [stop] they are 10,000.")
        {
            Whole = true,
            Single = true,
        };

    public static NumberParameter PrecisionParameter { get; } =
        new("stop.precision", 1e-6, 0.999, "In place of trials: stop when the 95% interval is within this share of the value.")
        {
            Single = true,
            Example = "0.1",
            Hint = "It is a fraction: 0.1 for 10%.",
        };

    public static NumberParameter MaxTrialsParameter { get; } =
        new("stop.max_trials", 1, Keys.MostTrials, "With precision: the most draws for a point. By default 1e6, and 1e7 for rare events.")
        {
            Whole = true,
            Single = true,
            Example = "1e6",
        };

    public static NumberParameter FloorParameter { get; } = new(
        "stop.floor", 1e-15, 0.999, "Ends a curve once its error rate is below this.")
    {
        Single = true,
        Example = "1e-3",
        Hint = "It is an error rate, such as 1e-4.",
    };

    /// <summary>The count at which the precision is first looked at.</summary>
    public long FirstLook { get; init; } = 128;

    /// <summary>For shards that Fama 1.0 finished: its floor went by the value alone, and only by that of a link's errors.</summary>
    public bool FloorOfFormat1 { get; init; }

    public static StopRule Of(Settings settings)
    {
        double? floor = settings.Number(Keys.Floor);
        bool rare = settings[Keys.Sampling]?.Values[0].Component == Sampling.Rare;
        long most = (long)(settings.Number(Keys.MaxTrials) ?? (rare ? 1e7 : 1e6));
        if (settings.Number(Keys.Trials) is { } trials)
            return new((long)trials, null, floor);
        if (settings.Number(Keys.Precision) is { } precision)
            return new(most, precision, floor);
        if (settings[Keys.MaxTrials] is not null)
            throw settings.Refusal(
                Keys.MaxTrials, "stop.max_trials needs stop.precision. Add precision = 0.1, or write trials for an exact number.");

        if (rare)
            return new(most, 0.2, floor);
        bool search = settings[Keys.Users]?.Values.Any(users => users.Text == GeneralParameters.MaxUsers) ?? false;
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

    /// <summary>
    /// Whether the trials show a rate to be below the floor. No error at all shows only what the upper limit does, and a few
    /// errors must at least put that limit within a factor of ten.
    /// </summary>
    public bool IsBelowFloor(Estimate rate) =>
        rate.Value < Floor && (FloorOfFormat1 || rate.High < (rate.Value > 0 ? 10 * Floor : Floor));

    /// <summary>
    /// Whether no point goes on for longer under this rule than under the other, so that the other can go on from its work.
    /// </summary>
    public bool StopsNoLaterThan(StopRule other) =>
        Precision is null == other.Precision is null && !(Precision < other.Precision) && Trials <= other.Trials;
}
