using System.Globalization;

namespace Fama.Formats.Text;

/// <summary>A line of a table, split into cells.</summary>
internal sealed record Row(int Line, List<string> Cells)
{
    /// <summary>The number of cells, without the empty ones that a spreadsheet pads a row with.</summary>
    public int Width { get; } = Cells.FindLastIndex(cell => cell.Length > 0) + 1;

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
        var numeric = rows.Where(row => row.Cells.Any(IsNumber)).ToList();
        if (numeric.Count == 0)
            throw new InvalidDataException($"it holds no table of numbers{(rows.Count > 0 ? $"; line {rows[^1].Line} reads '{Table.Brief(rows[^1].Cells.First(cell => cell.Length > 0))}'" : "")}. Write one row for each port, with cells such as 0.5-1.25i.");
        var body = numeric[(numeric.Count / 2)..];
        Width = body.CountBy(row => row.Width).OrderBy(count => count.Value).ThenBy(count => count.Key).Last().Key;
        Labels = [.. Enumerable.Range(0, Width).Select(c => !body.Any(row => IsNumber(row[c])) && body.Any(row => !Dialect.IsMissing(row[c])))];

        int first = rows.FindIndex(MayBeData);
        if (first < 0)
            first = rows.IndexOf(body[0]);
        while (first + 1 < rows.Count && IsNumberedHeading(rows[first], rows[(first + 1)..], again: first > 0 && MayBeData(rows[first - 1])))
            first++;
        FirstLine = rows[first].Line;

        // Headings reach the last column or, where cells were merged, the last but one.
        var above = rows[..first].AsEnumerable().Reverse().TakeWhile((row, i) => row.Width >= Width - (i == 0 ? 0 : 1) && (i == 0 || row.Cells.Count(cell => cell.Length > 0) > 1)).Reverse().ToList();
        Titles = [.. rows[..first].Except(above)];
        if (above.Count == 0 && comments.LastOrDefault(row => row.Line < FirstLine) is { } comment && (comment.Width == Width || NamesParts(comment)))
            above.Add(comment);
        if (above.Count == 0 && Titles.LastOrDefault() is { } title && NamesParts(title))
            above.Add(title);

        Headings = above;
        Width = Math.Max(Width, above.Count > 0 && above[^1].Width <= rows[first].Cells.Count ? above[^1].Width : 0);
        if (above.Count > 0 && above[^1].Width != Width)
        {
            if (NamesParts(above[^1]))
                throw new InvalidDataException($"line {above[^1].Line} has {above[^1].Width} headings above {Width} columns. Give each column one heading, such as Re1, Im1 or Amplitude1, Phase1_deg.");
            (Titles, Headings) = ([.. rows[..first]], []);
        }
    }

    public int Width { get; }

    /// <summary>For each column, whether it holds text.</summary>
    public bool[] Labels { get; }

    public int FirstLine { get; }

    public List<Row> Headings { get; }

    public List<Row> Titles { get; }

    public static bool StartsLikeNumber(string cell) => char.IsDigit(cell.FirstOrDefault(char.IsLetterOrDigit));

    private static bool NamesParts(Row row) => row.Width > 1 && row.Cells.Any(cell => new Heading([cell]).Part is Part.Phase or Part.Imaginary);

    // A lone i or j is more often a heading.
    private bool IsNumber(string cell) => cell is not ("i" or "j") && NumberParser.IsNumber(cell, options.DecimalComma);

    private bool MayBeData(Row row)
    {
        var values = row.Cells.Where((cell, c) => cell.Length > 0 && (c >= Width || !Labels[c])).ToList();
        bool full = row.Width == Width || (row.Width < Width && Labels[row.Width..].All(label => label) && values.Any(IsNumber));
        if (full && values.Count > 0 && (values.Any(IsNumber) || values.All(StartsLikeNumber) || values.All(Dialect.IsMissing)))
            return !IsSetting(row);

        // MATLAB prints a common factor above a matrix as "1.0e-03 *".
        return values.Count > 0 && (row[row.Width - 1].EndsWith('*') && StartsLikeNumber(row[0]) || (values.All(IsNumber) && row.Cells.Where(cell => cell.Length > 0).All(cell => IsNumber(cell) || Labels[0])));
    }

    // "Frequency, 6e9" above the headings of a table with two columns.
    private bool IsSetting(Row row) =>
        !Labels[0] && row[0] is [var first, _, ..] && char.IsLetter(first) && !IsNumber(row[0]) && !Dialect.IsMissing(row[0])
        && rows.SkipWhile(other => other != row).Skip(1).Take(20).Any(other => other.Width == Width && !other.Cells.Any(cell => StartsLikeNumber(cell) || IsNumber(cell)));

    // pandas heads its columns 0, 1, 2, … and people head theirs 1, 2, 3, …
    private bool IsNumberedHeading(Row row, List<Row> below, bool again)
    {
        if (options.Header is { } stated)
            return stated && !again;

        int start = row.Cells.FindIndex(IsNumber);
        string[] numbers = start < 0 || again ? [] : [.. row.Cells[start..row.Width]];
        bool counts = numbers.Index().All(cell => cell.Item == (cell.Index + (numbers[0] == "1" ? 1 : 0)).ToString(CultureInfo.InvariantCulture));
        if (numbers.Length == 0 || row.Width != Width || !counts)
            return false;

        var data = below.SelectMany(other => other.Cells.Skip(start)).Where(IsNumber).ToList();
        bool corner = Enumerable.Range(0, start).Any(c => below.Any(other => other[c].Length > 0) && (row[c].Length == 0 ? numbers.Length > 1 || !Headed(row)
            : new Heading([row[c]]).IndexOf is not null || (!Labels[c] && numbers.Length > 1 && !StartsLikeNumber(row[c]) && !Dialect.IsMissing(row[c]) && !Headed(row))));
        bool fractionsBelow = data.Any(cell => !cell.TrimStart('-').All(char.IsAsciiDigit));
        bool integersBelow = data.Any(cell => cell.TrimStart('-').All(char.IsAsciiDigit));
        if (corner || (numbers[0] == "0" && fractionsBelow && !integersBelow))
            return true;

        // So short a run, or one under headings, is data that happens to count.
        if (numbers.Length < 2 || Headed(row) || (!fractionsBelow && numbers.Length < 3))
            return false;
        throw new InvalidDataException($"line {row.Line} could number the columns or be the first row of data. "
            + (options.LacksChoices ? "Head the columns User 1, User 2 and so on, in its place or above it." : "Say which with --header yes or --header no."));
    }

    private bool Headed(Row row) => rows.IndexOf(row) is > 0 and var at && rows[at - 1].Width == Width && Width > 1;
}
