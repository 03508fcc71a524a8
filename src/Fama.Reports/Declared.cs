using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Reports;

/// <summary>Finds the declarations behind the names in results. A name that has none gets a plain one.</summary>
internal static class Declared
{
    public static string Efficiency => SpectralEfficiencyMetric.Declaration.Name;

    public static IReadOnlyList<string> MethodNames { get; } = [.. Keys.Method.Components.Select(method => method.Name)];

    public static Metric Metric(string name) => BuiltInMetrics.Find(name) ?? new(name, Labels.Capitalized(name.Replace('_', ' ')), "")
    {
        Sources = [Statistic.Point],
        Estimate = _ => Estimate.Exact(double.NaN),
    };

    public static Parameter Column(string column) => column switch
    {
        Joins.PanelColumn => Presets.Parameter,
        "" => new TextParameter("value", ""),
        _ => Keys.OfColumn(column)?.Parameter ?? new TextParameter($".{column}", ""),
    };

    /// <summary>Whether a metric exists only where the most users are searched for.</summary>
    public static bool IsSearched(this Metric metric) => metric.Sources.All(source => source == Statistic.Search);
}
