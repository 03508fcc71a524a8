using System.Globalization;

namespace Fama.Nr.Ldpc;

/// <summary>An LDPC base graph (TS 38.212 Tables 5.3.2-2 and 5.3.2-3).</summary>
/// <remarks>
/// The first four rows, the core, hold the systematic columns and four parity columns. Each later row ends in a parity
/// column of its own, its extension, which is not shifted.
/// </remarks>
internal sealed class BaseGraph
{
    public const int CoreRows = 4;

    private BaseGraph(int number, int systematicColumns)
    {
        Number = number;
        SystematicColumns = systematicColumns;
        using var table = new StreamReader(typeof(BaseGraph).Assembly.GetManifestResourceStream($"base-graph-{number}.csv")!);
        var rows = new List<List<Entry>>();
        table.ReadLine();
        while (table.ReadLine() is { } line)
        {
            int[] cells = Array.ConvertAll(line.Split(','), cell => int.Parse(cell, CultureInfo.InvariantCulture));
            if (cells[0] == rows.Count)
                rows.Add([]);
            rows[^1].Add(new Entry(cells[1], cells[2..]));
        }

        Rows = [.. rows.Select(row => row.ToArray())];
    }

    public static BaseGraph One { get; } = new(1, 22);

    public static BaseGraph Two { get; } = new(2, 10);

    public int Number { get; }

    public int SystematicColumns { get; }

    /// <summary>The columns before the first extension.</summary>
    public int CoreColumns => SystematicColumns + CoreRows;

    public int Columns => SystematicColumns + Rows.Length;

    /// <summary>Each row's entries, by rising column.</summary>
    public Entry[][] Rows { get; }

    /// <summary>An entry, with its shift for each of the eight sets of lifting sizes.</summary>
    internal readonly record struct Entry(int Column, int[] Shifts);
}
