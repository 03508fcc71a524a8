using Fama.Components;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>One value of a key in its one spelling: a name, a number, or the two numbers of a grid.</summary>
internal sealed record Setting(string Text, double Number = double.NaN, double Second = double.NaN)
{
    public bool IsGrid => !double.IsNaN(Second);

    /// <summary>The component that the value names, if it names one.</summary>
    public Component? Component { get; init; }

    /// <summary>What a component is given. It differs from the text for a file, whose text is its name in the results.</summary>
    public string Argument
    {
        get => field ?? Text;
        init;
    }

    public static Setting Of(double number) => new(NumberList.Format(number), number);

    public static Setting Grid(double first, double second) =>
        new($"{NumberList.Format(first)}x{NumberList.Format(second)}", first, second);

    public bool Equals(Setting? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;
}

/// <summary>One value as it was typed: a bare number, text in quotes, or bare text from the command line.</summary>
internal readonly record struct Item(string Text, bool IsNumber, bool IsQuoted = false)
{
    /// <summary>The very characters, for a key that takes text: 2024_01 is a number too, and then <see cref="Text"/> is 202401.</summary>
    public string Typed
    {
        get => field ?? Text;
        init;
    }
}

/// <summary>A key and its value as they were typed. <paramref name="Source"/> is the file and line, or the option.</summary>
internal sealed record Entry(string Key, IReadOnlyList<Item> Items, string Source);

/// <summary>The values that a scenario gives a key. Several make an axis of the sweep.</summary>
internal sealed record Axis(Key Key, IReadOnlyList<Setting> Values, string Source);

/// <summary>A user's own component, and the key that may name it.</summary>
internal sealed record Plugin(Key Key, Component Component);
