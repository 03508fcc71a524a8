using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>The columns of a text file, parsed, before they are given a meaning.</summary>
internal sealed class Table
{
    private const string OneTable = "Keep one table in the file, tell tables apart by a column headed Sample, and start a comment with #.";

    private readonly ReadOptions options;
    private readonly TableStart start;
    private readonly List<int> blankLinesAbove = [];

    public Table(ByteSource bytes, ReadContext context, List<string> notes)
    {
        options = context.Options;
        RowReader Open(char delimiter) => new(new TextSource(bytes, context, delimiter), delimiter);
        start = new TableStart(Open, options);
        bool besideQ = start.Names.Any(name => new Heading(name).Holds == "im" && name.Contains('q', StringComparison.OrdinalIgnoreCase));
        Heading[] own = [.. start.Names.Select(name => new Heading(name, besideQ))];
        var stated = options.Columns is { } list ? Stated(list, own) : new Heading?[own.Length];
        Columns = [.. own.Select((heading, c) =>
            new Column(c + 1, heading, stated[c], start.HoldsText(c) || (stated[c] ?? heading).Holds == "skip"))];

        using var rows = Open(start.Delimiter);
        if (ReadBody(rows) is { } prose)
            notes.Add($"the text from {prose} on is left out");
        Columns.RemoveAll(column => column.MissingLines.Count == Lines.Count && column.Name.IsRowLabel);
    }

    public List<Column> Columns { get; }

    /// <summary>Whether the user gave a word for each column, and not a few that repeat.</summary>
    public bool IsStatedInFull => options.Columns is { } list && Heading.Stated(list).Count == start.Names.Length;

    /// <summary>The line that each row came from.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The first row of each block after the first. Blank lines or comments divide blocks, unless every row has as many.</summary>
    public List<int> BlockStarts()
    {
        int usual = blankLinesAbove.Skip(1).DefaultIfEmpty().Min();
        return [.. Enumerable.Range(1, Lines.Count - 1).Where(row => blankLinesAbove[row] > usual)];
    }

    // A short list leaves headed indices and labels as they are, and its words after the last index or skip repeat over the other columns.
    private Heading?[] Stated(string list, Heading[] own)
    {
        var words = Heading.Stated(list);
        int lead = words.FindLastIndex(word => word is { IndexOf: not null } or { Holds: "skip" }) + 1, tail = words.Count - lead;
        bool Keeps(int c) => own.Length > words.Count && lead == 0
            && (own[c].IndexOf is not null || start.HoldsText(c) || (c == 0 && own[0].IsRowLabel && !own[1].IsRowLabel));
        int open = Enumerable.Range(0, own.Length).Count(c => !Keeps(c)), taken = 0;
        if (open != words.Count && (open < words.Count || tail == 0 || (open - lead) % tail != 0))
            throw new InvalidDataException($"it has {own.Length} columns, and {list} states {words.Count}. State each one.");
        return [.. own.Select((_, c) => Keeps(c) ? null : words[taken < lead ? taken++ : lead + (taken++ - lead) % tail])];
    }

    // Returns the start of the prose below the table, if there is any.
    private string? ReadBody(RowReader rows)
    {
        string? heading = start.Headings.LastOrDefault()?.Text, prose = null;
        for (int blank = 0; rows.Next(); blank++)
        {
            if (rows.IsUnclosed)
                throw new InvalidDataException($"line {rows.Line} opens a quotation mark that is not closed. Close it, or delete it.");
            if (rows.Line < start.FirstLine || rows.Width == 0)
                continue;
            if (rows.Text.SequenceEqual(heading))
                throw new InvalidDataException($"line {rows.Line} repeats the headings. {OneTable}");
            if (Lines.Count > 0 && IsProse(rows))
            {
                prose ??= $"line {rows.Line}: '{rows.Text.ToString().Brief()}'";
                continue;
            }
            if (prose is not null)
                throw new InvalidDataException($"{prose} stands between rows of numbers. {OneTable}");
            Add(rows);
            blankLinesAbove.Add(blank);
            blank = -1;
        }
        return prose;
    }

    private bool IsProse(RowReader row) => Columns is [{ HoldsLabels: false }, _, ..] && (row.Width == 1 || start.Delimiter == ' ')
        && row[0].Length > 3 && char.IsLetter(row[0][0]) && TableStart.IsWord(row[0].ToString());

    private void Add(RowReader row)
    {
        for (int c = 0; c < Math.Min(Columns.Count, row.Count); c++)
        {
            if (!Columns[c].TryAdd(row[c], row.Line, start.Mark, options.DecimalComma is not null))
                throw new InvalidDataException($"line {row.Line}, column {c + 1}: {NoNumber(row[c].ToString())}");
        }
        if (row.Count < Columns.Count || row.Width > Columns.Count)
            throw new InvalidDataException($"line {row.Line} has {row.Width} values, and the table has {Columns.Count} columns.");
        Lines.Add(row.Line);
    }

    private string NoNumber(string cell) => $"'{cell.Brief()}' is not a number. " + (
        NumberParser.IsNumber(cell) ? $"The file mixes points and commas. {start.MarkAdvice}"
        : cell is ['(', .. var inner, ')'] && NumberParser.IsNumber(inner) ? "Brackets may mean a negative number."
        : cell.AsSpan().ContainsAny("∠°@") ? "Put amplitude and phase in two columns, headed Amplitude and Phase_deg."
        : "Write it as 0.5, -1e-3 or 0.5-1.25i.");
}
