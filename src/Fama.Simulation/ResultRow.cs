using System.Globalization;
using Fama.Simulation.Statistics;

namespace Fama.Simulation;

/// <summary>One metric of one point, as in a row of results.csv.</summary>
public sealed class ResultRow
{
    private readonly string[] columns;

    internal ResultRow(string[] columns, string[] cells, string metric, Estimate estimate, long trials)
    {
        this.columns = columns;
        (Cells, Metric, Trials) = (cells, metric, trials);
        (Value, Low, High) = estimate;
    }

    /// <summary>The metric's name, such as <c>ser</c> or <c>sinr_db_mean</c>.</summary>
    public string Metric { get; }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The lower limit of the 95% interval, or NaN where the trials give none.</summary>
    public double Low { get; }

    /// <summary>The upper limit of the 95% interval, or NaN where the trials give none.</summary>
    public double High { get; }

    /// <summary>The number of channel draws behind the estimate.</summary>
    public long Trials { get; }

    internal string[] Cells { get; }

    internal Estimate Estimate => new(Value, Low, High);

    /// <summary>The point's setting in one of <see cref="Results.Columns"/>; empty where it does not apply.</summary>
    /// <param name="column">A column's name, such as <c>method</c> or <c>users</c>.</param>
    public string this[string column] => Array.IndexOf(columns, column) is >= 0 and var index
        ? Cells[index]
        : throw new InputException($"The results have no column '{column}'. They have {string.Join(", ", columns)}.");

    /// <summary>The number in a cell, or NaN.</summary>
    internal static double NumberIn(string cell) => cell switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN,
    };

    /// <summary>The setting in a column; empty where it does not apply, or where the results have no such column.</summary>
    internal string Cell(string column) => Array.IndexOf(columns, column) is >= 0 and var index ? Cells[index] : "";

    internal double Number(string column) => NumberIn(Cell(column));

    /// <summary>One text for the settings in several columns, by which to group rows.</summary>
    internal string Identity(IEnumerable<string> of) => string.Join('\0', of.Select(Cell));
}
