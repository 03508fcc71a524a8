using Fama.Simulation;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Native;

/// <summary>
/// A call's options, one <c>name=value</c> a line.
/// Most are scenario keys, named by their last part and read by the scenario's rules.
/// </summary>
internal sealed class Options(string text)
{
    private readonly Dictionary<string, string> given = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split('=', 2))
        .ToDictionary(parts => parts[0], parts => parts[1]);

    public int TakeThreads() => (int)(TakeWhole("threads", 1, Scenario.MostThreads) ?? Environment.ProcessorCount);

    /// <summary>Removes an option that is not a scenario key.</summary>
    public string? TakeText(string name) => given.Remove(name, out string? value) ? value : null;

    /// <inheritdoc cref="TakeText"/>
    public double? Take(string name) => NumberList.ParseOne(TakeText(name), name);

    /// <inheritdoc cref="TakeText"/>
    public long? TakeWhole(string name, long min, long max) => NumberList.ParseWhole(TakeText(name), name, min, max);

    /// <summary>Removes a key that changes from call to call, and that no check of another key looks at.</summary>
    public Setting? Take(Key key) => TakeText(key.Column) is { } typed ? key.Parse(typed) : null;

    /// <summary>The options that have not been taken, as keys.</summary>
    public Dictionary<Key, string> Rest() => given.ToDictionary(option => Keys.OfColumn(option.Key)!, option => option.Value);

    public override string ToString() => string.Join('\n', given);
}
