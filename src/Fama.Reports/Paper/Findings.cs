using Fama.Simulation;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Reports.Paper;

/// <summary>Looks points up in a figure's results.</summary>
internal static class Findings
{
    /// <summary>The one row that is left. Where <c>--set</c> removed it or made it many, it is missing.</summary>
    public static Estimate One(this Results results) => results.Rows is [var row] ? row.Estimate.Bounded() : Intervals.Missing;

    public static Results Metric(this Results results, string name) => results.Where(row => row.Metric == name);

    public static Results Panel(this Results results, string name) => results.With(Joins.PanelColumn, name);

    public static Results Of(this Results results, string method, int chains) => results.With("method", method).With("rf_chains", chains);

    public static Results With(this Results results, string column, string value) => results.Where(row => row.Cell(column) == value);

    public static Results With(this Results results, string column, double value) => results.With(column, NumberList.Format(value));

    /// <summary>The point at each value of a column.</summary>
    public static IEnumerable<(double X, Estimate Y)> Along(this Results results, string column) => results.Rows
        .Select(row => row.Number(column))
        .Distinct()
        .Select(value => (X: value, Y: results.With(column, value).One()))
        .Where(point => !double.IsNaN(point.Y.Value));

    /// <summary>One curve's metric at the spectral efficiency of each MCS.</summary>
    public static IEnumerable<(double X, Estimate Y)> AlongEfficiency(this Results curve, string metric) => curve
        .Metric(metric)
        .Along("mcs")
        .Select(point => (curve.Metric(Declared.Efficiency).With("mcs", point.X).One().Value, point.Y));
}
