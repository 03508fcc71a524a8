using Fama.Components;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Metrics;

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

    public static Statistic Outages { get; } = new("outage", Count)
    {
        HasThreshold = true,
        ErrorShare = static (in outcome, thresholdDb) => outcome.SinrDb < thresholdDb ? 1 : 0,
    };

    /// <summary>The outages with one number of users, for the search for the most.</summary>
    public static Statistic SearchOutages { get; } = new("outage-probe", Count) { HasThreshold = true, KeepsMarks = true };

    public static Metric Declaration { get; } = new("outage", "Outage probability", "The share of draws whose SINR is below outage_db.")
    {
        Logarithmic = true,
        UnderRareSampling = true,
        IgnoresLink = true,
        Sources = [Outages],
        Estimate = evidence => evidence.ErrorRate,
    };

    private static void Count(Tally tally, in Outcome outcome, double thresholdDb) =>
        tally.Errors.Add(outcome.SinrDb < thresholdDb ? 1 : 0, 1);
}
