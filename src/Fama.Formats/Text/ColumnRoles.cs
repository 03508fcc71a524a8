using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>One gain for each row of a table, from one column or from two that hold its parts.</summary>
internal sealed record Gains(Column First, Column? Second, Func<int, Complex> At);

/// <summary>Settles what each column is: an index, a gain, a part of a gain, or nothing. What is stated is not doubted.</summary>
internal sealed class ColumnRoles
{
    private readonly Table table;
    private readonly ReadOptions options;
    private readonly Dictionary<Column, string> roles = [];

    public ColumnRoles(Table table, ReadOptions options)
    {
        (this.table, this.options) = (table, options);
        var columns = table.Columns.FindAll(column => column.Heading.Holds != "skip");
        var indices = columns.FindAll(column => column.IndexOf is not null);

        // Under "User, User, User" stand values. Under "Sample, Time" stands one index twice.
        Indices = indices.Count == columns.Count ? [] : [.. indices.DistinctBy(column => column.IndexOf)];
        Indices.ForEach(column => roles[column] = column.IndexOf!);
        columns = Indices.Count > 0 ? [.. columns.Except(indices)] : columns;
        Values = Pairs(columns);
        bool paired = Values.Count > 0;
        var complex = columns.Where(column => column.HasImaginary).Concat(Values.Select(value => value.First)).ToList();
        var (stems, keys) = (complex.Select(column => column.Name.Stem).ToHashSet(), complex.Select(Key).ToHashSet());
        foreach (var column in columns.Where(column => !roles.ContainsKey(column) && !IsAside(column, columns, stems, keys, paired)))
            Values.Add(paired && !column.HoldsLabels ? throw Refusal($"{column} is in no pair, as the others are") : Whole(column));
        if (Values.Count == 0)
            throw Refusal("it has no column of values");
        if (!table.IsStatedInFull)
            RefuseStrangers();
    }

    public List<Column> Indices { get; }

    public List<Gains> Values { get; set; }

    /// <summary>How each column was read, in the words that state it.</summary>
    public string Description => table.Columns.GroupBy(Role)
        .Select(alike => $"{alike.Select(column => column.Title).ToList().Listed(4)} as {alike.Key}").Aggregate((a, b) => $"{a}; {b}");

    /// <summary>A refusal that says how to settle it.</summary>
    public InvalidDataException Refusal(string cause, string example = "port,user,re,im") =>
        new($"{cause}. State what the columns are, as in {options.Spell("columns", example)}, from {Heading.Choices}.");

    public string Role(Column column) => roles.GetValueOrDefault(column, "skip");

    // What the two columns of one gain share.
    private static string Key(Column column) => column.IsStated ? string.Concat(column.Name.Numbers) : column.Heading.Key;

    // A table that has both forms says the same twice.
    private List<Gains> Pairs(List<Column> columns)
    {
        List<Column> Those(Func<Heading, bool> test) =>
            columns.FindAll(column => !column.IsComplex && !column.HoldsLabels && test(column.Heading));
        if (Those(heading => heading.Holds == "im") is [_, ..] imaginary)
            return Match(Those(heading => heading.Holds == "re"), imaginary, "real", "imaginary", Cartesian);
        var (sizes, phases) = (Those(heading => heading.ToAmplitude is not null), Those(heading => heading.IsAngle));
        return phases.Count == 0 || columns.Any(column => column.IsComplex) ? []
            : Match(Partnered(sizes, phases), Partnered(phases, sizes), "amplitude", "phase", Polar);
    }

    // Of "snr_db" and "magnitude" beside "phase", the one that is about the same thing as the phase.
    private static List<Column> Partnered(List<Column> own, List<Column> others)
    {
        var keys = others.Select(Key).ToHashSet();
        return own.Count > others.Count && own.FindAll(column => keys.Contains(Key(column))) is [_, ..] alike ? alike : own;
    }

    // Columns pair by name where their names tell them apart, and otherwise in order.
    private List<Gains> Match(List<Column> first, List<Column> second, string kind, string other, Func<Column, Column, Gains> join)
    {
        if (first.Count != second.Count)
            throw Refusal($"it has {first.Count} {kind} and {second.Count} {other} columns among {table.Columns.Listed(8)}");
        var byKey = second.ToLookup(Key);
        bool named = first.Select(Key).Distinct().Count(key => byKey[key].Count() == 1) == first.Count;
        return [.. first.Zip(named ? first.Select(column => byKey[Key(column)].First()) : second, join)];
    }

    private Gains Cartesian(Column real, Column imaginary)
    {
        (roles[real], roles[imaginary]) = ("re", "im");
        return new Gains(real, imaginary, row => new Complex(real.Reals[row], imaginary.Reals[row]));
    }

    private Gains Polar(Column size, Column phase)
    {
        RefuseDoubtfulPair(size.Heading, phase.Heading);
        bool? own = phase.Heading.Holds switch { "deg" => true, "rad" => false, _ => null };
        bool degrees = (phase.IsStated ? own : null) ?? options.PhaseInDegrees ?? own ?? throw new InvalidDataException(
            $"{phase} holds a phase without a unit. Give {options.Spell("phase", "deg")} or {options.Spell("phase", "rad")}.");
        var amplitude = Amplitude(size);
        roles[phase] = degrees ? "deg" : "rad";
        return new Gains(size, phase, row =>
        {
            var (sin, cos) = degrees ? double.SinCosPi(phase.Reals[row] / 180) : Math.SinCos(phase.Reals[row]);
            return amplitude(size.Reals[row]) * new Complex(cos, sin);
        });
    }

    // A word that both headings have names the channel. Another may make the size a loss or a power, or the angle a direction.
    private void RefuseDoubtfulPair(Heading size, Heading phase)
    {
        if (!phase.Says("phase") && (phase.Unknown.Except(size.Unknown).Any() || (phase.Says("angle") && !size.Says("amplitude"))))
            throw Refusal($"column {phase} may be a direction, so there may be no phase", $"{size.Holds},deg");
        bool squared = size.Number == 2 && phase.Number is null && !roles.Keys.Any(other => other.Heading.IsAngle);
        if ((squared ? "2" : size.IsGarbled ? "\ufffd" : size.Unknown.Except(phase.Unknown).FirstOrDefault()) is { } word)
            throw Refusal($"column {size} has the unknown word '{word}', so it may be a gain, a loss or a power", $"{size.Holds},deg");
    }

    private Func<double, double> Amplitude(Column size) =>
        (roles[size] = size.Heading.Holds) is "amplitude" or "gain" or "power" && size.Reals.Any(value => value < 0)
            ? throw Refusal($"{size} has negative values, so they may be decibels", "db")
            : size.Heading.ToAmplitude!;

    private Gains Whole(Column column)
    {
        if (column.HoldsLabels)
            throw Refusal($"{column} holds text such as '{column.Label(0)}' in line {table.Lines[0]}, not numbers", "port,skip,gain");
        var heading = column.Heading;
        bool plain = heading.Holds is "value" or "gain";
        if (column.IsStated ? plain && heading.IndexOf is null : plain || column.IsComplex || heading.Holds == "re")
        {
            roles[column] = "gain";
            return new Gains(column, null, row => column[row]);
        }
        string likely = heading.ToAmplitude is null ? "loss_db" : heading.Holds;
        if (!column.IsStated && heading is not { Holds: "amplitude", Unknown: [], IsGarbled: false })
            throw Refusal($"{column} may hold decibels, a power or a loss, and no phase goes with it", likely);
        var amplitude = !column.HasImaginary && heading.ToAmplitude is not null ? Amplitude(column)
            : throw Refusal($"{column} is not as stated");
        return new Gains(column, null, row => amplitude(column.Reals[row]));
    }

    // Whether a column that is no index holds no gains either. The stems and keys are those of the complex gains.
    private bool IsAside(Column column, List<Column> columns, HashSet<string> stems, HashSet<string> keys, bool paired)
    {
        if (column.IsStated || column.HasImaginary || columns.Count == 1)
            return false;
        var heading = column.Heading;
        bool isLong = Indices.Count(index => index.IndexOf is "port" or "user") == 2, unnamed = heading.IsRowLabel;

        // Labels that group the rows or name links belong to axes, and those like numbers are a list, or numbers with a slip in them.
        if (column.HoldsLabels)
        {
            string label = column.Labels is [var first, ..] ? first : "";
            bool ofAxes = column.GroupsRows || new Heading(label).Numbers.Count(part => part.Axis is not null) > 1;
            return label is not ['[', ..] && (isLong || !(ofAxes || TableStart.StartsLikeNumber(label) || label is ['#', ..]));
        }
        bool numbersRows = column == columns[0] && !column.IsComplex && (
            columns[1].Name.Text == "" && unnamed ? column.CountsRows && !columns.Skip(1).Any(other => other.IsWhole)
            : unnamed ? column.CountsRows || !columns[1].Name.IsRowLabel
            : column.CountsRows && heading.Stem != columns[1].Name.Stem);
        if (numbersRows && unnamed && Indices.Count == 0 && column.Reals.Distinct().Count() < column.Reals.Count)
            throw Refusal($"{column} numbers the rows more than once, as when tables are joined");
        if (numbersRows)
            return true;

        // A real column among complex ones is a user only if it is headed like them, or holds nothing but zeros.
        bool alike = !unnamed || column.Reals.TrueForAll(value => value is 0 or double.NaN);
        bool foreign = paired || (stems.Count > 0 && !(alike && stems.Contains(heading.Stem)));
        bool ofAnotherGain = heading.Key.Length > 0 && !keys.Contains(heading.Key) && (heading.IsAngle || heading.Numbers.Length > 0);
        return foreign && !isLong && (heading.Holds is "value" or "gain" or "re" || ofAnotherGain)
            ? throw Refusal($"{column} is real while the others are complex", column.IsComplex ? "gain" : "port,skip,gain")
            : foreign;
    }

    // A few words in --columns say what the values are, but not that every column holds values.
    private void RefuseStrangers()
    {
        var columns = Values.ConvertAll(value => value.First);
        bool numbered = columns.Exists(column => column.Name.Numbers.Length > 0);
        bool IsIndex(Column column) => column.Name.Numbers.Length == 0 && !column.HasImaginary
            && (numbered ? column.Name.Axis is null && column.IsStated
            : column.IsWhole && column.Reals.Min() is 0 or 1 && (column.CountsRows || column.GroupsRows));
        if (columns.Count > 1 && columns.Find(IsIndex) is { } index)
            throw Refusal($"{index} may be an index or a position, and not gains, so each column needs its own word");
        if (columns.FindAll(column => column.Name.Says("total")) is [var total, ..] totals && totals.Count < columns.Count)
            throw Refusal($"{total} may sum up the others", "gain,gain,skip");
    }
}
