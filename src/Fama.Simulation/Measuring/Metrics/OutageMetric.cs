using System.Runtime.CompilerServices;
using Fama.Components;

namespace Fama.Simulation.Measuring;

/// <summary>The outage probability, P(SINR &lt; threshold).</summary>
internal static class OutageMetric
{
    public static NumberParameter Threshold { get; } = new(
        "measure.outage_db", -400, 400, "The SINR thresholds of the outage: one, or a list.")
    {
        Example = "0:5:10",
        Hint = "The unit is dB.",
        Label = "SINR threshold",
        Unit = "dB",
        Phrase = "threshold {0} dB",
    };

    public static Statistic Outages { get; } = new("outage")
    {
        Errors = [MethodImpl(MethodImplOptions.AggressiveOptimization)] (outcomes, db) => (outcomes[0].SinrDb < db ? 1 : 0, 1),
        HasThreshold = true,
    };

    /// <summary>The outages with one number of users, for the search for the most.</summary>
    public static Statistic SearchOutages { get; } =
        new("outage-probe") { Errors = Outages.Errors, HasThreshold = true, KeepsMarks = true };

    public static Metric Declaration { get; } = new("outage", "Outage probability", "The share of draws whose SINR is below outage_db.")
    {
        Logarithmic = true,
        NeedsNoTally = true,
        IgnoresLink = true,
        Sources = [Outages],
        Estimate = evidence => evidence.ErrorRate,
    };
}
