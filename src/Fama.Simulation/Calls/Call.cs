using Fama.Components;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Calls;

/// <summary>
/// A call such as <c>fama select</c> or <c>fama.draw</c> takes keys as flags or arguments. It makes a small scenario of them, so that it
/// has a run's defaults, refusals and warnings.
/// </summary>
internal static class Call
{
    /// <summary>The keys for choosing ports on given samples, which are what the receiver knows. Each is a flag and an argument.</summary>
    public static IReadOnlyList<Key> SelectKeys { get; } =
    [
        .. Keys.OfPoints.Where(key =>
            key.Stage == Stage.Selection || Methods.All.Any(method => method.Parameters.Contains(key.Parameter))),
        Keys.Size, Keys.Ports, Keys.Snr, Keys.Seed,
    ];

    /// <summary>Checks each value by itself.</summary>
    /// <param name="given">The user's keys, and those for which the call has no use but which a scenario needs.</param>
    /// <param name="own">The components that those name.</param>
    /// <param name="swept">A key that may have several values.</param>
    public static Settings Read(Dictionary<Key, string> given, IReadOnlyList<Plugin> own, Key? swept = null)
    {
        var entries = given.Keys.Select(key => new Entry(key.Name, [new Item(given[key], IsNumber: false)], "call"));
        var settings = new Settings("call", entries, [], own) { IsCall = true };
        return settings.Given.FirstOrDefault(axis => axis.Values.Count > 1 && axis.Key != swept) is { } list
            ? throw new InputException($"{list.Key} takes one value, not a list. Call once for each.")
            : settings;
    }

    /// <summary>The scenario of a call that has no receiver.</summary>
    public static Scenario OfChannel(Dictionary<Key, string> given)
    {
        Settings settings = Read(new(given) { [Keys.Method] = "ips", [Keys.RfChains] = "1" }, []);
        if (settings[Keys.Model]?.Values[0].Component == FileModel.Declaration)
            throw new InputException("There is nothing to draw from a file. Load its array and give that to fama.select.");
        return settings[Keys.Users]?.Values[0].Text == GeneralParameters.MaxUsers
            ? throw new InputException($"{Keys.Users} takes a number here.")
            : new Scenario(settings, new ScenarioFiles([]));
    }
}
