namespace Fama.Simulation.Metrics;

/// <summary>The distribution of the SINR over the draws. On a band the SINR is the effective one, 2^rate − 1.</summary>
internal static class SinrMetrics
{
    public static IReadOnlyList<Metric> Declarations { get; } =
    [
        new("sinr_db_mean", "Mean SINR", "The mean of the SINR in dB.")
        {
            Unit = "dB",
            Prominence = Prominence.Supporting,
            IgnoresLink = true,
            Sources = [Statistic.Point],
            Estimate = evidence => evidence.Tally.Sinr.MeanDb(evidence.Independent),
        },
        Quantile("sinr_db_median", "Median SINR", "The median of the SINR.", 0.5),
        Quantile("sinr_db_p10", "10th percentile of SINR", "The SINR that one draw in ten falls below.", 0.1),
        new("rate", "Rate per user", "The mean of log2(1 + SINR).")
        {
            Unit = "bit/s/Hz",
            Prominence = Prominence.Supporting,
            IgnoresLink = true,
            Sources = [Statistic.Point],
            Estimate = evidence => evidence.Tally.Sinr.Rate(evidence.Independent),
        },
    ];

    private static Metric Quantile(string name, string label, string summary, double share) => new(name, label, summary)
    {
        Unit = "dB",
        Prominence = Prominence.Detail,
        IgnoresLink = true,
        Sources = [Statistic.Point],
        Estimate = evidence => evidence.Tally.Sinr.QuantileDb(share, evidence.Independent),
    };
}
