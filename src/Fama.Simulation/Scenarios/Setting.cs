using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>One value of a key in its one spelling: a name, a number, or the two numbers of a grid.</summary>
internal sealed record Setting(string Text, double Number = double.NaN, double Second = double.NaN)
{
    public bool IsGrid => !double.IsNaN(Second);

    public static Setting Of(double number) => new(NumberList.Format(number), number);

    public static Setting Grid(double first, double second) => new($"{NumberList.Format(first)}x{NumberList.Format(second)}", first, second);

    public override string ToString() => Text;
}

/// <summary>One value as it was typed: a bare number, text in quotes, or bare text from the command line.</summary>
internal readonly record struct Item(string Text, bool IsNumber, bool IsQuoted = false);

/// <summary>A key and its value as they were typed. <paramref name="Source"/> is the file and line, or the option.</summary>
internal sealed record Entry(string Key, IReadOnlyList<Item> Items, string Source);

/// <summary>The values that a scenario gives a key. Several make an axis of the sweep.</summary>
internal sealed record Axis(Key Key, IReadOnlyList<Setting> Values, string Source);
