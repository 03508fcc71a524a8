using System.Globalization;
using Fama.Formats;

namespace Fama.Simulation;

/// <summary>What a scenario measured: one row for each point and metric.</summary>
public sealed class Results
{
    internal Results(IReadOnlyList<string> columns, IReadOnlyList<ResultRow> rows) => (Columns, Rows) = (columns, rows);

    /// <summary>The columns that tell the points apart.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows, in the order of the sweep.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>Whether the shard has done its share.</summary>
    internal bool Finished { get; init; }

    /// <summary>Whether these are the whole scenario's final results.</summary>
    internal bool Complete { get; init; }

    /// <summary>What a reader of the rows should know.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Writes the rows as <c>fama run</c> writes results.csv, which <c>fama plot</c> can draw.</summary>
    /// <param name="path">The file to write. Its folder must exist.</param>
    public void WriteCsv(string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine($"{string.Join(',', Columns)},metric,value,ci_low,ci_high,trials");
        foreach (var row in Rows)
            writer.WriteLine($"{string.Join(',', row.Cells.Select(PlainText.CsvCell))},{row.Metric},{Cell(row.Value)},{Cell(row.Low)},{Cell(row.High)},{row.Trials}");
    });

    private static string Cell(double value) => double.IsNaN(value) ? "" : (value + 0.0).ToString("g9", CultureInfo.InvariantCulture);
}
