using Fama.Simulation;
using Fama.Simulation.Measuring;
using Fama.Simulation.Text;

namespace Fama.Reports.Charts;

/// <summary>Turns results into a chart: one varying column runs along the axis, one or two make curves, and the rest make panels.</summary>
internal sealed class ChartBuilder
{
    private const double PointsPerInch = 72;

    private readonly Pivot pivot;
    private readonly PlotOptions options;
    private readonly Arrangement parts;
    private readonly AxisFitter axes;
    private readonly LegendWords words;
    private readonly CurveStyles styles;
    private readonly List<ResultRow> theory;

    private ChartBuilder(Results results, string metric, PlotOptions asked, LegendWords words)
    {
        options = OptionChecks.Resolve(asked, results, metric);
        pivot = new Pivot(results, metric, [.. options.Named().Select(Arrangement.ColumnOf)]);
        parts = Arrangement.Choose(pivot, options);
        axes = new AxisFitter(pivot, parts, options);
        this.words = words;
        styles = new CurveStyles(pivot, parts, words, lines: axes.Categories is null);
        string[] theories = [.. MetricsOf(results).Where(name => Declared.Metric(name).TheoryOf?.Name == metric)];
        theory = [.. theories.SelectMany(name => new Pivot(results, name, options.Named()).Rows).Where(row => !double.IsNaN(row.Value))];
    }

    /// <summary>The chart of the metric that the options name, or else of the most telling one.</summary>
    public static Chart Build(Results results, PlotOptions options) => BuildAll(results, options, most: 1)[0];

    /// <summary>The chart of the metric that the options name, or else one for each main metric.</summary>
    public static List<Chart> BuildAll(Results results, PlotOptions options, int most = int.MaxValue)
    {
        results = options.Where.Aggregate(results, OptionChecks.Filter);
        if (results.Rows.Count == 0)
            throw new InputException("the results hold nothing to plot yet. Let their run go on.");

        var words = new LegendWords(options.Legend);
        var metrics = options.Y is null ? PlottedUnasked(results) : [Spelling.Choose(options.Y, MetricsOf(results), "metric")];
        List<Chart> charts = [.. metrics.Take(most).Select(metric => new ChartBuilder(results, metric, options, words).Build())];
        words.CheckAllUsed();
        return charts;
    }

    /// <summary>The main metrics among some, but for closed forms, which go into their metric's plot.</summary>
    public static IEnumerable<Metric> Plottable(List<Metric> present) =>
        Pivot.MainMetrics(present).Where(metric => metric.TheoryOf is null || !present.Contains(metric.TheoryOf));

    private static List<string> MetricsOf(Results results) => [.. results.Rows.Select(row => row.Metric).Distinct()];

    // An SINR that the sweep leaves unchanged is one point, and gets no plot.
    private static IEnumerable<string> PlottedUnasked(Results results) => Plottable(Pivot.Telling(results))
        .Where((metric, place) => place == 0 || new Pivot(results, metric.Name, []) is not { Repeats: true, Rows.Count: 1 })
        .Select(metric => metric.Name)
        .DefaultIfEmpty(results.Rows[0].Metric);

    private Chart Build()
    {
        var heads = parts.PanelHeads(pivot);
        bool cut = styles.LeavesOut || heads.Count > Arrangement.MaxPanels;
        heads = [.. heads.Take(Arrangement.MaxPanels)];
        var curves = heads.ConvertAll(Curves);

        // Panels that share the value of their first column form a row of the grid.
        string firstColumn = parts.Panels.ElementAtOrDefault(0) ?? "";
        int[] rowLengths = [.. heads.CountBy(head => head.Cell(firstColumn)).Select(row => row.Value).Distinct()];
        bool InOneRow(int a, int b) => heads[a].Cell(firstColumn) == heads[b].Cell(firstColumn);
        List<Curve> Beside(int panel, Sharing sharing) =>
        [
            .. curves.Where((_, i) => sharing == Sharing.All || (sharing == Sharing.Row ? InOneRow(i, panel) : i == panel))
                .SelectMany(others => others),
        ];

        // A row gets a horizontal axis of its own only if it would leave much of the common one empty.
        Axis common = axes.Horizontal(Beside(0, Sharing.All));
        bool Fills(Axis own) => parts.Panels.Count < 2 || common.Scale.Place(own.Scale.Max) - common.Scale.Place(own.Scale.Min) > 0.75;
        var panels = heads.Select((head, i) => new Panel(
            TitleOf(head),
            axes.Horizontal(Beside(i, Sharing.Row)) is var own && Fills(own) ? common : own,
            axes.Vertical(Beside(i, options.SharedY)),
            options.Intervals ? curves[i] : curves[i].ConvertAll(WithoutIntervals))).ToList();

        string title = pivot.Results.Complete ? options.Title : $"{options.Title} ({Labels.Partial})".Trim();
        string[] cutNote = cut ? ["Some curves did not fit: choose them with fama plot --where."] : [];
        string[] cautions = [.. pivot.Results.Outdated, .. cutNote];
        return new Chart(panels, Legend(heads))
        {
            Title = title,
            Note = string.Join(' ', [.. options.Footer ? SmallPrint(panels) : [], .. Undrawn(panels), .. cautions]),
            Cautions = pivot.Results.Complete ? cautions : [$"{Labels.Partial}.", .. cautions],
            Columns = rowLengths is [>= 2 and <= 4 and var length] ? length : Chart.ColumnsFor(panels.Count),
            LegendPlace = options.LegendPlace,
            Size = options.Size is var (width, height) ? (width * PointsPerInch, height * PointsPerInch) : null,
            FontSize = options.FontSize,
        };
    }

    private string TitleOf(ResultRow head) => string.Join(", ", parts.Panels
        .Where(column => head.Cell(column).Length > 0 || parts.Panels.Count == 1)
        .Select(column => words.For(column, head.Cell(column))));

    private List<Curve> Curves(ResultRow head)
    {
        var curves = new List<Curve>();
        var closedForms = parts.Join(theory, head).ToLookup(styles.PlaceOf);
        foreach (var rows in parts.Join(pivot.Rows, head).GroupBy(styles.PlaceOf).Where(rows => rows.Key >= 0).OrderBy(rows => rows.Key))
        {
            var style = styles.StyleAt(rows.Key);
            string label = styles.LabelOf(rows.First());
            double shift = axes.Categories is null ? 0 : 0.6 * ((rows.Key + 0.5) / styles.Count - 0.5);
            var marks = Marks(rows);
            if (closedForms[rows.Key].Any())
            {
                // One value makes no line, so there a closed form is a solid marker.
                var exact = Marks(closedForms[rows.Key]);
                bool lone = style.Dash == Dash.None || exact is [{ X: not double.NaN }];
                var line = lone ? style with { Filled = true } : style with { Marker = Marker.None };
                curves.Add(new Curve(Joined(label, words.For("closed form")), line, exact) { Shift = shift, IsFormula = true });
            }
            curves.Add(new Curve(label, theory.Count > 0 ? CurveStyles.BesideTheory(style, closedForms[rows.Key].Any()) : style, marks)
            {
                Shift = shift,
                IsFormula = !rows.Any(pivot.IsSimulated),
                Limits = axes.Limits(marks),
            });
        }
        return curves.ConvertAll(curve => LogAxis.WithoutMisleadingLimits(curve, curves));
    }

    private List<Mark> Marks(IEnumerable<ResultRow> rows) => [.. rows.Select(MarkOf).OrderBy(mark => mark.X)];

    private Mark MarkOf(ResultRow row) => pivot.IsAtLeast(row)
        ? new Mark(axes.Position(row), row.Low, row.Low, double.NaN) { IsAtLeast = true }
        : new Mark(axes.Position(row), row.Value, row.Low, row.High);

    private static string Joined(string first, string second) => first.Length == 0 ? second : $"{first}, {second}";

    private static Curve WithoutIntervals(Curve curve) =>
        curve with { Marks = [.. curve.Marks.Select(mark => mark with { Low = double.NaN, High = double.NaN })] };

    private List<IReadOnlyList<LegendEntry>> Legend(List<ResultRow> heads)
    {
        var legend = styles.Legend(heads.SelectMany(head => parts.Join(pivot.Rows, head)));
        if (theory.Count > 0)
        {
            var simulated = Style.Plain with { Marker = Marker.Circle, Dash = Dash.None };
            var exact = axes.Categories is null ? Style.Plain : simulated with { Filled = true };
            legend.Add([new(words.For("simulated"), simulated), new(words.For("closed form"), exact)]);
        }
        return legend;
    }

    // What is missing is said even where the user wants no small print.
    private static IEnumerable<string> Undrawn(List<Panel> panels) =>
        from curve in panels.SelectMany(panel => panel.Curves)
        from mark in curve.Marks
        where !double.IsFinite(mark.Y) && !curve.Limits.Any(limit => limit.X.Equals(mark.X))
        group mark by double.IsNaN(mark.Y) ? "with no value" : mark.Y < 0 ? "at minus infinity" : "at infinity" into kind
        select $"Not drawn: {Plural.Of(kind.Count(), "point")} {kind.Key}.";

    private IEnumerable<string> SmallPrint(List<Panel> panels)
    {
        bool Any(Func<Panel, Curve, bool> holds) => panels.Exists(panel => panel.Curves.Any(curve => holds(panel, curve)));
        bool HasArrow(bool lower) => Any((panel, curve) => panel.LimitsOf(curve).Any(limit => limit.IsLower == lower));
        var setUp = Labels.SetUp(pivot.Results, pivot.Rows, [parts.XColumn, parts.Colour, parts.Dash, .. parts.Panels, .. pivot.Idle]);
        bool thin = theory.Count > 0 && Any((_, curve) => !curve.IsFormula && curve.Style.Dash != Dash.None);
        int open = pivot.Rows.Count(row => pivot.IsSimulated(row) && MarkOf(row) is { IsAtLeast: false } mark
            && double.IsFinite(mark.Y) && (double.IsNaN(mark.Low) || double.IsNaN(mark.High)));
        string[] smallPrint =
        [
            setUp.Count > 0 ? $"{Labels.Capitalized(string.Join(", ", setUp))}." : "",
            Any((panel, curve) => panel.MarkersOf(curve).Any(mark => mark.HasInterval)) ? "Bars: 95% intervals." : "",
            HasArrow(lower: false) ? "Arrows: upper limits, where few or no errors were seen." : "",
            HasArrow(lower: true) ? "Arrows: at least this, since no more users could be tried." : "",
            open > 0 && options.Intervals ? $"No interval is known for {Plural.Of(open, "point")}." : "",
            thin ? "Thin lines only join simulated points." : "",
        ];
        return smallPrint.Where(sentence => sentence.Length > 0);
    }
}
