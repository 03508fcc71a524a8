using System.Globalization;
using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>One column of a table. A column of labels keeps each as its number in order of appearance.</summary>
internal sealed class Column(int number, string title, Heading heading, bool holdsLabels)
{
    private readonly OrderedDictionary<string, int> labels = [];
    private List<double>? imaginary;

    public Heading Heading => heading;

    /// <summary>The heading in quotes, or else the column's number.</summary>
    public string Title => title.Length > 0 ? $"'{title.Brief()}'" : $"{number}";

    public bool HoldsLabels => holdsLabels;

    public Notation Notation { get; private set; }

    public List<double> Reals { get; } = [];

    public List<int> MissingLines { get; } = [];

    public bool HasImaginary => imaginary is not null;

    /// <summary>An index that was saved in one matrix with the gains reads 1+0i, 2+0i, … and is not complex.</summary>
    public bool IsComplex => HasImaginary
        || (Notation.HasFlag(Notation.Imaginary) && heading is { IndexOf: null, Holds: "value" or "amplitude" } && !CountsRows);

    /// <summary>Whether the column holds 0, 1, 2, … or 1, 2, 3, … A few gains may do so by chance.</summary>
    public bool CountsRows => !holdsLabels && Reals.Count > (Notation.HasFlag(Notation.NotInteger) ? 3 : 1)
        && Reals[0] is 0 or 1 && Reals.Index().All(row => row.Item == Reals[0] + row.Index);

    /// <summary>Whether the rows fall into equal groups by this column, as they do by an index.</summary>
    public bool GroupsRows => MissingLines.Count == 0
        && Reals.CountBy(value => value).Select(group => group.Value).Distinct().ToList() is [> 1 and var size] && size < Reals.Count;

    /// <summary>The axis whose index the column holds, by its heading or by labels such as "User 1" and "User 2".</summary>
    public string? IndexOf => IsComplex ? null
        : heading.IndexOf ?? (MissingLines.Count == 0 && NumberedLabels is [var first, _, ..] ? first.NumberOf : null);

    /// <summary>The labels in order of appearance, if they are one name with different numbers, as "P10" and "P2" are.</summary>
    public Heading[] NumberedLabels => field ??=
        labels.Keys.TakeWhile(label => char.IsLetter(label[0])).Select(label => new Heading(label))
            .TakeWhile(label => label.Number is not null).ToArray() is var all
        && all.DistinctBy(label => label.Number).Count() == labels.Count && all.All(label => label.Stem == all[0].Stem) ? all : [];

    public Complex this[int row] => new(Reals[row], imaginary?[row] ?? 0);

    public override string ToString() => $"column {Title}";

    public string Label(double code) => holdsLabels ? labels.GetAt((int)code).Key.Brief() : code.ToString(CultureInfo.InvariantCulture);

    /// <summary>Adds a cell, unless it is no number. A missing value becomes NaN.</summary>
    public bool TryAdd(string cell, int line, bool? decimalComma, out Notation notation)
    {
        Complex value;
        if (holdsLabels && cell.Length > 0)
            (value, notation) = (labels.TryAdd(cell, labels.Count) ? labels.Count - 1 : labels[cell], Notation.None);
        else if (!NumberParser.TryParse(cell, decimalComma, out value, out notation))
        {
            if (!Dialect.IsMissing(cell))
                return false;
            (value, notation) = (double.NaN, Notation.None);
            MissingLines.Add(line);
        }

        Notation |= notation;
        if (imaginary is null && value.Imaginary != 0)
            imaginary = [.. new double[Reals.Count]];
        Reals.Add(value.Real);
        imaginary?.Add(value.Imaginary);
        return true;
    }
}
