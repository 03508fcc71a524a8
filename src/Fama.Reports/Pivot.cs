using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;

namespace Fama.Reports;

/// <summary>One metric's rows, seen as curves: which columns vary, in what order their values go, and which is the swept one.</summary>
internal sealed class Pivot
{
    // So many thresholds were meant to trace the distribution of the SINR.
    private const int CdfThresholds = 5;

    // Among columns with equally many values, the later here runs along the axis.
    private static readonly Key[] UsualAxes = [Keys.RfChains, Keys.Snr, Keys.Users, Keys.Mcs, Keys.Outage];

    private readonly Dictionary<string, List<string>> values = [];
    private readonly string[] pointColumns;
    private readonly Dictionary<string, double> efficiencies;

    /// <param name="results">The run or runs.</param>
    /// <param name="metric">The metric whose rows are taken.</param>
    /// <param name="asked">Columns that the user named, which are kept even if they say nothing of the metric.</param>
    public Pivot(Results results, string metric, IReadOnlyCollection<string> asked)
    {
        (Results, Metric) = (results, Declared.Metric(metric));
        var found = results.Rows.Zip(Joins.FoundBySearch(results)).Where(row => row.First.Metric == metric).ToList();
        Searched = found.TrueForAll(row => row.Second);
        bool coded = found.TrueForAll(row => row.First.Cell(Keys.Mcs.Column).Length > 0);
        string[] methods = [.. found.Select(row => row.First.Cell(Keys.Method.Column)).Distinct()];
        bool IsIdle(Key key) =>
            (Searched ? key == Keys.Users : key == Keys.Target)
            || (coded && key == Keys.Modulation)
            || (key.Switches is Metric other && other != Metric)
            || ((Metric.TheoryOf ?? Metric).IgnoresLink && ShapesOnlyTheLink(key, methods));
        Idle = [.. Keys.All.Where(IsIdle).Select(key => key.Column).Except(asked)];

        string[] columns = [.. results.Columns.Except(Idle)];
        Rows = [.. found.GroupBy(row => row.First.Identity(columns), row => row.First).Select(same => same.MaxBy(row => row.Trials)!)];
        Repeats = Rows.Count < found.Count;
        Varying = [.. columns.Where(column => Values(column).Count > 1 && !FollowsFromRun(column))];

        pointColumns = [.. results.Columns.Except([Keys.Outage.Column])];
        efficiencies = results.Rows.Where(row => row.Metric == Declared.Efficiency)
            .DistinctBy(row => row.Identity(pointColumns))
            .ToDictionary(row => row.Identity(pointColumns), row => row.Value);
    }

    public Results Results { get; }

    public Metric Metric { get; }

    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>Whether the rows come from searches for the most users.</summary>
    public bool Searched { get; }

    /// <summary>The columns that do not tell this metric's points apart, such as the MCS for an SINR.</summary>
    public IReadOnlyList<string> Idle { get; }

    /// <summary>Whether rows were dropped because they differ only in idle columns.</summary>
    public bool Repeats { get; }

    public IReadOnlyList<string> Varying { get; }

    /// <summary>The metrics that may be shown unasked. One blocked draw takes a mean in dB to −∞; the rate then stands in.</summary>
    public static List<Metric> Telling(Results results) =>
    [
        .. results.Rows.GroupBy(row => row.Metric)
            .Where(rows => Declared.Metric(rows.Key).Prominence != Prominence.Supporting || !rows.Any(row => double.IsInfinity(row.Value)))
            .Select(rows => Declared.Metric(rows.Key)),
    ];

    /// <summary>The metrics that are shown unasked, the most telling first. Supporting ones fill up to two, or add one.</summary>
    public static List<Metric> MainMetrics(IEnumerable<Metric> metrics)
    {
        var present = metrics.OrderBy(metric => metric.Prominence).ToList();
        var main = present.FindAll(metric => metric.Prominence < Prominence.Supporting);
        var supporting = present.Where(metric => metric.Prominence == Prominence.Supporting);
        return [.. main, .. supporting.Take(main.Count > 0 ? 1 : 2)];
    }

    /// <summary>A column's values: numbers ascending, built-in methods as they are declared, and other names as they come.</summary>
    public List<string> Values(string column)
    {
        if (values.TryGetValue(column, out var known))
            return known;
        var cells = Rows.Select(row => row.Cell(column)).Distinct();
        return values[column] = column == Keys.Method.Column
            ? [.. Declared.MethodNames.Intersect(cells).Union(cells)]
            : [.. IsNumeric(column) ? cells.OrderBy(ResultRow.NumberIn) : cells];
    }

    public bool IsNumeric(string column) =>
        column != Joins.RunColumn
        && Rows.Any(row => row.Cell(column).Length > 0)
        && Rows.All(row => row.Cell(column).Length == 0 || double.IsFinite(row.Number(column)));

    /// <summary>The column that is swept most finely, among those that are not <paramref name="taken"/>.</summary>
    public string SweptColumn(IEnumerable<string> taken) => Varying.Except(taken)
        .OrderByDescending(column => column != Joins.RunColumn)
        .ThenByDescending(column => IsNumeric(column) && column != Keys.Seed.Column)
        .ThenByDescending(column => column == Keys.Outage.Column && Values(column).Count >= CdfThresholds)
        .ThenByDescending(column => Values(column).Count)
        .ThenByDescending(column => Array.FindIndex(UsualAxes, key => key.Column == column))
        .FirstOrDefault(Keys.Method.Column);

    /// <summary>The varying columns that are not <paramref name="taken"/>, those that a reader most wants to compare first.</summary>
    public List<string> Compared(IEnumerable<string> taken) =>
    [
        .. Varying.Except(taken)
            .OrderByDescending(column => column == Keys.Method.Column)
            .ThenByDescending(column => column == Joins.RunColumn)
            .ThenByDescending(column => Values(column).Count),
    ];

    /// <summary>Whether a row comes from trials, and not from a formula.</summary>
    public bool IsSimulated(ResultRow row) => row.Trials > 0 && Metric.TheoryOf is null;

    /// <summary>Whether a search ran out of users to try, so that only the row's lower limit is known.</summary>
    public bool IsAtLeast(ResultRow row) => Metric.IsSearched() && double.IsFinite(row.Low) && !double.IsFinite(row.High);

    /// <summary>The spectral efficiency of a row's point, or NaN if it has none.</summary>
    public double EfficiencyOf(ResultRow row) => efficiencies.GetValueOrDefault(row.Identity(pointColumns), double.NaN);

    /// <summary>Groups rows by their values in some columns, in the order of those values.</summary>
    public List<List<ResultRow>> Split(IEnumerable<ResultRow> rows, IReadOnlyList<string> columns)
    {
        var groups = rows.GroupBy(row => row.Identity(columns)).Select(group => group.ToList()).OrderBy(_ => 0);
        foreach (string column in columns)
        {
            var places = Values(column).Index().ToDictionary(value => value.Item, value => value.Index);
            groups = groups.ThenBy(group => places.GetValueOrDefault(group[0].Cell(column)));
        }
        return [.. groups];
    }

    // The carrier belongs to the link, but a wideband channel is drawn on it too, and fast FAMA's SINR depends on the modulation.
    private static bool ShapesOnlyTheLink(Key key, string[] methods)
    {
        if (Keys.Method.Components.Any(method => methods.Contains(method.Name) && method.Takes(key.Parameter)))
            return false;
        bool IsOf(Key chooser) => chooser.Components.Any(component => component.Takes(key.Parameter));
        return (key.Stage == Stage.Link || IsOf(Keys.Mcs)) && !IsOf(Keys.Model);
    }

    // A setting that differs only between runs is what their labels stand for.
    private bool FollowsFromRun(string column) =>
        column != Joins.RunColumn
        && Results.Columns.Contains(Joins.RunColumn)
        && Rows.GroupBy(row => row.Cell(Joins.RunColumn)).All(run => run.DistinctBy(row => row.Cell(column)).Count() == 1);
}
