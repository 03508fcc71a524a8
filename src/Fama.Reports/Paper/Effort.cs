using static System.FormattableString;

namespace Fama.Reports.Paper;

/// <summary>
/// Builds a figure's scenarios for a quick or a full run. A quick run has fewer points and trials and nothing else changed. Its points
/// are among the full run's, so that a full run goes on from it.
/// </summary>
internal sealed record Effort(bool Full)
{
    public T Pick<T>(T quick, T full) => Full ? full : quick;

    /// <summary>A scenario on a preset, which is also its panel.</summary>
    /// <param name="preset">The preset's name.</param>
    /// <param name="suffix">What tells it from the figure's other scenarios on this preset, if there are any.</param>
    /// <param name="seconds">Its rough processor time.</param>
    /// <param name="keys">Its other keys, as <c>--set</c> takes them.</param>
    public FigurePart Part(string preset, string suffix, (double Quick, double Full) seconds, string[] keys) =>
        new($"{preset}-{suffix}".TrimEnd('-'), preset, Pick(seconds.Quick, seconds.Full), [$"preset={preset}", .. keys]);

    /// <summary>The keys that stop a point at a precision, or at the most trials.</summary>
    public string[] Stop((double Precision, int Trials) quick, (double Precision, int Trials) full) =>
        [Invariant($"stop.precision={Pick(quick, full).Precision}"), Invariant($"stop.max_trials={Pick(quick, full).Trials}")];

    /// <summary>The key that ends a curve. No error in n trials shows a rate below 3.7/n, so a floor must lie above that.</summary>
    public string Floor(double quick, double full) => Invariant($"stop.floor={Pick(quick, full)}");

    /// <summary>The paper's usual comparison: IPS, SS and CUMA with 2, 4 and 8 chains, and EPS with 2.</summary>
    public FigurePart[] Compared(
        string preset,
        (double Quick, double Full) seconds,
        (double Quick, double Full) epsSeconds,
        string[] keys,
        params string[] epsKeys) =>
    [
        Part(preset, "", seconds, [Usual.FastMethods, Usual.AllChains, .. keys]),
        Part(preset, "eps", epsSeconds, [Usual.Eps, Usual.TwoChains, .. keys, .. epsKeys]),
    ];
}

/// <summary>The presets and keys that many figures share.</summary>
internal static class Usual
{
    public const string Sparse6 = "6ghz-sparse", Compact6 = "6ghz-compact", Sparse26 = "26ghz-sparse", Compact26 = "26ghz-compact";
    public const string Qpsk = "link.modulation=qpsk", TenUsers = "link.users=10", MostUsers = "link.users=max";
    public const string AllMethods = "receiver.method=eps,ips,dps,ss,cuma", FastMethods = "receiver.method=ips,ss,cuma";
    public const string Eps = "receiver.method=eps", TwoChains = "receiver.rf_chains=2", AllChains = "receiver.rf_chains=2,4,8";

    public static readonly int[] Chains = [2, 4, 8];

    /// <summary>A curve for each method, in a grid with a row for each preset and a column for each number of chains.</summary>
    public static PlotOptions Grid(string metric, string x) =>
        new() { Y = metric, X = x, Series = ["method"], Panels = [Joins.PanelColumn, "rf_chains"] };
}
