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
        var (table, options) = (new Table(bytes, context, notes), context.Options);
        foreach (var labelled in table.Columns.Where((column, c) => column.HoldsLabels && (c == 0 || column.IndexOf is not null)))
            RefuseTotals(labelled, table.Lines);
        var roles = new ColumnRoles(table, options);
        var indices = roles.Indices;
        var axes = indices.ConvertAll(column => column.IndexOf!);
        var across = roles.Values.Count > 1 || indices.Count == 0 ? Arrange(roles, axes) : [];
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

        if (table.Columns.Find(column => roles.Role(column) != "skip" && column.MissingLines.Count > 0) is { } gappy)
            notes.Add($"missing values are read as NaN, as in line {gappy.MissingLines[0]}, {gappy}");
        if (table.Columns.FindAll(column => roles.Role(column) == "skip" && !column.IsStated) is [_, ..] unused)
            notes.Add($"{unused.Listed()} {(unused.Count == 1 ? "is" : "are")} left out, as holding no channel values");
        if (options.PhaseInDegrees is not null && !table.Columns.Exists(column => roles.Role(column) is "deg" or "rad"))
            notes.Add("the unit of phase has no effect, as no column is read as a phase");

        // Blocks of rows make an axis that has no name, so the user must say what they are.
        string? doubt = null;
        if (indices.Count == 0 && table.BlockStarts() is [var size, ..] starts)
        {
            bool even = starts.Append(table.Lines.Count).Index().All(start => start.Item == (start.Index + 1L) * size);
            shape = even ? [starts.Count + 1, size, .. shape[1..]] : [1, .. shape];
            string Axes(string first) => options.Spell("axes", string.Join(',', [first, .. axes, .. named]));
            doubt = $"blank lines or comments divide its rows into {starts.Count + 1} blocks, the second from line {table.Lines[size]}. "
                + (even ? $"If each is a sample, give {Axes("sample")}; if they are one matrix, {Axes(axes[0])}."
                : $"They differ in length. If they are samples, mend that; if they are one matrix, give {Axes("sample")}.");
        }

        bool complex = values.Exists(value => value.Second is not null || value.First.IsComplex);
        return new Variable("", NumberType.Float64.Name(complex), shape)
        {
            IsComplex = complex,
            Axes = doubt is null && (indices.Count > 0 || named is not ["user"]) ? [.. axes, .. named] : null,
            AxesDoubt = doubt,
            Columns = roles.Description,
            HoldsAmplitudes = values.TrueForAll(value => roles.Role(value.First) == "amplitude"),
            UserNames = named is ["user"] ? [.. values.Select(value => $"{value.First.Name}")]
                : indices.Find(index => index.IndexOf == "user") is { } users ? [.. Keys(users).Select(users.Label)] : [],
            Numbers = () => MemoryArray.Wrap(room, complex, shape, columnMajor: false),
        };
    }

    // A row that sums up the others is labelled so, or is the last and is not numbered like them. But "Desired" may follow "User 2".
    private static void RefuseTotals(Column column, List<int> lines)
    {
        var labels = column.Labels.Select(label => new Heading(label)).ToList();
        int likeLast = labels.Count(label => label.Numbers.Length == labels[^1].Numbers.Length);
        int last = column.IndexOf is not (null or "user") && labels.Count > 2 * likeLast ? labels.Count - 1 : -1;
        var odd = labels.Index().Where(label => label.Index == last || label.Item.Says("total")).ToList();
        if (odd is [var (code, _), ..] && odd.Count < labels.Count)
        {
            throw new InvalidDataException($"line {lines[column.Reals.IndexOf(code)]}: the row '{column.Label(code)}' may sum up "
                + "the others. Delete it, or label it like them if it holds gains.");
        }
    }

    // Sorts the values by the numbers in their headings, and finds the axes that those run over: rx1_tx1, rx1_tx2, … run over two.
    private static (string Name, long Length)[] Arrange(ColumnRoles roles, List<string> taken)
    {
        var values = roles.Values;
        var headings = values.ConvertAll(value => value.First.Name);

        // The digits of h11, h12, h21, h22 are two numbers each, and those of h10 to h29 are not.
        bool digits = headings.All(own => own.Numbers is [(null, _)] && own.Text.Count(char.IsAsciiDigit) == 2)
            && headings.DistinctBy(own => own.Number % 10).Count() < 10;
        var numbers = headings.ConvertAll(own => digits && own.Number is int both ? [(null, both / 10), (null, both % 10)] : own.Numbers);
        long Length(int place) => numbers.DistinctBy(own => own[place].Number).Count();
        string? Axis(int place) => numbers.Select(own => own[place].Axis).Distinct().ToList() is [var only] ? only : null;

        bool distinct = numbers.All(own => own.Length == numbers[0].Length)
            && numbers.DistinctBy(own => string.Join(',', own.Select(part => part.Number))).Count() == values.Count;
        int[] places = distinct ? [.. Enumerable.Range(0, numbers[0].Length).Where(place => Length(place) > 1)] : [];
        bool grid = places.Length > 1 && places.Aggregate(1.0, (product, place) => product * Length(place)) == values.Count;
        var sorted = places.Aggregate(values.Index().OrderBy(_ => 0), (by, at) => by.ThenBy(own => numbers[own.Index][at].Number));
        if (grid || headings.All(own => own.Number is not null && own.Stem == headings[0].Stem))
            roles.Values = [.. sorted.Select(value => value.Item)];

        if (grid && places.Select(Axis).OfType<string>().Except(taken).Count() < places.Length)
            throw roles.Refusal(
                $"the numbers in {values[0].First.Title} and the like run over several axes", "port1_user1,port1_user2,...");
        string axis = headings.Select(own => own.NumberOf).Distinct().ToList() is [{ } named] ? named
            : taken.Contains("user") ? "port" : "user";
        return grid ? [.. places.Select(place => (Axis(place)!, Length(place)))]
            : !taken.Contains(axis) ? [(axis, values.Count)]
            : throw roles.Refusal($"it has {values.Count} columns of values, from {values[0].First} on, whose meaning is not known");
    }

    // Numbers order an axis by their value, and labels without numbers by their first appearance.
    private static double Number(Column index, double key) => index.LabelNumbers is [_, ..] numbers ? numbers[(int)key] : key;

    private static double[] Keys(Column index) => [.. index.Distinct.Values.OrderBy(key => Number(index, key))];

    private static (long[] Places, long[] Shape) Place(List<Column> indices, List<int> lines, List<string> notes)
    {
        if (indices.Count == 0)
            return ([.. lines.Select((_, row) => (long)row)], [lines.Count]);
        if (indices.Find(column => column.Distinct.Values.Any(double.IsNaN)) is { } gappy)
            throw new InvalidDataException($"line {lines[gappy.Reals.FindIndex(double.IsNaN)]}: {gappy} is empty. Give the index.");
        double[][] keys = [.. indices.Select(Keys)];
        long[] shape = [.. keys.Select(key => (long)key.Length)];
        long all = FileLimits.Entries(shape);
        long[] strides = Box.DenseStrides(shape, columnMajor: false), places = new long[lines.Count];
        foreach (var (axis, index) in indices.Index())
        {
            var ranks = keys[axis].Index().ToDictionary(key => key.Item, key => key.Index);
            long[] offsets = [.. index.Distinct.Values.Select(key => ranks[key] * strides[axis])];
            int[] ofRows = index.Distinct.Places;
            for (int row = 0; row < places.Length; row++)
                places[row] += offsets[ofRows[row]];
            if (ranks.Any(key => Number(index, key.Key) != key.Value + 1))
                notes.Add($"results number the values of {index} in this order: {keys[axis].Select(index.Label).ToList().Listed()}");
        }

        if (all == places.Length && AreDistinct(places))
            return (places, shape);

        string Describe(long place) => string.Join(", ", indices.Select((index, axis) =>
            $"{index.IndexOf} {index.Label(keys[axis][place / strides[axis] % shape[axis]])}"));
        long[] sorted = [.. places.Order()];
        if (sorted.Skip(1).Where((place, before) => place == sorted[before]).FirstOrDefault(-1) is >= 0 and var twice)
        {
            throw new InvalidDataException($"lines {lines[Array.IndexOf(places, twice)]} and {lines[Array.LastIndexOf(places, twice)]} "
                + $"both hold {Describe(twice)}. Delete one, or tell them apart with a column headed Sample, Port, User or Subcarrier.");
        }
        throw new InvalidDataException(
            $"no line holds {Describe(sorted.TakeWhile((place, rank) => place == rank).Count())}. Add it, as NaN if not measured.");
    }

    private static bool AreDistinct(long[] places)
    {
        bool[] taken = new bool[places.Length];
        foreach (long place in places)
            taken[place] = true;
        return !taken.AsSpan().Contains(false);
    }
}
