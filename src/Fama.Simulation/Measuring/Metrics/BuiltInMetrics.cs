namespace Fama.Simulation.Metrics;

/// <summary>Every metric, in the order of a point's rows.</summary>
internal static class BuiltInMetrics
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        .. SinrMetrics.Declarations,
        NetRateMetric.Declaration,
        OutageMetric.Declaration,
        .. ErrorRateMetrics.Declarations,
        .. MostUsersMetrics.Declarations,
        SpectralEfficiencyMetric.Declaration,
        OutageGainMetric.Declaration,
        OutageTheoryMetric.Declaration,
        BitErrorMetric.Declaration,
    ];

    public static Metric? Find(string name) => All.FirstOrDefault(metric => metric.Name == name);
}
