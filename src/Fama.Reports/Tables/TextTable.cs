using Fama.Formats;

namespace Fama.Reports.Tables;

/// <summary>Aligned columns of plain text, which read the same on a terminal and in a log.</summary>
internal sealed class TextTable(params IEnumerable<string> header)
{
    public const string Gap = "  ";

    private readonly List<string[]> rows = [[.. header.Select(PlainText.Printable)]];

    public void Add(params IEnumerable<string> cells) => rows.Add([.. cells.Select(PlainText.Printable)]);

    /// <summary>The table's lines, with the columns that hold only numbers aligned to the right.</summary>
    public List<string> Lines()
    {
        int[] columns = [.. Enumerable.Range(0, rows[0].Length)];
        int[] widths = [.. columns.Select(c => rows.Max(row => row[c].Length))];
        bool[] numeric = [.. columns.Select(c => rows.Skip(1).All(row => IsNumberOrBlank(row[c])))];
        string Line(string[] row) =>
            string.Join(Gap, columns.Select(c => numeric[c] ? row[c].PadLeft(widths[c]) : row[c].PadRight(widths[c]))).TrimEnd();

        return [Line(rows[0]), Line([.. widths.Select(width => new string('-', width))]), .. rows.Skip(1).Select(Line)];
    }

    public void WriteTo(TextWriter writer) => Lines().ForEach(writer.WriteLine);

    private static bool IsNumberOrBlank(string cell) => cell is [] or ['-' or (>= '0' and <= '9'), ..] && !cell.Contains('[');
}
