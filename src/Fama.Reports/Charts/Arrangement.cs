using Fama.Simulation;
using Fama.Simulation.Scenarios;

namespace Fama.Reports.Charts;

/// <summary>The part that each varying column plays in a plot. A part that none plays is the empty name.</summary>
/// <param name="X">The column along the horizontal axis, or the spectral efficiency.</param>
/// <param name="Colour">The column that sets colour and marker.</param>
/// <param name="Dash">The column that sets the dashes.</param>
/// <param name="Panels">The columns that make panels.</param>
internal sealed record Arrangement(string X, string Colour, string Dash, IReadOnlyList<string> Panels)
{
    public const int MaxPanels = 12;

    // Beyond this, curves crowd, and panels are easier to read than dashes.
    private const int MaxCurves = 6;

    /// <summary>The column that <see cref="X"/> follows from.</summary>
    public string XColumn => ColumnOf(X);

    public static string ColumnOf(string x) => x == Declared.Efficiency ? Keys.Mcs.Column : x;

    public static Arrangement Choose(Pivot pivot, PlotOptions options)
    {
        string[] named = [.. options.Series ?? [], .. options.Panels ?? []];
        string x = options.X ?? pivot.SweptColumn(named);
        bool hasEfficiency = pivot.Metric.Name != Declared.Efficiency && pivot.Rows.All(row => pivot.EfficiencyOf(row) > 0);
        if (options.X is null && x == Keys.Mcs.Column && hasEfficiency)
            x = Declared.Efficiency;

        var free = pivot.Compared([ColumnOf(x), .. named]);
        var series = options.Series ?? ChooseSeries(pivot, free, options.Panels ?? []);
        List<string> panels = [.. options.Panels ?? [], .. free.Except(series).OrderBy(column => column == Keys.RfChains.Column)];
        return new(x, series.ElementAtOrDefault(0) ?? "", series.ElementAtOrDefault(1) ?? "", panels);
    }

    /// <summary>
    /// A row that stands for each panel. Curves to which a panel's column does not apply, such as IPS among panels of multistart's
    /// effort, get no panel of their own: they <see cref="Join"/> each that they otherwise fit.
    /// </summary>
    public List<ResultRow> PanelHeads(Pivot pivot)
    {
        var heads = pivot.Split(pivot.Rows, Panels).ConvertAll(group => group[0]);
        bool HasGap(ResultRow head) => Panels.Any(column => head.Cell(column).Length == 0);
        return heads.FindAll(head => !(HasGap(head) && heads.Exists(other => other != head && Fits(head, other))));
    }

    /// <summary>The rows that are drawn in the panel of <paramref name="head"/>.</summary>
    public List<ResultRow> Join(IEnumerable<ResultRow> rows, ResultRow head) => [.. rows.Where(row => Fits(row, head))];

    private bool Fits(ResultRow row, ResultRow head) =>
        Panels.All(column => row.Cell(column).Length == 0 || row.Cell(column) == head.Cell(column));

    private static List<string> ChooseSeries(Pivot pivot, List<string> free, IReadOnlyList<string> panels)
    {
        if (free.Count == 0)
            return [];
        int Count(IEnumerable<string> columns) => pivot.Rows.DistinctBy(row => row.Identity(columns)).Count();
        bool CanDash(string column) => pivot.Values(column).Count <= Style.DashCount;

        // Runs are there to be compared, so they always share a panel.
        if (free.IndexOf(Joins.RunColumn) > 0)
            return CanDash(Joins.RunColumn) ? [free[0], Joins.RunColumn] : [Joins.RunColumn];

        bool tooManyPanels = Count([.. panels, .. free.Skip(1)]) > MaxPanels;
        var dashes = free.Skip(1).Where(column => CanDash(column) && (tooManyPanels || Count([free[0], column]) <= MaxCurves));
        return [free[0], .. dashes.OrderBy(column => column != Keys.RfChains.Column).Take(1)];
    }
}
