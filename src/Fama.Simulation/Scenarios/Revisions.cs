using Fama.Components;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Measuring;

namespace Fama.Simulation.Scenarios;

/// <summary>The revisions of the components behind a tally. Work of different revisions is never mixed.</summary>
internal static class Revisions
{
    /// <summary>Stands for the code that every trial runs through: the random streams, the combiner and the tallies.</summary>
    public const string Core = "core";

    /// <summary>Raise this with any change to the numbers of that code. Every stored point is then redone.</summary>
    public const int CoreRevision = 1;

    /// <summary>The revision of every built-in component, by a name such as "model cdl-c".</summary>
    public static IReadOnlyDictionary<string, int> Current { get; } = Keys.OfPoints
        .SelectMany(key => key.Components.Select(component => Entry(key, component)))
        .Union(BuiltInMetrics.All.Select(metric => Entry(null, metric)))
        .Append((Core, CoreRevision))
        .ToDictionary();

    /// <summary>The revisions of a point's components up to a stage, and of the metrics that read its tally.</summary>
    public static (string Component, int Revision)[] Of(Point point, Stage last, IEnumerable<Metric> metrics) =>
    [
        (Core, CoreRevision),
        .. point.Uses.Where(use => use.Key.Stage <= last).Select(use => Entry(use.Key, use.Component)),
        .. metrics.Select(metric => Entry(null, metric)),
    ];

    /// <summary>The components among these that have had another revision since.</summary>
    public static IEnumerable<string> Outdated(IEnumerable<(string Component, int Revision)> used) =>
        used.Where(entry => Current.GetValueOrDefault(entry.Component, entry.Revision) != entry.Revision).Select(entry => entry.Component);

    /// <summary>A stored revision under today's name. Before format 3, that of an array stood under the array's own.</summary>
    public static (string Component, int Revision) Stored(string component, int revision, IEnumerable<Plugin> own) =>
        own.FirstOrDefault(each => component == $"{each.Key.Column} {each.Component.Name}") is { } named
            ? (Entry(named.Key, named.Component).Component, revision)
            : (component, revision);

    private static (string Component, int Revision) Entry(Key? key, Component component)
    {
        // An array is used as a file is, and corrected with it.
        component = component.Has(Feature.Samples) ? FileModel.Declaration : component;
        string kind = component is Metric ? "metric " : key is { Switches: null } ? key.Column + " " : "";
        return (kind + component.Name, component.Revision);
    }
}
