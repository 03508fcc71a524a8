using System.Globalization;
using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>One column of a table. A column of labels keeps each as its number in order of appearance.</summary>
internal sealed class Column(int number, Heading heading, bool holdsLabels)
{
    private readonly List<double> real = [];
    private readonly Dictionary<string, int>? labels = holdsLabels ? [] : null;
    private List<double>? imaginary;
    private Heading[]? numbered;

    public Heading Heading => heading;

    /// <summary>The column as a message names it.</summary>
    public string Name => heading.Text.Length > 0 ? $"column '{Table.Brief(heading.Text)}'" : $"column {number}";

    public bool HoldsLabels => holdsLabels;

    public Notation Notation { get; private set; }

    public bool IsComplex => Notation.HasFlag(Notation.Imaginary);

    public int Missing { get; private set; }

    public int FirstMissingLine { get; private set; }

    public bool IsEmpty => Missing == real.Count;

    public List<double> Reals => real;

    /// <summary>Whether the column holds 0, 1, 2, … or 1, 2, 3, … as plain integers.</summary>
    public bool CountsRows => !holdsLabels && !Notation.HasFlag(Notation.NotInteger) && real is [0 or 1, _, ..] && real.Index().All(row => row.Item == real[0] + row.Index);

    /// <summary>Whether the rows fall into equal groups by this column, as they do by an index.</summary>
    public bool GroupsRows => Missing == 0 && real.CountBy(value => value).Select(group => group.Value).ToList() is [> 1, _, ..] sizes && sizes.All(size => size == sizes[0]);

    /// <summary>The axis whose index the column holds, by its heading or by labels such as "User 1" and "User 2".</summary>
    public string? IndexOf => IsComplex ? null : heading.IndexOf ?? (Missing == 0 && NumberedLabels is [var first, _, ..] ? first.NumberOf : null);

    // The labels in order of appearance, if they are one name with different numbers; otherwise none.
    private Heading[] NumberedLabels => numbered ??= labels is not null
        && labels.OrderBy(label => label.Value).TakeWhile(label => char.IsLetter(label.Key[0])).Select(label => new Heading([label.Key])).TakeWhile(label => label.Number is not null).ToArray() is var all
        && all.DistinctBy(label => label.Number).Count() == labels.Count && all.All(label => label.Stem == all[0].Stem) ? all : [];

    public Complex this[int row] => new(real[row], imaginary?[row] ?? 0);

    public string Label(double code) => labels?.First(label => label.Value == code).Key ?? code.ToString(CultureInfo.InvariantCulture);

    /// <summary>Gives labels such as "P10" and "P2" their own numbers, and tells whether they have any.</summary>
    public bool TakeNumbersOfLabels()
    {
        var own = NumberedLabels;
        if (own.Length == 0)
            return false;
        for (int row = 0; row < real.Count; row++)
            real[row] = own[(int)real[row]].Number!.Value;
        foreach (var label in own)
            labels![label.Text] = label.Number!.Value;
        return true;
    }

    /// <summary>Adds a cell, unless it is no number. A missing value becomes NaN.</summary>
    public bool TryAdd(string cell, int line, bool? decimalComma, out Notation notation)
    {
        Complex value = double.NaN;
        notation = Notation.None;
        if (labels is not null && cell.Length > 0)
        {
            labels.TryAdd(cell, labels.Count);
            value = labels[cell];
        }
        else if (cell.Length == 0 || !NumberParser.TryParseGrouped(cell, decimalComma, out value, out notation))
        {
            if (!Dialect.IsMissing(cell))
                return false;
            (value, notation) = (double.NaN, Notation.None);
            FirstMissingLine = Missing++ == 0 ? line : FirstMissingLine;
        }

        Notation |= notation;
        if (imaginary is null && value.Imaginary != 0)
            imaginary = [.. new double[real.Count]];
        real.Add(value.Real);
        imaginary?.Add(value.Imaginary);
        return true;
    }
}
