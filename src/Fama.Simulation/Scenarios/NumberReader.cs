using System.Globalization;
using Fama.Components;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Numbers and ranges within a parameter's limits, and at most one word beside them.</summary>
internal sealed class NumberReader(NumberParameter parameter) : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own) => items
        .SelectMany(item => SplitAtCommas([item]).Any(IsWord) ? Parts(item) : [item])
        .SelectMany(item => IsWord(item.Text) ? [new Setting(parameter.Word!)] : Numbers(item).Select(Setting.Of));

    /// <summary>An item's parts between its commas.</summary>
    public static IEnumerable<Item> Parts(Item item) =>
        item.Text.Split(',', StringSplitOptions.TrimEntries).Select(text => new Item(text, item.IsNumber, item.IsQuoted));

    public IEnumerable<double> Numbers(Item item)
    {
        if (CouldBeOneNumber(item))
        {
            throw new InputException(
                $"{parameter}: '{item.Text}' could be one number or two. "
                + $"Write a number with a decimal point and no commas, or a list in [brackets].");
        }

        try
        {
            return NumberList.Parse(item.Text, parameter).Select(Check);
        }
        catch (InputException refusal) when (parameter.Hint.Length > 0 && !item.Text.Contains(':'))
        {
            throw new InputException($"{refusal.Words} {parameter.Hint}");
        }
    }

    // "10,000" may be ten thousand, and a quoted "1,5" one and a half. On the command line, commas make lists.
    private bool CouldBeOneNumber(Item item) =>
        item.Text.Trim().TrimStart('-').Split(',') is [{ Length: > 0 } left, { Length: > 0 } right]
        && (left + right).All(char.IsAsciiDigit)
        && (right is ['0', _, ..] || (item.IsQuoted && !parameter.Whole));

    private bool IsWord(string text) => text.Equals(parameter.Word, StringComparison.OrdinalIgnoreCase);

    private double Check(double value)
    {
        bool inRange = (value >= parameter.Min || (parameter.AllowsZero && value == 0)) && value <= parameter.Max;
        if (inRange && (!parameter.Whole || double.IsInteger(value)))
            return value;

        // The hints of counts say how to do with fewer, which is no help to someone who gave 0.
        bool hintFits = !inRange && !(parameter.Whole && value < parameter.Min);
        string hint = hintFits ? $" {parameter.Hint}".TrimEnd() : "";
        throw new InputException($"{parameter} takes {Range(parameter)}, not {NumberList.Format(value)}.{hint}");
    }

    /// <summary>Such as "whole numbers from 1 to 1024".</summary>
    public static string Range(NumberParameter parameter)
    {
        string max = parameter.Max < 1e7 ? NumberList.Format(parameter.Max) : parameter.Max.ToString("0e0", CultureInfo.InvariantCulture);
        return $"{(parameter.Whole ? "whole numbers" : "values")} from {NumberList.Format(parameter.Min)} to {max}";
    }
}

/// <summary>A line's one number, or a grid's two with an x between them.</summary>
internal sealed class GridReader(NumberParameter side) : ValueReader
{
    private readonly NumberReader reader = new(side);

    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own)
    {
        string[] bare = items switch
        {
            [{ IsNumber: true } a, { IsNumber: true } b] => [a.Text, b.Text],
            [var only] => only.Text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
            _ => [],
        };
        if (bare is [var first, var second] && bare.All(text => NumberList.TryNumber(text, out _)))
        {
            throw new InputException(
                $"{key}: two bare numbers could mean a grid or a sweep. "
                + $"Write \"{first}x{second}\" for a grid, or [\"{first}\", \"{second}\"] for two lines.");
        }

        return items.SelectMany(item => item.IsQuoted && !side.Whole ? [item] : NumberReader.Parts(item)).SelectMany(ReadOne);
    }

    private IEnumerable<Setting> ReadOne(Item item)
    {
        // A third side is refused, so no more are expanded.
        var texts = item.Text.Split('x', 'X', '×', '*').Take(3);
        double[][] sides = [.. texts.Select(text => reader.Numbers(item with { Text = text }).ToArray())];
        return sides switch
        {
            [var line] => line.Select(Setting.Of),
            [[var first], [var second]] => [Setting.Grid(first, second)],
            _ => throw new InputException($"{side}: '{item.Text}' is neither a line, such as 100, nor a grid, such as \"150x3\"."),
        };
    }
}
