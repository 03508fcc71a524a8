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

    /// <summary>The point's setting in one of <see cref="Results.Columns"/>; empty where it does not apply.</summary>
    /// <param name="column">A column's name, such as <c>method</c> or <c>users</c>.</param>
    public string this[string column] => Array.IndexOf(columns, column) is >= 0 and var index
        ? Cells[index]
        : throw new InputException($"The results have no column '{column}'. They have {string.Join(", ", columns)}.");
}
