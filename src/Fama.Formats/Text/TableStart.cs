namespace Fama.Formats.Text;

/// <summary>A line of a table, split into cells.</summary>
internal sealed record Row(int Line, List<string> Cells)
{
    /// <summary>The number of cells, without the empty ones that a spreadsheet pads a row with.</summary>
    public int Width { get; } = Cells.FindLastIndex(cell => cell.Length > 0) + 1;

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);

    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}

/// <summary>
/// Finds where a table's data starts, and the headings above it. A line that might be data with a slip in it is
/// never passed over as a title: it counts as data, and is refused there.
/// </summary>
internal sealed class TableStart
{
    private readonly List<Row> rows;
    private readonly ReadOptions options;

    /// <summary>Looks at the first rows that are not blank, and at the comments among them.</summary>
    public TableStart(List<Row> rows, List<Row> comments, ReadOptions options)
    {
        (this.rows, this.options) = (rows, options);
        var numeric = rows.FindAll(row => row.Cells.Any(IsNumber));
        if (numeric.Count == 0)
        {
            string seen = rows is [.., var last] ? $"; line {last.Line} reads '{last[last.Width - 1].Brief()}'" : "";
            throw new InvalidDataException($"it holds no table of numbers{seen}. Write a row a port, with cells such as 0.5-1.25i.");
        }
        var body = numeric[(numeric.Count / 2)..];
        Width = body.CountBy(row => row.Width).MaxBy(count => (count.Value, count.Key)).Key;
        Labels = [.. Enumerable.Range(0, Width).Select(c =>
            !body.Any(row => IsNumber(row[c])) && !body.All(row => Dialect.IsMissing(row[c])))];

        int first = rows.FindIndex(MayBeData) is >= 0 and var found ? found : rows.IndexOf(body[0]);
        if (first + 1 < rows.Count && (options.Header ?? IsNumberedHeading(rows[first], rows[(first + 1)..])))
            first++;
        FirstLine = rows[first].Line;

        // Headings reach the last column or, where cells were merged, the last but one.
        int top = first;
        while (top > 0 && rows[top - 1] is var up && (top == first ? up.Width >= Width : up.Width >= Width - 1 && up.Filled.Count() > 1))
            top--;
        (Titles, Headings) = (rows[..top], rows[top..first]);
        if (top == first && comments.FindLast(row => row.Line < FirstLine) is { } note && (note.Width == Width || NamesParts(note)))
            Headings = [note];
        else if (top == first && Titles is [.., var title] && NamesParts(title))
            Headings = [title];

        if (Headings is not [.., var lowest])
            return;
        Width = Math.Max(Width, lowest.Width <= rows[first].Cells.Count ? lowest.Width : 0);
        if (lowest.Width != Width && NamesParts(lowest) && options.Columns is null)
            throw new InvalidDataException($"line {lowest.Line} has {lowest.Width} headings above {Width} columns. Give each column one.");
        if (lowest.Width != Width)
            (Titles, Headings) = (rows[..first], []);
    }

    public int Width { get; }

    /// <summary>For each column, whether it holds text.</summary>
    public bool[] Labels { get; }

    public int FirstLine { get; }

    public List<Row> Headings { get; }

    public List<Row> Titles { get; }

    public static bool StartsLikeNumber(string cell) => char.IsDigit(cell.FirstOrDefault(char.IsLetterOrDigit));

    private static bool NamesParts(Row row) =>
        row.Width > 1 && row.Cells.Any(cell => new Heading(cell) is { IsAngle: true } or { Holds: "im" });

    private static bool IsInteger(string cell) => cell.TrimStart('-').All(char.IsAsciiDigit);

    // A lone i or j is more often a heading.
    private bool IsNumber(string cell) => cell is not ("i" or "j") && NumberParser.IsNumber(cell, options.DecimalComma);

    private bool MayBeData(Row row)
    {
        var values = row.Cells.Where((cell, c) => cell.Length > 0 && !Labels.ElementAtOrDefault(c)).ToList();
        if (values.Count == 0)
            return false;
        bool full = row.Width == Width || (row.Width < Width && !Labels.AsSpan(row.Width).Contains(false) && values.Any(IsNumber));
        if (full && (values.Any(IsNumber) || values.All(StartsLikeNumber) || values.All(Dialect.IsMissing)))
            return !IsSetting(row);

        // MATLAB prints a common factor above a matrix as "1.0e-03 *".
        return (row[row.Width - 1].EndsWith('*') && StartsLikeNumber(row[0])) || (Labels[0] ? values : row.Filled).All(IsNumber);
    }

    // "Frequency, 6e9" above the headings of a table with two columns.
    private bool IsSetting(Row row) =>
        !Labels[0] && row[0] is [var first, _, ..] && char.IsLetter(first) && !IsNumber(row[0]) && !Dialect.IsMissing(row[0])
        && rows.Skip(rows.IndexOf(row) + 1).Take(20)
            .Any(other => other.Width == Width && !other.Cells.Any(cell => StartsLikeNumber(cell) || IsNumber(cell)));

    // pandas heads its columns 0, 1, 2, … and people head theirs 1, 2, 3, …
    private bool IsNumberedHeading(Row row, List<Row> below)
    {
        int start = row.Cells.FindIndex(IsNumber), count = row.Width - start, origin = start >= 0 && row[start] == "1" ? 1 : 0;
        if (start < 0 || row.Width != Width || Enumerable.Range(0, count).Any(i => row[start + i] != $"{origin + i}"))
            return false;

        bool headed = rows.IndexOf(row) is > 0 and var at && rows[at - 1].Width == Width && Width > 1;
        bool IsCorner(int c) => row[c].Length == 0 ? count > 1 || !headed
            : new Heading(row[c]).IndexOf is not null
                || (!Labels[c] && count > 1 && !headed && !StartsLikeNumber(row[c]) && !Dialect.IsMissing(row[c]));
        var data = below.SelectMany(other => other.Cells.Skip(start)).Where(IsNumber).ToList();
        bool corner = Enumerable.Range(0, start).Any(c => below.Any(other => other[c].Length > 0) && IsCorner(c));
        if (corner || (origin == 0 && data.Count > 0 && !data.Any(IsInteger)))
            return true;

        // So short a run, or one under headings, is data that happens to count.
        return headed || count < (data.All(IsInteger) ? 3 : 2) ? false : throw new InvalidDataException(
            $"line {row.Line} could number the columns or be the first row of data. "
            + $"Say which with {options.Spell("header", "yes")} or {options.Spell("header", "no")}.");
    }
}
