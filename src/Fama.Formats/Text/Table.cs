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
        bool besideQ = start.Headings.Any(row => row.Cells.Any(cell => new Heading([cell]).IsQuadrature));
        Columns = [.. Enumerable.Range(0, start.Width).Select(c => new Column(c + 1, new Heading(start.Headings.Select(row => row[c]), besideQ), c < start.Labels.Length && start.Labels[c]))];
        HasHeadings = start.Headings.Count > 0;
        if (start.Titles.Count > 0)
            notes.Add(start.Titles.Count == 1 ? $"line {start.Titles[0].Line} is taken for a title" : $"lines {start.Titles[0].Line} to {start.Titles[^1].Line} are taken for a title");
        if (HasHeadings && start.Headings[^1].Cells.All(TableStart.StartsLikeNumber))
            notes.Add($"line {start.Headings[^1].Line} is taken to number the columns ({(options.LacksChoices ? "if it is data, put headings above it" : "--header no reads it as data")})");

        ReadBody(TextLines.Read(bytes, context).Where(line => line.Number >= start.FirstLine), start.Headings.LastOrDefault());
        CheckMarks();
        Columns.RemoveAll(column => column.IsEmpty && column.Heading.IsRowLabel);
    }

    public List<Column> Columns { get; }

    public bool HasHeadings { get; }

    /// <summary>The line that each row came from.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The number of runs of rows that blank lines or comments divide.</summary>
    public int Blocks { get; private set; }

    private string MarkFix => options.LacksChoices
        ? "Save it with decimal points, commas between the columns and no grouping of thousands."
        : "Name the decimal mark with --decimal point or --decimal comma.";

    public static string Brief(string text) => text.Length > 40 ? text[..40] + "..." : text;

    private static List<(int Number, string Text)> Sample(IEnumerable<(int Number, string Text)> lines)
    {
        long length = 0;
        int count = 0;
        return [.. lines.Where(line => line.Text.Any(c => !char.IsWhiteSpace(c) && c is not (',' or ';' or '|' or '"'))).TakeWhile((line, i) =>
            i < 100 * SampleLines && (Dialect.IsComment(line.Text) || (++count <= SampleLines && ((length += line.Text.Length) < SampleLength || count <= 6))))];
    }

    private TableStart Start(List<(int Number, string Text)> sample, out Dialect found)
    {
        // Excel takes the delimiter from a first line such as "sep=;".
        char? stated = sample is [var first, ..] && first.Text.Trim('"') is ['s', 'e', 'p', '=', var delimiter, ..] ? delimiter : null;
        var lines = sample.Skip(stated is null ? 0 : 1).ToLookup(line => Dialect.IsComment(line.Text));
        var chosen = found = stated is null ? Dialect.Detect([.. lines[false].Select(line => line.Text)], options.DecimalComma) : new Dialect(stated.Value);

        // numpy.savetxt writes its header as a comment, often with other delimiters than the data.
        Row Comment(int number, string text) => new(number, (text.Contains(chosen.Delimiter, StringComparison.Ordinal) && !(chosen.Delimiter == ' ' && text.Contains(',', StringComparison.Ordinal))
            ? chosen : new Dialect(text.Contains(',', StringComparison.Ordinal) ? ',' : ' ')).Split(text));
        return new TableStart(
            [.. lines[false].Select(line => new Row(line.Number, chosen.Split(line.Text))).Where(row => row.Width > 0)],
            [.. lines[true].Take(SampleLines).Select(line => Comment(line.Number, line.Text.TrimStart('#', '%', '/', ' ', '\t')))],
            options);
    }

    private void ReadBody(IEnumerable<(int Number, string Text)> lines, Row? heading)
    {
        Row? footer = null;
        bool gap = true;
        foreach (var (number, text) in lines)
        {
            var row = new Row(number, Dialect.IsComment(text) ? [] : dialect.Split(text));
            if (row.Width == 0)
            {
                gap = true;
            }
            else if (Columns.Count > 1 && (row.Width == 1 || dialect.Delimiter == ' ') && row[0] is [var letter, _, _, _, ..] && char.IsLetter(letter)
                && !Columns[0].HoldsLabels && !NumberParser.IsNumber(row[0]) && !Dialect.IsMissing(row[0]))
            {
                footer ??= row;
            }
            else
            {
                if (footer is not null)
                    throw new InvalidDataException($"line {footer.Line}: '{Brief(footer[0])}' stands between rows of numbers. Keep one table in the file, or start the line with # to make it a comment.");
                if (heading is not null && row.Cells.SequenceEqual(heading.Cells) && Columns.Any(column => column.Notation.HasFlag(Notation.NotInteger)))
                    throw new InvalidDataException($"line {row.Line} repeats the headings. Keep one table in the file, or tell the tables apart with a column headed Sample.");
                Add(row);
                Blocks += gap ? 1 : 0;
                gap = false;
            }
        }
        if (footer is not null)
            notes.Add($"the text from line {footer.Line} on is left out");
    }

    private void Add(Row row)
    {
        for (int c = 0; c < Math.Min(Columns.Count, row.Cells.Count); c++)
        {
            if (!Columns[c].TryAdd(row[c], row.Line, options.DecimalComma, out var notation))
            {
                throw new InvalidDataException($"line {row.Line}, column {c + 1}: '{Brief(row[c])}' is not a number. " + (
                    NumberParser.IsNumber(row[c], false) || NumberParser.IsNumber(row[c], true) ? MarkFix
                    : row[c] is ['(', .., ')'] && NumberParser.IsNumber(row[c].AsSpan()[1..^1]) ? "Brackets may mean a negative number: write the sign instead."
                    : row[c].AsSpan().ContainsAny('∠', '°', '@') ? "Put amplitude and phase in two columns, headed Amplitude and Phase_deg."
                    : "Write it as 0.5, -1e-3 or 0.5-1.25i."));
            }
            var mark = notation & (Notation.Point | Notation.Comma);
            if (mark != Notation.None)
                firstMark.TryAdd(mark, (row.Line, row[c]));
        }
        if (row.Cells.Count < Columns.Count || row.Width > Columns.Count)
            throw new InvalidDataException($"line {row.Line} has {row.Width} values, and the table has {Columns.Count} columns. Give every row the same number.");
        Lines.Add(row.Line);
    }

    private void CheckMarks()
    {
        if (options.DecimalComma is not null || firstMark.Count == 0)
            return;
        var (mark, (line, cell)) = firstMark.MaxBy(first => first.Value.Line);
        if (firstMark.Count > 1 || mark == (Notation.Point | Notation.Comma))
            throw new InvalidDataException($"line {line}: '{Brief(cell)}' shows that the file mixes points and commas in its numbers. {MarkFix}");

        // Semicolons go with decimal commas, and every other delimiter with points.
        bool expected = (mark == Notation.Comma) == (dialect.Delimiter == ';');
        if (!expected && !Columns.Any(column => (column.Notation & (Notation.SurelyDecimal | Notation.Imaginary)) != 0))
            throw new InvalidDataException($"line {line}: the mark in '{Brief(cell)}' could be a decimal one or group thousands. {MarkFix}");
    }
}
