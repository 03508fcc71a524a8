namespace Fama.Cli.Plots;

/// <summary>What to plot. Whatever is left out is chosen from the results.</summary>
/// <param name="Y">A metric.</param>
internal sealed record PlotChoice(string Y)
{
    /// <summary>A column, or <c>spectral_efficiency</c>.</summary>
    public string? X { get; init; }

    /// <summary>The columns that make curves: the first sets colour and marker, the second the dashes.</summary>
    public IReadOnlyList<string>? Series { get; init; }

    /// <summary>The columns that make panels.</summary>
    public IReadOnlyList<string>? Panels { get; init; }
}

/// <summary>Turns results into a chart: one varying column runs along the axis, two make curves, and the rest make panels.</summary>
internal sealed class ChartBuilder
{
    public const string Efficiency = "spectral_efficiency";

    private const int MaxPanels = 12, MaxColours = 32;

    // A method keeps its colour and marker from plot to plot.
    private static readonly string[] Methods = ["ips", "ss", "cuma", "eps", "dps", "swap", "multistart", "geport"];

    private readonly ResultTable table;
    private readonly PlotChoice choice;
    private readonly List<ResultLine> rows;
    private readonly List<string> keys;
    private readonly List<string> varying;
    private readonly string x;

    private ChartBuilder(ResultTable table, PlotChoice choice)
    {
        (this.table, this.choice) = (table, choice);
        rows = [.. table.Rows.Where(row => row.Metric == choice.Y)];

        // An MCS fixes its modulation, which must not split its curve.
        bool coded = rows.All(row => row["mcs"].Length > 0);
        var naming = choice.Y is "max_users" or "multiplexing_gain" or Efficiency ? table.PointColumns : table.Columns;
        keys = [.. naming.Where(column => !(coded && column == "modulation"))];
        varying = [.. keys.Where(column => Values(column).Count > 1)];
        x = choice.X ?? ChooseX();
    }

    private string XColumn => x == Efficiency ? "mcs" : x;

    public static Chart Build(ResultTable table, PlotChoice choice) => new ChartBuilder(table, choice).Build();

    private Chart Build()
    {
        var free = varying.Except([XColumn, .. choice.Panels ?? [], .. choice.Series ?? []]).OrderBy(column => column != "method").ThenByDescending(column => Values(column).Count).ToList();
        List<string> series = [.. choice.Series ?? []];
        if (choice.Series is null && free.Count > 0)
            series = [free[0], .. free.Skip(1).Where(column => Values(column).Count <= Style.DashCount).OrderBy(column => column != "rf_chains").Take(1)];
        List<string> split = [.. choice.Panels ?? [], .. free.Except(series)];

        string colour = series.ElementAtOrDefault(0) ?? "", dash = series.ElementAtOrDefault(1) ?? "";
        List<string> colours = [.. Values(colour).Take(MaxColours)], dashes = [.. Values(dash).Take(Style.DashCount)];
        var styles = Styles(colours);

        var categories = x == Efficiency || IsNumeric(x) ? null : Values(x);
        var position = Position(categories);
        Curve ToCurve(IGrouping<(int Colour, int Dash), ResultLine> group)
        {
            // Categories have no order to draw a line along, so their marks stand side by side instead.
            int place = group.Key.Colour * dashes.Count + group.Key.Dash, places = colours.Count * dashes.Count;
            double shift = categories is null ? 0 : 0.6 * ((place + 0.5) / places - 0.5);
            int pattern = dash.Length > 0 ? group.Key.Dash : categories is null ? group.Key.Colour : -1;
            return new Curve(styles[group.Key.Colour] with { Dash = pattern }, [.. group.Select(row => new Mark(position(row) + shift, row.Value, row.Low, row.High)).OrderBy(mark => mark.X)]);
        }

        var groups = rows.GroupBy(row => string.Join(", ", split.Select(column => Labels.Value(column, row[column])))).ToList();
        var panels = groups.Take(MaxPanels).Select((group, i) => new Panel(
            groups.Count > 1 ? $"({(char)('a' + i)}) {group.Key}" : group.Key,
            [.. group.GroupBy(row => (Colour: colours.IndexOf(row[colour]), Dash: dashes.IndexOf(row[dash]))).Where(curve => curve.Key is ( >= 0, >= 0)).Select(ToCurve)]));

        IReadOnlyList<LegendEntry>[] legend =
        [
            colour.Length == 0 ? [] : [.. colours.Select((value, i) => new LegendEntry(Labels.Value(colour, value), styles[i] with { Dash = dash.Length > 0 || categories is not null ? -1 : i }))],
            dash.Length == 0 ? [] : [.. dashes.Select((value, i) => new LegendEntry(Labels.Value(dash, value), Style.Plain(i)))],
        ];
        bool cut = groups.Count > MaxPanels || Values(colour).Count > colours.Count || Values(dash).Count > dashes.Count;
        return new Chart(XAxis(categories), YAxis(), [.. panels], legend)
        {
            Note = $"{Settings()} {(cut ? "Some curves did not fit: choose them with fama plot --where." : "")}",
        };
    }

    private static List<Style> Styles(List<string> values)
    {
        int spare = values.Exists(Methods.Contains) ? Methods.Length : 0;
        return [.. values.Select(value => Style.Nth(Array.IndexOf(Methods, value) is >= 0 and var own ? own : spare++))];
    }

    private string ChooseX()
    {
        string[] preferred = ["rf_chains", "outage_db", "snr_db", "users", "mcs"];
        var candidates = varying.Except([.. choice.Series ?? [], .. choice.Panels ?? []]).ToList();
        string best = candidates.OrderByDescending(column => IsNumeric(column) && column != "seed")
            .ThenByDescending(column => Values(column).Count)
            .ThenByDescending(column => Array.IndexOf(preferred, column))
            .FirstOrDefault("method");
        return best == "mcs" && choice.Y != Efficiency && table.Metrics.Contains(Efficiency) ? Efficiency : best;
    }

    private Func<ResultLine, double> Position(List<string>? categories)
    {
        if (categories is not null)
            return row => categories.IndexOf(row[x]);
        if (x != Efficiency)
            return row => row.Number(x);

        string Point(ResultLine row) => string.Join('\n', keys.Where(column => column != "outage_db").Select(column => row[column]));
        var efficiency = table.Rows.Where(row => row.Metric == Efficiency).DistinctBy(Point).ToDictionary(Point, row => row.Value);
        return row => efficiency.GetValueOrDefault(Point(row), double.NaN);
    }

    private Axis XAxis(List<string>? categories)
    {
        if (categories is not null)
            return new Axis(Labels.Axis(x)) { Categories = [.. categories.Select(Labels.Name)] };

        // Values such as 10, 100, 1000 were meant for a logarithmic axis; 1, 2, 3 … 100 were not.
        double[] values = [.. Values(x).Select(ResultTable.Number).Where(double.IsFinite)];
        bool geometric = values.Length >= 3 && values[0] > 0 && values[^1] >= 30 * values[0] && values[^1] >= 1.4 * values[^2] && !x.EndsWith("_db", StringComparison.Ordinal);
        return new Axis(Labels.Axis(x), geometric);
    }

    private Axis YAxis() => new(Labels.Axis(choice.Y), Log: choice.Y is "ser" or "bler" or "outage" or "multiplications")
    {
        Min = choice.Y is "max_users" or "multiplexing_gain" ? 0 : null,
    };

    // What all the points share, so that the plot can be read alone.
    private string Settings()
    {
        string[] shared = [.. keys.Except([XColumn, .. varying]).Where(column => rows[0][column].Length > 0).Select(column => Labels.Value(column, rows[0][column]))];
        return shared.Length > 0 ? $"{string.Join(", ", shared)}." : "";
    }

    private bool IsNumeric(string column) =>
        rows.Any(row => row[column].Length > 0) && rows.All(row => row[column].Length == 0 || double.IsFinite(row.Number(column)));

    // Numbers ascending; names in the order of the file.
    private List<string> Values(string column) => [.. rows.Select(row => row[column]).Distinct().OrderBy(ResultTable.Number)];
}
