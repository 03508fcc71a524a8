namespace Fama.Simulation.Engine;

/// <summary>What a pilot found: levels of falling SINR, each holding about a quarter of the one above.</summary>
/// <param name="Levels">Those that a replicate walks on, after its plain draws.</param>
/// <param name="FirstOneIn">The first of them holds about one plain draw in so many.</param>
internal sealed record Ladder(IReadOnlyList<Level> Levels, int FirstOneIn)
{
    /// <summary>The steps of one Markov chain. Longer chains forget their start better, and leave fewer starts.</summary>
    public const int ChainLength = 32;

    // Down to this level, plain draws cost little more than chains. And only they can find a way of failing that begins with a jump,
    // as where a rule changes its mind at a threshold.
    private const int PlainLevels = 4;

    /// <summary>The channels that the pilot evaluated.</summary>
    public long Evaluations { get; init; }

    /// <summary>The places of the rates that lie below the last level that the pilot could find.</summary>
    public int[] OutOfReach { get; init; } = [];

    /// <summary>
    /// The chains on each level.
    /// A replicate's variance grows with the levels, and this holds it well below its squared mean.
    /// </summary>
    public int Chains => 5 * (Levels.Count + 1);

    public int DrawsOnLevel => Chains * ChainLength;

    /// <summary>So many that each chain of the first level has about one start of its own.</summary>
    public int PlainDraws => Chains * Math.Max(ChainLength, FirstOneIn);

    /// <summary>The most channels that a replicate evaluates.</summary>
    public long Cost => PlainDraws + (long)Levels.Count * DrawsOnLevel;

    /// <summary>The ladder on a pilot's levels, without the upper ones that plain draws pass by.</summary>
    public static Ladder On(List<Level> levels)
    {
        int first = Math.Min(PlainLevels, levels.Count);
        return new(levels[Math.Max(0, first - 1)..], FirstOneIn: 1 << (2 * first));
    }
}
