namespace Fama.Cli.Terminal;

/// <summary>Aligned columns of plain text, which read the same on a terminal and in a log.</summary>
internal sealed class TextTable(params IEnumerable<string> header)
{
    private readonly List<string[]> rows = [[.. header.Select(Messages.Safe)]];

    public void Add(params IEnumerable<string> cells) => rows.Add([.. cells.Select(Messages.Safe)]);

    /// <summary>Writes the table, with the columns that hold only numbers aligned to the right.</summary>
    public void WriteTo(TextWriter writer)
    {
        var columns = Enumerable.Range(0, rows[0].Length).ToArray();
        int[] widths = [.. columns.Select(c => rows.Max(row => row[c].Length))];
        bool[] numeric = [.. columns.Select(c => rows.Skip(1).All(row => row[c].Length == 0 || char.IsAsciiDigit(row[c][0]) || row[c][0] == '-'))];

        void Write(string[] row) => writer.WriteLine(string.Join("  ", columns.Select(c => numeric[c] ? row[c].PadLeft(widths[c]) : row[c].PadRight(widths[c]))).TrimEnd());

        Write(rows[0]);
        Write([.. widths.Select(width => new string('-', width))]);
        foreach (string[] row in rows.Skip(1))
            Write(row);
    }
}
