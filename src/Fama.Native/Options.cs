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

    public int TakeThreads() => (int)(TakeWhole("threads", 1, 4096) ?? Environment.ProcessorCount);

    /// <summary>Removes an option that is not a scenario key.</summary>
    public string? TakeText(string name) => given.Remove(name, out string? value) ? value : null;

    /// <inheritdoc cref="TakeText"/>
    public double? Take(string name) => TakeText(name) is not { } value ? null
        : NumberList.TryNumber(value, out double number) ? number
        : throw new InputException($"{name} takes one finite number, not '{value}'.");

    /// <inheritdoc cref="TakeText"/>
    public long? TakeWhole(string name, long min, long max) => Take(name) switch
    {
        null => null,
        double number when double.IsInteger(number) && number >= min && number <= max => (long)number,
        double number => throw new InputException($"{name} takes whole numbers from {min} to {max}, not {NumberList.Format(number)}."),
    };

    /// <summary>Removes a key that changes from call to call, and that no check of another key looks at.</summary>
    public Setting? Take(Key key) => TakeText(key.Column) is { } typed ? key.Parse(typed) : null;

    /// <summary>The options that have not been taken, as keys.</summary>
    public IEnumerable<(Key, string)> Rest() => given.Select(option => (Keys.OfColumn(option.Key)!, option.Value));

    public override string ToString() => string.Join('\n', given);
}
