using Fama.Cli.Plots;

namespace Fama.Cli.Reproduction;

/// <summary>Looks points up in a figure's results.</summary>
internal readonly record struct Findings(IEnumerable<ResultLine> Rows)
{
    /// <summary>The one row that is left. Where <c>--set</c> removed it or made it many, it is missing.</summary>
    public Measured One => Rows.Take(2).ToList() is [var row] ? Measured.Of(row) : Measured.Missing;

    public Findings Metric(string name) => new(Rows.Where(row => row.Metric == name));

    public Findings Panel(string name) => With(Figure.PanelColumn, name);

    public Findings Of(string method, int chains) => With("method", method).With("rf_chains", chains);

    public Findings With(string column, string value) => new(Rows.Where(row => row[column] == value));

    public Findings With(string column, double value) => new(Rows.Where(row => row.Number(column) == value));

    public IEnumerable<double> Values(string column) => Rows.Select(row => row.Number(column)).Distinct();

    /// <summary>The point at each value of a column.</summary>
    public IEnumerable<(double X, Measured Y)> Along(string column)
    {
        var all = this;
        return Values(column).Select(value => (X: value, Y: all.With(column, value).One)).Where(point => !double.IsNaN(point.Y.Value));
    }
}
