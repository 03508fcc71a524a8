using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>The columns of a text file, parsed, before they are given a meaning.</summary>
internal sealed class Table
{
    private const int SampleLines = 400, SampleLength = 1 << 18;

    private readonly ReadOptions options;
    private readonly List<string> notes;
    private readonly Dictionary<Notation, (int Line, string Cell)> firstMark = [];
    private readonly Dialect dialect;

    public Table(ByteSource bytes, ReadContext context, List<string> notes)
    {
        (options, this.notes) = (context.Options, notes);
        var start = Start(Sample(TextLines.Read(bytes, context)), out dialect);
        string[] titles = [.. Enumerable.Range(0, start.Width).Select(c => string.Join(' ', start.Headings.Select(row => row[c])).Trim())];
        string[] texts = options.Columns is { } stated ? Stated(stated, [.. titles.Select(title => new Heading(title))]) : titles;
        bool besideQ = texts.Any(text => new Heading(text).Holds == "im" && text.Contains('q', StringComparison.OrdinalIgnoreCase));
        Columns = [.. texts.Select(text => new Heading(text, besideQ)).Select((heading, c) =>
            new Column(c + 1, titles[c], heading, start.Labels.ElementAtOrDefault(c) || heading.Holds == "skip"))];
        HasHeadings = start.Headings.Count > 0;
        if (start.Titles is [var top, ..] and [.., var last])
            notes.Add($"{(top == last ? $"line {top.Line} is" : $"lines {top.Line} to {last.Line} are")} taken for a title");
        if (start.Headings is [.., var numbers] && numbers.Cells.All(TableStart.StartsLikeNumber))
            notes.Add($"line {numbers.Line} is taken to number the columns ({options.Spell("header", "no")} reads it as data)");

        ReadBody(TextLines.Read(bytes, context).Where(line => line.Number >= start.FirstLine), start.Headings.LastOrDefault());
        CheckMarks();
        Columns.RemoveAll(column => column.MissingLines.Count == Lines.Count && column.Heading.IsRowLabel);
    }

    public List<Column> Columns { get; }

    public bool HasHeadings { get; }

    /// <summary>The line that each row came from.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The number of runs of rows that blank lines or comments divide.</summary>
    public int Blocks { get; private set; }

    private string MarkFix => $"Name the decimal mark with {options.Spell("decimal", "point")} or {options.Spell("decimal", "comma")}.";

    // A short list leaves the headed indices as they are, and its words after the last index or skip repeat over the other columns.
    private static string[] Stated(string list, Heading[] own)
    {
        var words = Heading.Stated(list);
        int lead = words.FindLastIndex(word => word is { IndexOf: not null } or { Holds: "skip" }) + 1, tail = words.Count - lead;
        bool Keeps(Heading heading) => own.Length > words.Count && lead == 0 && heading.IndexOf is not null;
        int open = own.Count(heading => !Keeps(heading)), taken = 0;
        if (open != words.Count && (open < words.Count || tail == 0 || (open - lead) % tail != 0))
            throw new InvalidDataException($"it has {own.Length} columns, and {list} states {words.Count}. State each one.");
        return [.. own.Select(heading => Keeps(heading) ? heading.Text
            : words[taken < lead ? taken++ : lead + (taken++ - lead) % tail].NumberedLike(heading))];
    }

    private static List<(int Number, string Text)> Sample(IEnumerable<(int Number, string Text)> lines)
    {
        long length = 0, count = 0;
        bool Fits(string text) => ++count <= SampleLines && ((length += text.Length) < SampleLength || count <= 6);
        var filled = lines.Where(line => line.Text.Any(c => !char.IsWhiteSpace(c) && c is not (',' or ';' or '|' or '"')));
        return [.. filled.Take(100 * SampleLines).TakeWhile(line => Dialect.Comment.IsMatch(line.Text) || Fits(line.Text))];
    }

    private TableStart Start(List<(int Number, string Text)> sample, out Dialect found)
    {
        // Excel takes the delimiter from a first line such as "sep=;".
        char? stated = sample is [var first, ..] && first.Text.Trim('"') is ['s', 'e', 'p', '=', var delimiter, ..] ? delimiter : null;
        var lines = sample.Skip(stated is null ? 0 : 1).ToLookup(line => Dialect.Comment.IsMatch(line.Text));
        var chosen = found = stated is { } own ? new(own) : Dialect.Detect(lines[false].Select(line => line.Text), options.DecimalComma);

        // numpy.savetxt writes its header as a comment, often with other delimiters than the data.
        List<string> Cells(string comment) =>
            new Dialect((chosen.Delimiter == ' ' ? "," : $"{chosen.Delimiter},").FirstOrDefault(comment.Contains, ' ')).Split(comment);
        return new TableStart(
            [.. lines[false].Select(line => new Row(line.Number, chosen.Split(line.Text))).Where(row => row.Width > 0)],
            [.. lines[true].Take(SampleLines).Select(line => new Row(line.Number, Cells(line.Text.TrimStart('#', '%', '/', ' ', '\t'))))],
            options);
    }

    private void ReadBody(IEnumerable<(int Number, string Text)> lines, Row? heading)
    {
        const string OneTable = "Keep one table in the file, tell tables apart by a column headed Sample, and start a comment with #.";
        Row? footer = null;
        bool gap = true;
        foreach (var (number, text) in lines)
        {
            var row = new Row(number, Dialect.Comment.IsMatch(text) ? [] : dialect.Split(text));
            if (row.Width == 0 || IsProse(row))
            {
                (gap, footer) = (true, footer ?? (row.Width > 0 ? row : null));
                continue;
            }
            if (footer is not null)
                throw new InvalidDataException($"line {footer.Line}: '{footer[0].Brief()}' stands between rows of numbers. {OneTable}");
            if (heading?.Cells.SequenceEqual(row.Cells) == true && Columns.Any(column => column.Notation.HasFlag(Notation.NotInteger)))
                throw new InvalidDataException($"line {row.Line} repeats the headings. {OneTable}");
            Add(row);
            (Blocks, gap) = (gap ? Blocks + 1 : Blocks, false);
        }
        if (footer is not null)
            notes.Add($"the text from line {footer.Line} on is left out");
    }

    private bool IsProse(Row row) => Columns is [{ HoldsLabels: false }, _, ..] && (row.Width == 1 || dialect.Delimiter == ' ')
        && row[0].Length > 3 && char.IsLetter(row[0][0]) && !NumberParser.IsNumber(row[0]) && !Dialect.IsMissing(row[0]);

    private void Add(Row row)
    {
        for (int c = 0; c < Math.Min(Columns.Count, row.Cells.Count); c++)
        {
            if (!Columns[c].TryAdd(row[c], row.Line, options.DecimalComma, out var notation))
            {
                throw new InvalidDataException($"line {row.Line}, column {c + 1}: '{row[c].Brief()}' is not a number. " + (
                    NumberParser.IsNumber(row[c], false) || NumberParser.IsNumber(row[c], true) ? MarkFix
                    : row[c] is ['(', .. var inner, ')'] && NumberParser.IsNumber(inner) ? "Brackets may mean a negative number."
                    : row[c].AsSpan().ContainsAny("∠°@") ? "Put amplitude and phase in two columns, headed Amplitude and Phase_deg."
                    : "Write it as 0.5, -1e-3 or 0.5-1.25i."));
            }
            if ((notation & (Notation.Point | Notation.Comma)) is var mark and not 0)
                firstMark.TryAdd(mark, (row.Line, row[c]));
        }
        if (row.Cells.Count < Columns.Count || row.Width > Columns.Count)
            throw new InvalidDataException($"line {row.Line} has {row.Width} values, and the table has {Columns.Count} columns.");
        Lines.Add(row.Line);
    }

    private void CheckMarks()
    {
        if (options.DecimalComma is not null || firstMark.Count == 0)
            return;
        var (mark, (line, cell)) = firstMark.MaxBy(first => first.Value.Line);
        if (firstMark.Count > 1 || mark == (Notation.Point | Notation.Comma))
            throw new InvalidDataException($"line {line}: '{cell.Brief()}' shows that the file mixes points and commas. {MarkFix}");

        // Semicolons go with decimal commas, and every other delimiter with points.
        bool expected = (mark == Notation.Comma) == (dialect.Delimiter == ';');
        if (!expected && !Columns.Any(column => (column.Notation & (Notation.SurelyDecimal | Notation.Imaginary)) != 0))
            throw new InvalidDataException($"line {line}: the mark in '{cell.Brief()}' may be decimal or group thousands. {MarkFix}");
    }
}
