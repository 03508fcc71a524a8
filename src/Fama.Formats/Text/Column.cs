using System.Globalization;
using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>A column, with its own heading and the user's word for it. A label is kept as its number in order of appearance.</summary>
internal sealed class Column(int number, Heading own, Heading? stated, bool holdsLabels)
{
    private readonly OrderedDictionary<string, int> labels = [];
    private List<double>? imaginary;
    private (double[], int[])? distinct;
    private bool writtenComplex;

    /// <summary>What says which quantity the column holds.</summary>
    public Heading Heading => stated ?? own;

    /// <summary>What says which port or user the column belongs to.</summary>
    public Heading Name => stated is { Numbers: [_, ..] } ? stated : own;

    public bool IsStated => stated is not null;

    public string Title => own.Text.Length > 0 ? $"{own}" : $"{number}";

    public bool HoldsLabels => holdsLabels;

    public IReadOnlyList<string> Labels => labels.Keys;

    public List<double> Reals { get; } = [];

    public List<int> MissingLines { get; } = [];

    public bool HasImaginary => imaginary is not null;

    /// <summary>An index that was saved in one matrix with the gains reads 1+0i, 2+0i, … and is not complex.</summary>
    public bool IsComplex => HasImaginary || (writtenComplex && Heading is { IndexOf: null, Holds: "value" or "gain" } && !CountsRows);

    public bool IsWhole => !holdsLabels && !HasImaginary && Reals.All(double.IsInteger);

    /// <summary>The distinct values in order of appearance, and each row's place among them.</summary>
    public (double[] Values, int[] Places) Distinct => distinct ??= FindDistinct();

    /// <summary>Whether the column holds 0, 1, 2, … or 1, 2, 3, … A few gains may do so by chance.</summary>
    public bool CountsRows => IsWhole && Reals.Count > (writtenComplex ? 3 : 1)
        && Reals[0] is 0 or 1 && Reals.Index().All(row => row.Item == Reals[0] + row.Index);

    /// <summary>Whether the rows fall into equal groups by this column, as they do by an index.</summary>
    public bool GroupsRows => MissingLines.Count == 0
        && Reals.CountBy(value => value).Select(group => group.Value).Distinct().ToList() is [> 1 and var size] && size < Reals.Count;

    /// <summary>The axis whose index the column holds, by its heading or by labels such as "User 1" and "User 2".</summary>
    public string? IndexOf => IsComplex ? null : Heading.IndexOf ?? (MissingLines.Count > 1 ? null : AxisOfLabels);

    /// <summary>The number in each label, if they are one name with different numbers, as "P10" and "P2" are.</summary>
    public int[] LabelNumbers => field ??=
        Labels.TakeWhile(label => char.IsLetter(label[0])).Select(label => new Heading(label))
            .TakeWhile(label => label.Number is not null).ToArray() is var all
        && all.DistinctBy(label => label.Number).Count() == labels.Count && all.All(label => label.Stem == all[0].Stem)
            ? [.. all.Select(label => label.Number!.Value)] : [];

    private string? AxisOfLabels => Labels.Take(2).Select(label => new Heading(label)).ToList() is [var first, var second]
        && first.Axis == second.Axis && first.Unknown.Length + first.Numbers.Length < 2 ? first.Axis : null;

    public Complex this[int row] => new(Reals[row], imaginary?[row] ?? 0);

    public override string ToString() => $"column {Title}";

    public string Label(double code) => Labels.ElementAtOrDefault((int)code)?.Brief() ?? code.ToString(CultureInfo.InvariantCulture);

    /// <summary>Adds a cell, and tells whether it was a number, a label or a missing value, which becomes NaN.</summary>
    public bool TryAdd(ReadOnlySpan<char> cell, int line, char mark, bool markStated)
    {
        if (!holdsLabels && NumberParser.TryPlain(cell, mark, out double plain))
        {
            Reals.Add(plain);
            imaginary?.Add(0);
            return true;
        }

        var parsed = holdsLabels && !cell.IsEmpty ? (Code(cell), false) : NumberParser.Parse(cell, mark, markStated);
        if (parsed is null)
            MissingLines.Add(line);
        var (value, complex) = parsed ?? (double.NaN, false);
        writtenComplex |= complex;
        if (imaginary is null && value.Imaginary != 0)
            imaginary = [.. new double[Reals.Count]];
        Reals.Add(value.Real);
        imaginary?.Add(value.Imaginary);
        return parsed is not null || NumberParser.IsMissing(cell.ToString());
    }

    // An index mostly repeats the row above, or goes through the same values again, and then needs no search.
    private (double[], int[]) FindDistinct()
    {
        var (values, known, places) = (new List<double>(), new Dictionary<double, int>(), new int[Reals.Count]);
        for (int row = 0, place = 0; row < places.Length; places[row++] = place)
        {
            double value = Reals[row];
            if (row > 0 && (values[place] == value || values[place = place + 1 < values.Count ? place + 1 : 0] == value))
                continue;
            if (!known.TryGetValue(value, out place))
            {
                known[value] = place = values.Count;
                values.Add(value);
            }
        }
        return ([.. values], places);
    }

    // Further lines of a label are a remark, unless they have its number.
    private Complex Code(ReadOnlySpan<char> cell)
    {
        int end = cell.IndexOfAny('\r', '\n');
        string label = (end > 0 && !cell[end..].ContainsAnyInRange('0', '9') ? cell[..end].TrimEnd() : cell).ToString();
        return labels.TryAdd(label, labels.Count, out int code) ? labels.Count - 1 : code;
    }
}
