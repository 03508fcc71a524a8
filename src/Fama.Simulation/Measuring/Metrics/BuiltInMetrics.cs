using Fama.Components;

namespace Fama.Simulation.Measuring;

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

    public static ComponentParameter Extra { get; } =
        new("measure.extra", [.. All.Where(metric => metric.IsExtra)], "Further metrics: one, or a list.") { Noun = "extra metric" };

    public static Metric? Find(string name) => All.FirstOrDefault(metric => metric.Name == name);
}
