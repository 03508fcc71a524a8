using System.Globalization;
using Fama.Selection;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Turns what was typed for a key into its values. A refusal starts with the key; the caller adds the file and line.</summary>
internal abstract record ValueReader
{
    /// <summary>Whether the key refuses a list.</summary>
    public bool Single { get; init; }

    /// <summary>Reads the items. <paramref name="ownMethods"/> are the names of the user's own selectors.</summary>
    public abstract IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods);

    protected static IEnumerable<string> SplitAtCommas(IEnumerable<Item> items) => items.SelectMany(item => item.Text.Split(',', StringSplitOptions.TrimEntries));
}

/// <summary>Numbers and ranges within limits, and at most one word beside them.</summary>
internal sealed record NumberReader(double Min, double Max, bool Whole, string Hint) : ValueReader
{
    public string? Word { get; init; }

    /// <summary>Whether 0 is right although values just above it are a slip of the unit.</summary>
    public bool AllowsZero { get; init; }

    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods) =>
        items.SelectMany(item => SplitAtCommas([item]).Any(IsWord) ? SplitAtCommas([item]).Select(text => item with { Text = text }) : [item])
            .SelectMany(item => IsWord(item.Text) ? [new Setting(Word!)] : Numbers(key, item).Select(Setting.Of));

    public IEnumerable<double> Numbers(Key key, Item item)
    {
        string text = item.Text;
        // "10,000" may be ten thousand, and a quoted "1,5" one and a half. On the command line, commas make lists.
        if (text.Trim().TrimStart('-').Split(',') is [{ Length: > 0 } left, { Length: > 0 } right] && (left + right).All(char.IsAsciiDigit)
            && (right is ['0', _, ..] || (item.IsQuoted && !Whole)))
            throw new InputException($"{key}: '{text}' could be one number or two. Write a number with a decimal point and no commas, or a list in [brackets].");
        try
        {
            return NumberList.Parse(text, key.Name).Select(value => Check(key, value));
        }
        catch (InputException refusal) when (Hint.Length > 0 && !text.Contains(':'))
        {
            throw new InputException($"{refusal.Message} {Hint}");
        }
    }

    private bool IsWord(string text) => text.Equals(Word, StringComparison.OrdinalIgnoreCase);

    private double Check(Key key, double value) => (value >= Min || (AllowsZero && value == 0)) && value <= Max && (!Whole || double.IsInteger(value))
        ? value
        : throw new InputException(
            $"{key} takes {(Whole ? "whole numbers" : "values")} from {NumberList.Format(Min)} to {(Max < 1e7 ? NumberList.Format(Max) : Max.ToString("0e0", CultureInfo.InvariantCulture))}, not {NumberList.Format(value)}. {(value >= Min && value <= Max ? "" : Hint)}".TrimEnd());
}

/// <summary>A line's one number, or a grid's two with an x between them.</summary>
internal sealed record GridReader(NumberReader Side) : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods)
    {
        string[] bare = items is [{ IsNumber: true } a, { IsNumber: true } b] ? [a.Text, b.Text] : items is [var only] ? only.Text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) : [];
        if (bare is [var first, var second] && bare.All(text => NumberList.TryNumber(text, out _)))
            throw new InputException($"{key}: two bare numbers could mean a grid or a sweep. Write \"{first}x{second}\" for a grid, or [\"{first}\", \"{second}\"] for two lines.");
        return items.SelectMany(item => item.IsQuoted && !Side.Whole ? [item] : SplitAtCommas([item]).Select(text => item with { Text = text })).SelectMany(item => ReadOne(key, item));
    }

    private IEnumerable<Setting> ReadOne(Key key, Item item)
    {
        string text = item.Text;
        double[][] sides = [.. text.Split('x', 'X', '×', '*').Select(side => Side.Numbers(key, item with { Text = side }).ToArray())];
        return sides switch
        {
            [var line] => line.Select(Setting.Of),
            [[var first], [var second]] => [Setting.Grid(first, second)],
            _ => throw new InputException($"{key}: '{text}' is neither a line, such as 100, nor a grid, such as \"150x3\"."),
        };
    }
}

/// <summary>Names from a list, in any letter case and with any separators.</summary>
internal sealed record NameReader(string What, Func<IReadOnlyCollection<string>> Known, params (string Typed, string Name)[] Aliases) : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods) =>
        SplitAtCommas(items).Select(text => new Setting(
            Array.Find(Aliases, alias => Spelling.Fold(alias.Typed) == Spelling.Fold(text)).Name ?? Spelling.Choose(text, Known(), What)));
}

/// <summary>The names of the built-in methods and the user's own.</summary>
internal sealed record MethodReader : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods) =>
        new NameReader("method", () => [.. Methods.All.Select(method => method.Name), .. ownMethods]).Read(key, items, ownMethods);
}

/// <summary>Text that is kept as it is.</summary>
internal sealed record TextValueReader : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods) =>
        items.Select(item => item.Text.Length > 0 && !item.Text.Any(char.IsControl)
            ? new Setting(item.Text)
            : throw new InputException($"{key} is empty or holds a control character. Write a Windows path in single quotes, or with forward slashes."));
}

/// <summary>A file's axes, as one text or as a list of names. Only a list of whole orders is a sweep.</summary>
internal sealed record AxesReader : ValueReader
{
    public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<string> ownMethods) =>
        items.Any(item => item.Text.Contains(',')) ? items.Select(item => Join([item])) : [Join(items)];

    private static Setting Join(IEnumerable<Item> names) => new(string.Join(',', SplitAtCommas(names)).ToLowerInvariant());
}
