using Fama.Simulation.Statistics;

namespace Fama.Simulation.Measuring;

/// <summary>The distribution of the SINR over the draws. On a band the SINR is the effective one, 2^rate − 1.</summary>
internal static class SinrMetrics
{
    public static IReadOnlyList<Metric> Declarations { get; } =
    [
        Declare("sinr_db_mean", "Mean SINR", "The mean of the SINR in dB.", "dB", Prominence.Supporting, (sinr, n) => sinr.MeanDb(n)),
        Quantile("sinr_db_median", "Median SINR", "The median of the SINR.", 0.5),
        Quantile("sinr_db_p10", "10th percentile of SINR", "The SINR that one draw in ten falls below.", 0.1),
        Declare("rate", "Rate per user", "The mean of log2(1 + SINR).", "bit/s/Hz", Prominence.Supporting, (sinr, n) => sinr.Rate(n)),
    ];

    private static Metric Quantile(string name, string label, string summary, double share) =>
        Declare(name, label, summary, "dB", Prominence.Detail, (sinr, n) => sinr.QuantileDb(share, n));

    private static Metric Declare(
        string name, string label, string summary, string unit, Prominence prominence, Func<SinrTally, double, Estimate> read) =>
        new(name, label, summary)
        {
            Unit = unit,
            Prominence = prominence,
            IgnoresLink = true,
            Sources = [Statistic.Point],
            Estimate = evidence => read(evidence.Tally.Sinr, evidence.Independent),
        };
}
