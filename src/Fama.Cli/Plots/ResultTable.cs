using System.Globalization;
using Fama.Formats;
using Fama.Simulation.Text;
using Microsoft.VisualBasic.FileIO;

namespace Fama.Cli.Plots;

/// <summary>One row of results.csv. <paramref name="Keys"/> holds the cells before <c>metric</c>.</summary>
internal sealed record ResultLine(IReadOnlyDictionary<string, string> Keys, string Metric, double Value, double Low, double High, long Trials)
{
    /// <summary>A key's cell, which is empty where the key does not apply.</summary>
    public string this[string column] => Keys.GetValueOrDefault(column, "");

    public double Number(string column) => ResultTable.Number(this[column]);
}

/// <summary>A results.csv, read back.</summary>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IReadOnlyList<ResultLine> Rows)
{
    public const string FileName = "results.csv";

    private static readonly string[] Measures = ["metric", "value", "ci_low", "ci_high", "trials"];

    public IEnumerable<string> Metrics => Rows.Select(row => row.Metric).Distinct();

    /// <summary>The columns that name a point. Under users = "max" the users are a result, and not among them.</summary>
    public IEnumerable<string> PointColumns => Metrics.Contains("max_users") ? Columns.Except(["users"]) : Columns;

    /// <summary>The number in a cell, or NaN.</summary>
    public static double Number(string cell) => cell switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN,
    };

    public static ResultTable Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        try
        {
            string[] header = parser.ReadFields() ?? [];
            if (!header.AsSpan().EndsWith(Measures) || header.Distinct().Count() < header.Length)
                throw new InputException($"{path}, line 1: the columns must differ and end in {string.Join(',', Measures)}. Run the scenario again to restore the file.");

            int keys = header.Length - Measures.Length;
            var rows = new List<ResultLine>();
            for (long line = parser.LineNumber; parser.ReadFields() is { } cells; line = parser.LineNumber)
            {
                if (cells.Length != header.Length || cells[(keys + 1)..].Any(cell => double.IsNaN(Number(cell)) && cell.ToLowerInvariant() is not ("" or "nan")))
                    throw Damaged(path, line);
                double[] numbers = [.. cells[(keys + 1)..].Select(Number)];
                rows.Add(new ResultLine(header.Take(keys).Zip(cells).ToDictionary(), cells[keys], numbers[0], numbers[1], numbers[2], (long)numbers[3]));
            }
            return new ResultTable(header[..keys], rows);
        }
        catch (MalformedLineException exception)
        {
            throw Damaged(path, exception.LineNumber);
        }
    }

    /// <summary>The rows whose cell in a column is one of the given values. Numbers match by value.</summary>
    public ResultTable Where(string column, params string[] values) =>
        this with { Rows = [.. Rows.Where(row => values.Any(value => row[column].Equals(value, StringComparison.OrdinalIgnoreCase) || row.Number(column) == Number(value)))] };

    /// <summary>The rows of both tables, under the columns of both. Of two rows for one point, that with more trials stays.</summary>
    public ResultTable Join(ResultTable other)
    {
        string[] columns = [.. Columns.Union(other.Columns)];
        string[] naming = [.. PointColumns.Union(other.PointColumns)];
        var points = Rows.Concat(other.Rows).GroupBy(row => string.Join('\n', naming.Select(column => row[column]).Append(row.Metric)));
        return new ResultTable(columns, [.. points.Select(point => point.MaxBy(row => row.Trials)!)]);
    }

    public string ToCsv()
    {
        static string Cell(double value) => double.IsNaN(value) ? "" : double.IsInfinity(value) ? value > 0 ? "inf" : "-inf" : NumberList.Format(value);
        return string.Concat(Rows
            .Select(row => (string[])[.. Columns.Select(column => PlainText.CsvCell(row[column])), row.Metric, Cell(row.Value), Cell(row.Low), Cell(row.High), Cell(row.Trials)])
            .Prepend([.. Columns, .. Measures])
            .Select(cells => string.Join(',', cells) + "\n"));
    }

    private static InputException Damaged(string path, long line) =>
        new($"{path}, line {line}: this is not a row of results. Run the scenario again to restore the file.");
}
