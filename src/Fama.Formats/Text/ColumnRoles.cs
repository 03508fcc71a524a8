using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>One gain for each row of a table, from one column or from two that hold its parts.</summary>
internal sealed record Gains(Column First, Column? Second, Func<int, Complex> At)
{
    public bool IsComplex => Second is not null || First.IsComplex;
}

/// <summary>Settles what each column is: an index, a gain, a part of a gain, or nothing. What is stated is not doubted.</summary>
internal sealed class ColumnRoles
{
    private readonly Table table;
    private readonly ReadOptions options;
    private readonly List<string> notes;
    private readonly Dictionary<Column, string> roles = [];

    public ColumnRoles(Table table, ReadOptions options, List<string> notes)
    {
        (this.table, this.options, this.notes) = (table, options, notes);
        var columns = table.Columns.FindAll(column => column.Heading.Holds != "skip");
        var indices = columns.FindAll(column => column.IndexOf is not null);

        // Under "User, User, User" stand values. Under "Sample, Time" stands one index twice.
        Indices = indices.Count == columns.Count ? [] : [.. indices.DistinctBy(column => column.IndexOf)];
        Indices.ForEach(column => roles[column] = column.IndexOf!);
        columns = Indices.Count > 0 ? [.. columns.Except(indices)] : columns;
        Values = Pairs(columns);
        bool paired = Values.Count > 0;
        var stems = columns.Where(column => column.IsComplex).Select(column => column.Heading.Stem).ToHashSet();
        foreach (var column in columns.Where(column => !roles.ContainsKey(column) && (Stated || !IsAside(column, columns, stems, paired))))
            Values.Add(paired && !column.HoldsLabels ? throw Refusal($"{column} is in no pair, as the others are") : Whole(column));
        if (Values.Count == 0)
            throw Refusal("it has no column of values");
        WarnOfGuesses();
    }

    public List<Column> Indices { get; }

    public List<Gains> Values { get; set; }

    /// <summary>How each column was read, in the words that state it.</summary>
    public string Description => table.Columns.GroupBy(Role)
        .Select(alike => $"{alike.Select(column => column.Title).ToList().Listed(4)} as {alike.Key}").Aggregate((a, b) => $"{a}; {b}");

    private bool Stated => options.Columns is not null;

    /// <summary>A refusal that says how to settle it.</summary>
    public InvalidDataException Refusal(string cause, string example = "port,user,re,im") =>
        new($"{cause}. State what the columns are, as in {options.Spell("columns", example)}, from {Heading.Choices}.");

    private string Role(Column column) => roles.GetValueOrDefault(column, "skip");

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
        static string Subject(Column column) => string.Concat(column.Heading.Key.Where(char.IsLetter));
        var subjects = others.Select(Subject).ToHashSet();
        var alike = own.FindAll(column => subjects.Contains(Subject(column)));
        return own.Count <= others.Count ? own : alike.Count > 0 ? alike : own.FindAll(column => column.Heading.Unknown.Length == 0);
    }

    // Columns pair by name where their names tell them apart, and otherwise in order.
    private List<Gains> Match(List<Column> first, List<Column> second, string kind, string other, Func<Column, Column, Gains> join)
    {
        if (first.Count != second.Count)
            throw Refusal($"it has {first.Count} {kind} and {second.Count} {other} columns among {table.Columns.Listed(8)}");
        var byKey = second.ToLookup(column => column.Heading.Key);
        bool named = first.Select(column => column.Heading.Key).Distinct().Count(key => byKey[key].Count() == 1) == first.Count;
        return [.. first.Zip(named ? first.Select(column => byKey[column.Heading.Key].First()) : second, join)];
    }

    private Gains Cartesian(Column real, Column imaginary)
    {
        (roles[real], roles[imaginary]) = ("re", "im");
        return new Gains(real, imaginary, row => new Complex(real.Reals[row], imaginary.Reals[row]));
    }

    private Gains Polar(Column size, Column phase)
    {
        // A word that both have names the channel. Beside a bare unit, another may name a direction or a loss.
        if (!phase.Heading.Meanings.Contains("phase") && phase.Heading.Unknown.Except(size.Heading.Unknown).FirstOrDefault() is { } angle)
            throw Refusal($"{phase} has the unknown word '{angle}', so there may be no phase", "amplitude,deg");
        bool named = size.Heading.Meanings.Any(meaning => meaning is "amplitude" or "power" or "loss") || size.Title.Contains("dBm");
        bool squared = size.Heading.Number == 2 && phase.Heading.Number is null && !roles.Keys.Any(other => other.Heading.IsAngle);
        if ((squared ? "2" : named ? null : size.Heading.Unknown.Except(phase.Heading.Unknown).FirstOrDefault()) is { } word)
            throw Refusal($"{size} has the unknown word '{word}', so it may be a gain, a loss or a power", "loss_db,deg");

        bool? own = phase.Heading.Holds switch { "deg" => true, "rad" => false, _ => null };
        bool degrees = (Stated ? own : null) ?? options.PhaseInDegrees ?? own ?? throw new InvalidDataException(
            $"{phase} holds a phase without a unit. Give {options.Spell("phase", "deg")} or {options.Spell("phase", "rad")}.");
        var amplitude = Amplitude(size);
        roles[phase] = degrees ? "deg" : "rad";
        return new Gains(size, phase, row =>
        {
            var (sin, cos) = degrees ? double.SinCosPi(phase.Reals[row] / 180) : Math.SinCos(phase.Reals[row]);
            return amplitude(size.Reals[row]) * new Complex(cos, sin);
        });
    }

    private Func<double, double> Amplitude(Column size) =>
        (roles[size] = size.Heading.Holds) is "amplitude" or "power" && size.Reals.Any(value => value < 0)
            ? throw new InvalidDataException($"{size} has negative values. If they are decibels, put dB in its heading.")
            : size.Heading.ToAmplitude!;

    private Gains Whole(Column column)
    {
        if (column.HoldsLabels)
            throw Refusal($"{column} holds text such as '{column.Label(0)}' in line {table.Lines[0]}, not numbers", "port,skip,gain");
        var heading = column.Heading;
        if ((column.IsComplex && !Stated) || (heading.Holds is "value" or "amplitude" or "re" && !(Stated && heading.IndexOf is not null)))
        {
            roles[column] = "gain";
            return new Gains(column, null, row => column[row]);
        }
        string likely = heading.ToAmplitude is null ? "loss_db" : heading.Holds;
        if (!Stated)
            throw Refusal($"{column} holds decibels, a power or a loss, and no phase goes with it", likely);
        var amplitude = column.IsComplex || heading.ToAmplitude is null ? throw Refusal($"{column} is not as stated") : Amplitude(column);
        return new Gains(column, null, row => amplitude(column.Reals[row]));
    }

    // Whether a column that is no index holds no gains either.
    private bool IsAside(Column column, List<Column> columns, HashSet<string> stems, bool paired)
    {
        if (column.IsComplex || columns.Count == 1)
            return false;
        bool isLong = Indices.Count(index => index.IndexOf is "port" or "user") == 2, unnamed = column.Heading.IsRowLabel;

        // Labels that group the rows belong to an axis, and labels that look like numbers are a list, or numbers with a slip in them.
        if (column.HoldsLabels)
        {
            string label = column.Label(0);
            return label[0] != '[' && (isLong || !(column.GroupsRows || TableStart.StartsLikeNumber(label) || label[0] == '#'));
        }
        bool numbersRows = column == columns[0] && (
            !table.HasHeadings ? column.CountsRows && columns.Skip(1).All(other => other.Notation.HasFlag(Notation.NotInteger))
            : unnamed ? column.CountsRows || !columns[1].Heading.IsRowLabel
            : column.CountsRows && column.Heading.Stem != columns[1].Heading.Stem);
        if (numbersRows && unnamed && Indices.Count == 0 && column.Reals.Distinct().Count() < column.Reals.Count)
            throw Refusal($"{column} numbers the rows more than once, as when tables are joined");
        if (numbersRows)
            return true;

        // A real column among complex ones is a user only if it is headed like them, or holds nothing but zeros.
        bool alike = stems.Contains(column.Heading.Stem) && !(unnamed && column.Reals.Any(value => value is not (0 or double.NaN)));
        bool foreign = paired || (stems.Count > 0 && !alike);
        return foreign && !isLong && column.Heading.Holds is "value" or "re"
            ? throw Refusal($"{column} is real while the others are complex", "port,skip,gain")
            : foreign;
    }

    // What the headings leave open is refused where a misreading is likely, and else told.
    private void WarnOfGuesses()
    {
        List<Column> Those(params string[] wanted) => table.Columns.FindAll(column => wanted.Contains(Role(column)));
        void Warn(string guess) => notes.Add($"{guess}. To state what the columns are, give {options.Spell("columns", "...")}");

        bool complex = Values.Any(value => value.IsComplex);
        bool Odd(Column column) => column.CountsRows || (complex && !Stated && column.Reals.Distinct().Count() > 2);
        if (Values.Find(value => value.Second is null && !value.First.HasImaginary && Odd(value.First))?.First is { } odd)
            Warn($"{odd} {(odd.CountsRows ? "counts the rows" : "has no imaginary part")}, and is read as gains");
        if (options.PhaseInDegrees is not null && Those("deg", "rad").Count == 0)
            Warn("the unit of phase has no effect, as no column is read as a phase");
        if (Stated)
            return;
        if (!table.HasHeadings && table.Columns.Count > 2 && AreIndices(table.Columns[0], table.Columns[1]))
            throw Refusal("its first columns count like indices, but have no headings");
        if (!complex && options.Header != false && LookLikeParts(Those("gain")))
            throw Refusal("its columns come in pairs like the parts of complex numbers", "re,im");
        if (Those("skip") is [_, ..] unused)
            Warn($"{unused.Listed()} {(unused.Count == 1 ? "is" : "are")} left out, as holding no channel values");
        if (Those("deg", "rad").Find(column => !column.Heading.Meanings.Contains("phase")) is { } angle)
            Warn($"{angle} is taken for the phase of the gain, and not for a direction");
        if (roles.Keys.SelectMany(column => column.Heading.Unknown).Distinct().Select(word => $"'{word}'").ToList() is [_, ..] unknown)
            Warn($"the headings are read without knowing the meaning of {unknown.Listed()}");
    }

    // Two columns of small whole numbers that take each of their combinations.
    private static bool AreIndices(Column first, Column second)
    {
        static long Count(Column column) =>
            !column.HoldsLabels && !column.HasImaginary && column.Reals.Distinct().Order().ToList() is var keys
            && keys[0] is 0 or 1 && keys.All(double.IsInteger) && keys[^1] <= keys.Count ? keys.Count : 0;
        long all = Count(first) * Count(second);
        return all > 2 && first.Reals.Count % all == 0 && first.Reals.Zip(second.Reals).Distinct().Count() == all;
    }

    // Each number heads two columns, or columns that are never negative alternate with angles of either sign.
    private bool LookLikeParts(List<Column> columns) => columns.Count % 2 == 0
        && ((columns.Count > 2 && columns.CountBy(column => column.Heading.Number ?? -1).All(group => group is { Key: >= 0, Value: 2 }))
            || ((long)columns.Count * table.Lines.Count >= 20 && columns.Chunk(2).All(pair =>
                pair[0].Reals.Min() >= 0 && pair[1].Reals.Min() is < 0 and >= -360 && pair[1].Reals.Max() <= 360)));
}
