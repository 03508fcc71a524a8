using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Native;

/// <summary>
/// A call's options, one <c>name=value</c> a line.
/// Most are scenario keys, named by their last part and read by the scenario's rules.
/// </summary>
internal sealed class Options(string text)
{
    // Stands where a scenario's messages name the file and line.
    private const string Source = "call";

    private readonly Dictionary<string, string> given = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split('=', 2))
        .ToDictionary(parts => parts[0], parts => parts[1]);

    public int TakeThreads() => (int)(TakeWhole("threads", 1, 4096) ?? Environment.ProcessorCount);

    public bool Has(string option) => given.ContainsKey(option);

    public bool Names(string option, string name) => Spelling.Fold(given.GetValueOrDefault(option, "")) == name;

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

    /// <summary>Refuses an option that has not been taken and is none of these keys.</summary>
    public void RefuseAllBut(IEnumerable<Key> keys)
    {
        string[] known = [.. keys.Select(key => key.Column)];
        if (given.Keys.Except(known).FirstOrDefault() is { } unknown)
            throw new InputException($"there is no argument {unknown}. The methods take {string.Join(", ", known)}.");
    }

    /// <summary>
    /// The one point of the scenario that the other options make, with <paramref name="rest"/> for the keys
    /// that this call has no use for.
    /// </summary>
    public Point ToPoint(params (Key Key, string Value)[] rest)
    {
        var entries = given.Select(option => (Key: Keys.All.Single(key => key.Column == option.Key), option.Value)).Concat(rest)
            .Select(entry => new Entry(entry.Key.Name, [new Item(entry.Value, NumberList.TryNumber(entry.Value, out _))], Source));
        var settings = new Settings(Source, entries, [], []);
        if (settings.Given.FirstOrDefault(axis => axis.Values.Count > 1) is { } list)
            throw new InputException($"{list.Key} takes one value, not a list. Call once for each.");

        Point point = Sweep.Expand(settings)[0];
        if (settings.Given.FirstOrDefault(axis => given.ContainsKey(axis.Key.Column) && point[axis.Key] is null) is { } unused)
            throw new InputException($"{unused.Key} applies only to {unused.Key.Only?.Words}. Leave it out.");
        Checks.RefuseGrid(settings, point);
        new IdleKeys(settings, [point]).Refuse();
        return point;
    }

    /// <summary>Takes the parts that speak of a scenario file out of a message.</summary>
    public static string Reword(string message)
    {
        message = message.Replace($"{Source}: ", "", StringComparison.Ordinal).Replace(" at the top", "", StringComparison.Ordinal);
        foreach (Key key in Keys.All)
        {
            message = message.Replace(key.Name, key.Column, StringComparison.Ordinal);
            message = message.Replace($" under [{key.Section}]", "", StringComparison.Ordinal);
        }
        return message;
    }
}
