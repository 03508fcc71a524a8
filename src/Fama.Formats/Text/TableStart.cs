namespace Fama.Formats.Text;

/// <summary>
/// Finds from a table's first lines how it is written, where its data starts, and the headings above it. A line that might be data
/// with a slip in it is never passed over as a title: it counts as data, and is refused there.
/// </summary>
internal sealed class TableStart
{
    private readonly ReadOptions options;
    private readonly bool[] labels;
    private readonly int width;

    public TableStart(Func<char, RowReader> open, ReadOptions options)
    {
        this.options = options;
        (Delimiter, var sample) = "\t;|, ".Select(delimiter => (delimiter, open(delimiter).Sample())).MinBy(Unread);
        var rows = sample.FindAll(row => row.Width > 0);
        var numeric = rows.FindAll(row => row.Cells.Any(IsNumber));
        if (numeric.Count == 0)
        {
            string seen = rows is [.., var last] ? $"; line {last.Line} reads '{last.Text.Brief()}'" : "";
            throw new InvalidDataException($"it holds no table of numbers{seen}. Write a row a port, with cells such as 0.5-1.25i.");
        }
        var body = numeric[(numeric.Count / 2)..];
        width = body.CountBy(row => row.Width).MaxBy(count => (count.Value, count.Key)).Key;
        labels = [.. Enumerable.Range(0, numeric.Max(row => row.Width))
            .Select(c => !body.Any(row => IsNumber(row[c])) && numeric.Any(row => IsText(row[c])))];

        // Above a row of headings, "Frequency, 6e9" is a setting, though it fits a table of two columns.
        var heading = rows.Take(20).FirstOrDefault(row => row.Width == width && row.Cells[..width].All(IsWord));
        bool IsSetting(Row row) => row.Line < heading?.Line && !labels[0] && IsWord(row[0]);
        int first = rows.IndexOf(rows.Find(row => MayBeData(row) && !IsSetting(row)) ?? body[0]);
        bool headed = first > 0 && rows[first - 1].Width == width && width > 1;
        if (first + 1 < rows.Count && (options.Header ?? NumbersColumns(rows[first], rows[(first + 1)..], headed)))
            first++;
        FirstLine = rows[first].Line;
        Mark = options.DecimalComma is { } comma ? comma ? ',' : '.' : FindMark(rows[first..]);

        Headings = FindHeadings(rows[..first], sample.FindLast(row => row.Line < FirstLine && row.Width == 0));
        int headings = Headings.LastOrDefault()?.Width ?? width;
        if (headings == width || (headings > width && headings <= rows[first].Cells.Count))
            width = headings;
        else if (options.Columns is null && Headings is [.., var unfit] && NamesColumns(unfit))
            throw new InvalidDataException($"line {unfit.Line} has {headings} headings above {width} columns. Give each column one.");
        else
            Headings = [];

        // A merged cell above the lowest headings spans its pair of columns.
        string Above(Row row, int c) => row[c] is "" && c > 0 && row != Headings[^1] ? row[c - 1] : row[c];
        Names = [.. Enumerable.Range(0, width).Select(c => string.Join(' ', Headings.Select(row => Above(row, c))).Trim())];
    }

    public char Delimiter { get; }

    /// <summary>The decimal mark.</summary>
    public char Mark { get; }

    public string MarkAdvice => $"Name the decimal mark with {options.Spell("decimal", "point")} or {options.Spell("decimal", "comma")}.";

    public int FirstLine { get; }

    public List<Row> Headings { get; }

    /// <summary>Each column's heading, which may be empty.</summary>
    public string[] Names { get; }

    public bool HoldsText(int column) => labels.ElementAtOrDefault(column);

    public static bool StartsLikeNumber(string cell) => char.IsDigit(cell.FirstOrDefault(char.IsLetterOrDigit));

    public static bool IsWord(string cell) => IsText(cell) && !StartsLikeNumber(cell);

    // A lone i or j is more often a heading.
    private static bool IsNumber(string cell) => cell is not ("i" or "j") && NumberParser.IsNumber(cell);

    private static bool IsText(string cell) => !IsNumber(cell) && !NumberParser.IsMissing(cell);

    // Headings without which the table would be misread.
    private static bool NamesColumns(Row row) => row.Width > 1 && row.Cells.ConvertAll(cell => new Heading(cell)) is var headings
        && (headings.Exists(heading => heading is { IsAngle: true } or { Holds: "im" })
            || headings.Count(heading => heading.Axis == "port" || heading.Says("desired")) > 1);

    // The text that a delimiter leaves in the later rows, where titles and headings are over.
    // Labels hold spaces more often than other delimiters, so white space must win clearly.
    private double Unread((char Delimiter, List<Row> Rows) split)
    {
        static bool IsList(string cell) =>
            cell is ['[' or '{', .., ']' or '}'] || (cell.Trim('(', ')').Split(' ') is [_, _, _, ..] all && all.All(IsNumber));
        var rows = split.Rows.FindAll(row => row.Width > 0);
        var body = rows[(rows.Count / 2)..];
        if (split.Delimiter != ' ' && !body.Exists(row => row.Cells.Count > 1))
            return double.PositiveInfinity;
        int text = body.SelectMany(row => row.Cells).Where(IsText).Sum(cell => IsList(cell) ? 1 : cell.Length - cell.AsSpan().Count(' '));
        return split.Delimiter == ' ' ? 2 * text : text + (split.Delimiter == ',' && options.DecimalComma == true ? 0.5 : 0);
    }

    // Semicolons go with decimal commas, and every other delimiter with points.
    private char FindMark(List<Row> data)
    {
        var (usual, other) = Delimiter == ';' ? (',', '.') : ('.', ',');
        List<string> Only(char mark, char not) => [.. data.SelectMany(row => row.Cells)
            .Where(cell => cell.Contains(mark) && NumberParser.Parse(cell, mark) is not null && NumberParser.Parse(cell, not) is null)];
        if (Only(other, usual) is not [_, ..] unusual || unusual.Count <= Only(usual, other).Count)
            return usual;
        return unusual.Exists(cell => cell.Contains(usual) || !NumberParser.Grouped.IsMatch(cell)) ? other
            : throw new InvalidDataException($"the mark in '{unusual[0]}' may be decimal or group thousands. {MarkAdvice}");
    }

    private bool MayBeData(Row row)
    {
        var values = row.Cells.Where((cell, c) => cell.Length > 0 && !HoldsText(c)).ToList();
        bool full = row.Width == width || (row.Width < width && !labels.AsSpan(row.Width..width).Contains(false) && values.Any(IsNumber));
        bool fits = full && (values.Any(IsNumber) || !values.Any(IsWord));

        // MATLAB prints a common factor above a matrix as "1.0e-03 *".
        bool factor = row[row.Width - 1].EndsWith('*') && StartsLikeNumber(row[0]);
        return values.Count > 0 && (fits || factor || values.All(IsNumber));
    }

    // pandas heads its columns 0, 1, 2, … and people head theirs 1, 2, 3, …
    private bool NumbersColumns(Row row, List<Row> below, bool headed)
    {
        int start = row.Cells.FindIndex(IsNumber), count = row.Width - start, origin = start >= 0 && row[start] == "1" ? 1 : 0;
        if (start < 0 || row.Width != width || Enumerable.Range(0, count).Any(i => row[start + i] != $"{origin + i}"))
            return false;

        bool IsCorner(int c) => row[c] is "" ? count > 1 || !headed
            : new Heading(row[c]).IndexOf is not null || (!labels[c] && count > 1 && !headed && IsWord(row[c]));
        var whole = below.SelectMany(other => other.Cells.Skip(start)).Where(IsNumber).ToLookup(cell => long.TryParse(cell, out _));
        if (Enumerable.Range(0, start).Any(c => below.Any(other => other[c] != "") && IsCorner(c)) || (origin == 0 && !whole[true].Any()))
            return true;

        // So short a run, or one under headings, is data that happens to count.
        return headed || count < (whole[false].Any() ? 2 : 3) ? false : throw new InvalidDataException(
            $"line {row.Line} could number the columns or be the first row of data. "
            + $"Say which with {options.Spell("header", "yes")} or {options.Spell("header", "no")}.");
    }

    // Headings reach the last column or, where cells were merged, the last but one.
    private List<Row> FindHeadings(List<Row> above, Row? comment)
    {
        if (above is [.., var lowest] && lowest.Width >= width)
            return above[(above[..^1].FindLastIndex(row => row.Width < width - 1 || row.Cells.Count(cell => cell != "") < 2) + 1)..];

        // numpy.savetxt writes its header as a comment, often with other delimiters than the data.
        string text = comment?.Text.TrimStart('#', '%', '/', ' ', '\t') ?? "";
        char delimiter = $"{Delimiter},".Trim(' ').FirstOrDefault(text.Contains, ' ');
        return new RowReader(new StringReader(text), delimiter).Sample() is [var note] && (note.Width == width || NamesColumns(note))
            ? [note with { Line = comment!.Line, Text = comment.Text }] : [.. above.TakeLast(1).Where(NamesColumns)];
    }
}
