using Fama.Components;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>Names a user's method or channel, whatever its version.</summary>
/// <param name="Key">The key that chooses it.</param>
/// <param name="Name">That key's value.</param>
internal readonly record struct PluginId(Key Key, string Name)
{
    public bool IsMethod => Key == Keys.Method;

    public static PluginId Of(Plugin own) => new(own.Key, own.Component.Name);

    /// <summary>Those that a scenario names. The channels come first, because a method's answers depend on what they draw.</summary>
    public static IEnumerable<PluginId> InUse(Scenario scenario) =>
        scenario.Settings.PluginsInUse.Select(Of).OrderBy(each => each.IsMethod);

    /// <summary>Whether it takes part in the work that a <see cref="Point.Identity(Stage)"/> names, as a tally's name does.</summary>
    public bool Shapes(string identity) => Point.Names(identity, Key, Name);

    public override string ToString() => $"your {(IsMethod ? "method" : "channel")} '{Name}'";
}
