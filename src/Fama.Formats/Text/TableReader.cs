using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>
/// Makes an array of a table. Columns of indices (sample, port, user, subcarrier) place each row, as in a long table.
/// Several columns of values form axes of their own, as in a wide one.
/// </summary>
internal static class TableReader
{
    public static Variable Read(ByteSource bytes, ReadContext context, List<string> notes)
    {
        var table = new Table(bytes, context, notes);
        var roles = new ColumnRoles(table, context.Options, notes);
        var indices = roles.Indices;
        var axes = indices.ConvertAll(column => column.IndexOf!);
        var across = roles.Values.Count > 1 || indices.Count == 0 ? Arrange(roles, axes, notes) : [];
        var values = roles.Values;
        var (places, shape) = Place(indices, table.Lines, notes);
        string[] named = [.. across.Select(axis => axis.Name)];
        if (indices.Count == 0)
            axes.Add(!named.Contains("port") ? "port" : !named.Contains("user") ? "user" : "sample");
        shape = [.. shape, .. across.Select(axis => axis.Length)];

        byte[] room = MemoryArray.Allocate((long)places.Length * values.Count);
        var entries = MemoryArray.Entries(room);
        for (int row = 0; row < places.Length; row++)
        {
            for (int v = 0; v < values.Count; v++)
                entries[(int)places[row] * values.Count + v] = values[v].At(row);
        }

        var gappy = values.SelectMany(value => new[] { value.First, value.Second }).Where(column => column?.MissingLines.Count > 0);
        if (gappy.MinBy(column => column!.MissingLines[0]) is { MissingLines: [var line, ..] } first)
            notes.Add($"{gappy.Sum(gap => gap!.MissingLines.Count)} missing values are read as NaN, the first in line {line}, {first}");
        if (indices.Count == 0 && table.Blocks > 1 && table.Blocks < table.Lines.Count)
            notes.Add($"blank lines or comments divide the rows into {table.Blocks} blocks, which are read as one matrix, not as samples");

        bool complex = values.Any(value => value.IsComplex);
        return new Variable("", NumberType.Float64.Name(complex), shape)
        {
            IsComplex = complex,
            Axes = indices.Count > 0 || named is not ["user"] ? [.. axes, .. named] : null,
            Columns = roles.Description,
            UserNames = named is ["user"] ? [.. values.Select(value => value.First.Title)]
                : axes.IndexOf("user") is >= 0 and var at && at < indices.Count ? Labels(indices[at]) : [],
            Numbers = () => MemoryArray.Wrap(room, complex, shape, columnMajor: false),
        };
    }

    // Sorts the values by the numbers in their headings, and finds the axes that those run over: rx1_tx1, rx1_tx2, … run over two.
    private static (string Name, long Length)[] Arrange(ColumnRoles roles, List<string> taken, List<string> notes)
    {
        var values = roles.Values;
        var headings = values.ConvertAll(value => value.First.Heading);

        // The digits of h11, h12, h21, h22 are two numbers each, and those of h10 to h29 are not.
        bool digits = headings.All(own => own.Numbers is [(null, < 100)]) && headings.DistinctBy(own => own.Number % 10).Count() < 10;
        var numbers = headings.ConvertAll(own => digits && own.Number is int both ? [(null, both / 10), (null, both % 10)] : own.Numbers);
        long Length(int place) => numbers.DistinctBy(own => own[place].Number).Count();
        string? Axis(int place) => numbers.Select(own => own[place].Axis).Distinct().ToList() is [var only] ? only : null;

        bool distinct = numbers.All(own => own.Length == numbers[0].Length)
            && numbers.DistinctBy(own => string.Join(',', own.Select(part => part.Number))).Count() == values.Count;
        int[] places = distinct ? [.. Enumerable.Range(0, numbers[0].Length).Where(place => Length(place) > 1)] : [];
        bool grid = places.Length > 1 && places.Aggregate(1.0, (product, place) => product * Length(place)) == values.Count;
        if (grid || headings.All(own => own.Number is not null && own.Stem == headings[0].Stem))
        {
            var sorted = places.Aggregate(values.Index().OrderBy(_ => 0), (by, at) => by.ThenBy(own => numbers[own.Index][at].Number));
            roles.Values = [.. sorted.Select(value => value.Item)];
            if (!grid && !roles.Values.SequenceEqual(values))
                notes.Add($"the columns are taken in the order of the numbers in their headings, {roles.Values[0].First} first");
        }

        if (grid && places.Select(Axis).OfType<string>().Except(taken).Count() < places.Length)
            throw roles.Refusal(
                $"the numbers in {values[0].First.Title} and the like run over several axes", "port1_user1,port1_user2,...");
        string axis = headings.DistinctBy(own => own.NumberOf).ToList() is [{ NumberOf: { } named }] ? named
            : taken.Contains("user") ? "port" : "user";
        return grid ? [.. places.Select(place => (Axis(place)!, Length(place)))]
            : !taken.Contains(axis) ? [(axis, values.Count)]
            : throw roles.Refusal($"it has {values.Count} columns of values, from {values[0].First} on, whose meaning is not known");
    }

    // Numbers order an axis by their value, and labels without numbers by their first appearance.
    private static double Number(Column index, double key) => index.NumberedLabels.ElementAtOrDefault((int)key)?.Number ?? key;

    private static double[] Keys(Column index) => [.. index.Reals.Distinct().OrderBy(key => Number(index, key))];

    private static List<string> Labels(Column index) => [.. Keys(index).Select(index.Label)];

    private static (long[] Places, long[] Shape) Place(List<Column> indices, List<int> lines, List<string> notes)
    {
        if (indices.Count == 0)
            return ([.. lines.Select((_, row) => (long)row)], [lines.Count]);
        if (indices.Find(column => column.Reals.Any(double.IsNaN)) is { } gappy)
            throw new InvalidDataException($"line {lines[gappy.Reals.FindIndex(double.IsNaN)]}: {gappy} is empty. Give the index.");
        double[][] keys = [.. indices.Select(Keys)];
        long[] shape = [.. keys.Select(key => (long)key.Length)];
        long all = FileLimits.Entries(shape);
        long[] strides = Box.DenseStrides(shape, columnMajor: false), places = new long[lines.Count];
        foreach (var (axis, index) in indices.Index())
        {
            var ranks = keys[axis].Index().ToDictionary(key => key.Item, key => key.Index);
            for (int row = 0; row < places.Length; row++)
                places[row] += ranks[index.Reals[row]] * strides[axis];
            if (index.HoldsLabels && index.NumberedLabels.Length == 0)
                notes.Add($"results number the labels of {index} as they first appear: {Labels(index).Listed()}");
            else if (ranks.Any(key => Number(index, key.Key) != key.Value + 1))
                notes.Add($"{index} runs from {index.Label(keys[axis][0])} to {index.Label(keys[axis][^1])}; results number it in order");
        }

        string Describe(long place) => string.Join(", ", indices.Select((index, axis) =>
            $"{index.IndexOf} {index.Label(keys[axis][place / strides[axis] % shape[axis]])}"));
        long[] sorted = [.. places.Order()];
        if (sorted.Skip(1).Where((place, before) => place == sorted[before]).FirstOrDefault(-1) is >= 0 and var twice)
        {
            throw new InvalidDataException($"lines {lines[Array.IndexOf(places, twice)]} and {lines[Array.LastIndexOf(places, twice)]} "
                + $"both hold {Describe(twice)}. Delete one, or tell them apart with a column headed Sample, Port, User or Subcarrier.");
        }
        return sorted.Length == all ? (places, shape) : throw new InvalidDataException(
            $"no line holds {Describe(sorted.TakeWhile((place, rank) => place == rank).Count())}. Add it, as NaN if not measured.");
    }
}
