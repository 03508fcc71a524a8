using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>
/// Makes an array of a table. Columns headed by an axis (sample, port, user, subcarrier) place each row, as in a long table.
/// Several columns of values form an axis of their own, as in a wide one.
/// </summary>
internal sealed class TableReader(Table table, ReadOptions options, List<string> notes)
{
    private const string LongForm = "Head the columns Port, User, Re, Im (and Sample or Subcarrier, if there are any).";

    public static Variable Read(ByteSource bytes, ReadContext context, List<string> notes) => new TableReader(new Table(bytes, context, notes), context.Options, notes).Read();

    private Variable Read()
    {
        var indices = table.Columns.Where(column => column.IndexOf is not null).ToList();

        // Under "User, User, User" stand values. Under "Sample, Time" stands one index twice.
        if (indices.Count == table.Columns.Count)
            indices.Clear();
        var rest = table.Columns.Except(indices).ToList();
        indices = [.. indices.DistinctBy(column => column.IndexOf)];
        var values = InOrder(Values(rest, indices));
        if (values.Count == 0)
            throw new InvalidDataException("it has no column of values. Write one row for each port, with cells such as 0.5-1.25i.");

        if (!values.Any(value => value.IsComplex) && options.Header != false && LookLikeParts([.. values.Select(value => value.First)]))
            throw new InvalidDataException($"its columns come in pairs like the parts of complex numbers. Head them Re1, Im1 or Amplitude1, Phase1_deg; if each is a user of its own, {(options.LacksChoices ? "write its cells as 0.5+0i" : "give --header no")}.");

        var axes = indices.Select(column => column.IndexOf!).ToList();
        var grid = ColumnGrid.Find(values, axes);
        string[] across = grid?.Axes ?? (values.Count > 1 || indices.Count == 0 ? [ColumnAxis(values, axes)] : []);
        values = grid?.Values ?? values;
        var (places, shape) = indices.Count > 0 ? Place(indices) : ([.. Enumerable.Range(0, table.Lines.Count)], [table.Lines.Count]);
        if (indices.Count == 0)
            axes.Add(!across.Contains("port") ? "port" : !across.Contains("user") ? "user" : "sample");
        axes.AddRange(across);
        if (across.Length > 0)
            shape = [.. shape, .. grid?.Shape ?? [values.Count]];

        byte[] room = MemoryArray.Allocate((long)places.Length * values.Count);
        var entries = MemoryArray.Entries(room);
        for (int v = 0; v < values.Count; v++)
        {
            for (int row = 0; row < places.Length; row++)
                entries[places[row] * values.Count + v] = values[v].At(row);
        }

        NoteGaps(values, indices.Count == 0);
        bool complex = values.Any(value => value.IsComplex);
        return new Variable("", NumberType.Float64.Name(complex), shape)
        {
            IsComplex = complex,
            Axes = indices.Count > 0 || across is not ["user"] ? [.. axes] : null,
            Numbers = () => MemoryArray.Wrap(room, complex, shape, columnMajor: false),
        };
    }

    private List<ValueColumns> Values(List<Column> columns, List<Column> indices)
    {
        var pairs = ValueColumns.Pairs(columns, options);
        bool complex = pairs.Count > 0 || columns.Any(column => column.IsComplex);
        bool isLong = indices.Any(column => column.IndexOf == "port") && indices.Any(column => column.IndexOf == "user");
        var paired = pairs.SelectMany(pair => new[] { pair.First, pair.Second }).ToHashSet();
        var stems = columns.Where(column => column.IsComplex).Select(column => column.Heading.Stem).ToHashSet();
        if (!table.HasHeadings && IsGrid(columns))
            throw new InvalidDataException($"its first columns count like indices, but have no headings. {LongForm}");

        var values = new List<ValueColumns>(pairs);
        var unused = new List<Column>();
        foreach (var column in columns.Where(column => !paired.Contains(column)))
        {
            if (column.IsComplex && pairs.Count > 0)
                throw new InvalidDataException($"{column.Name} is complex, while other columns hold parts of numbers. Use one form throughout.");

            // A real column among complex ones is a user only if it is headed like them, or holds nothing but zeros.
            bool nameless = column.Heading.IsRowLabel && column.Reals.Any(value => value is not (0 or double.NaN));
            bool foreign = complex && !column.IsComplex && (pairs.Count > 0 || nameless || !stems.Contains(column.Heading.Stem));
            if (IsRowLabel(column, columns, isLong) || (foreign && (isLong || column.Heading.Part is Part.Amplitude or Part.Phase)))
                unused.Add(column);
            else if (column.HoldsLabels || foreign)
                throw new InvalidDataException($"{column.Name} {(column.HoldsLabels ? $"holds text such as '{Table.Brief(column.Label(0))}' in line {table.Lines[0]}" : "is real while the others are complex")}. If it is an index, head it Sample, Port, User or Subcarrier; if not, delete it or write its cells as 0.5+0i.");
            else if (column.Heading.InDecibels)
                throw new InvalidDataException($"{column.Name} holds decibels, and no phase goes with it. Add a column headed Phase_deg for each gain, or write the gains as linear amplitudes.");
            else
                values.Add(ValueColumns.Whole(column));
        }
        if (indices.Count == 0 && unused.FirstOrDefault() is { HoldsLabels: false, Heading.IsRowLabel: true } index && index.Reals.Distinct().Count() < index.Reals.Count)
            throw new InvalidDataException($"{index.Name} numbers the rows more than once, as when tables are joined. Keep one table in the file, or tell them apart with columns headed Sample and Port.");
        if (unused.Count > 0)
            notes.Add($"{string.Join(", ", unused.Take(5).Select(column => column.Name))}{(unused.Count > 5 ? $" and {unused.Count - 5} more" : "")} {(unused.Count == 1 ? "is" : "are")} left out, as holding no channel values");
        return values;
    }

    // "User 1" is the first user, wherever its column stands.
    private List<ValueColumns> InOrder(List<ValueColumns> values)
    {
        var headings = values.Select(value => value.First.Heading).ToList();
        if (headings.Any(heading => heading.Number is null || heading.Stem != headings[0].Stem) || headings.DistinctBy(heading => heading.Number).Count() < headings.Count)
            return values;
        List<ValueColumns> sorted = [.. values.OrderBy(value => value.First.Heading.Number)];
        if (!sorted.SequenceEqual(values))
            notes.Add($"the columns are taken in the order of the numbers in their headings, {sorted[0].First.Name} first");
        return sorted;
    }

    private bool IsRowLabel(Column column, List<Column> columns, bool isLong)
    {
        if (column.IsComplex || columns.Count == 1)
            return false;

        // Labels that group the rows belong to an axis, and labels that look like numbers are numbers with a slip in them.
        if (column.HoldsLabels)
            return isLong || !(column.GroupsRows || TableStart.StartsLikeNumber(column.Label(0)) || column.Label(0).StartsWith('#'));
        if (column != columns[0])
            return false;
        if (table.HasHeadings && column.Heading.IsRowLabel)
            return !columns[1].Heading.IsRowLabel || column.CountsRows;
        if (!column.CountsRows || (table.HasHeadings && column.Heading.Stem == columns[1].Heading.Stem))
            return false;
        if (table.HasHeadings || columns.Skip(1).All(other => other.Notation.HasFlag(Notation.NotInteger)))
            return true;
        notes.Add("column 1 counts the rows, and is read as values; head it Port if it is an index");
        return false;
    }

    // Each number heads two columns, or columns that are never negative alternate with angles of either sign.
    private bool LookLikeParts(List<Column> columns) => columns.Count % 2 == 0 && (
        (columns.Count > 2 && columns.CountBy(column => column.Heading.Number ?? -1).All(group => group is { Key: >= 0, Value: 2 }))
        || ((long)columns.Count * table.Lines.Count >= 20 && columns.Chunk(2).All(pair => pair[0].Reals.Min() >= 0 && pair[1].Reals.Min() is < 0 and >= -360 && pair[1].Reals.Max() <= 360)));

    // Two leading columns of integers that take each of their combinations equally often.
    private bool IsGrid(List<Column> columns)
    {
        if (columns.Count < 3 || columns.Take(2).Any(column => column.HoldsLabels || column.Notation.HasFlag(Notation.NotInteger) || column.Reals.Min() is not (0 or 1)))
            return false;
        int first = columns[0].Reals.Distinct().Count(), second = columns[1].Reals.Distinct().Count();
        return (long)first * second > 2 && table.Lines.Count % ((long)first * second) == 0 && columns[0].Reals.Zip(columns[1].Reals).Distinct().Count() == first * second
            && columns[0].Reals.Max() <= first && columns[1].Reals.Max() <= second;
    }

    private static string ColumnAxis(List<ValueColumns> values, List<string> taken)
    {
        var named = values.Select(value => value.First.Heading.NumberOf).Distinct().ToList();
        string axis = named is [{ } only] ? only : !taken.Contains("user") ? "user" : "port";
        return !taken.Contains(axis) ? axis
            : throw new InvalidDataException($"it has index columns and {values.Count} columns of values, from {values[0].First.Name} on, whose meaning is not known. {LongForm}");
    }

    // Numbers order an axis by their value, and labels without numbers by their first appearance.
    private (int[] Places, long[] Shape) Place(List<Column> indices)
    {
        if (indices.FirstOrDefault(column => column.Reals.Any(double.IsNaN)) is { } gappy)
            throw new InvalidDataException($"line {table.Lines[gappy.Reals.FindIndex(double.IsNaN)]}: {gappy.Name} is empty. Give every row its indices.");
        bool[] numbered = [.. indices.Select(column => !column.HoldsLabels || column.TakeNumbersOfLabels())];
        double[][] keys = [.. indices.Select(column => column.Reals.Distinct().Order().ToArray())];
        long[] shape = [.. keys.Select(key => (long)key.Length)];
        FileLimits.Entries(shape);
        long[] strides = Box.DenseStrides(shape, columnMajor: false), places = new long[table.Lines.Count];
        for (int axis = 0; axis < keys.Length; axis++)
        {
            for (int row = 0; row < places.Length; row++)
                places[row] += Array.BinarySearch(keys[axis], indices[axis].Reals[row]) * strides[axis];
            if (!numbered[axis])
                notes.Add($"results number the labels of {indices[axis].Name} as they first appear: {string.Join(", ", keys[axis].Take(5).Select(key => Table.Brief(indices[axis].Label(key))))}{(shape[axis] > 5 ? ", ..." : "")}");
            else if (keys[axis].Index().Any(key => key.Item != key.Index + 1))
                notes.Add($"{indices[axis].Name} runs from {Table.Brief(indices[axis].Label(keys[axis][0]))} to {Table.Brief(indices[axis].Label(keys[axis][^1]))}; results number its {shape[axis]} values in ascending order");
        }

        string Describe(long place) => string.Join(", ", indices.Select((column, axis) => $"{column.IndexOf} {Table.Brief(column.Label(keys[axis][place / strides[axis] % shape[axis]]))}"));
        long[] sorted = [.. places.Order()];
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] == sorted[i - 1])
                throw new InvalidDataException($"lines {table.Lines[Array.IndexOf(places, sorted[i])]} and {table.Lines[Array.LastIndexOf(places, sorted[i])]} both hold {Describe(sorted[i])}. Delete one, or tell them apart with a column headed Sample, Port, User or Subcarrier.");
        }
        if (sorted.Length < strides[0] * shape[0])
            throw new InvalidDataException($"no line holds {Describe(sorted.Index().TakeWhile(place => place.Item == place.Index).Count())}. Add it, with NaN if it was not measured.");
        return ([.. places.Select(place => (int)place)], shape);
    }

    private void NoteGaps(List<ValueColumns> values, bool wide)
    {
        var gappy = values.SelectMany(value => new[] { value.First, value.Second }).OfType<Column>().Where(column => column.Missing > 0).ToList();
        if (gappy.MinBy(column => column.FirstMissingLine) is { } first)
            notes.Add($"{gappy.Sum(column => column.Missing)} missing values are read as NaN, the first in line {first.FirstMissingLine}, {first.Name}");
        if (wide && table.Blocks > 1 && table.Blocks < table.Lines.Count)
            notes.Add($"blank lines or comments divide the rows into {table.Blocks} blocks, which are read as one matrix; for samples, add columns headed Sample and Port");
    }
}
