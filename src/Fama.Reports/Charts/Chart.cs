namespace Fama.Reports.Charts;

/// <summary>A value at <paramref name="X"/>, with its 95% interval. A limit that is not known, or not wanted, is NaN.</summary>
internal readonly record struct Mark(double X, double Y, double Low, double High)
{
    /// <summary>Whether the value is known only to be Y or more. It is then drawn as an arrow, and no line runs through it.</summary>
    public bool IsAtLeast { get; init; }

    public bool HasInterval => High > Low;
}

/// <summary>
/// A point of which only a limit is known: the upper one where no event was seen, or the lower one where a search ran out of users.
/// It is drawn there as an arrow, with a dotted line from a neighbour on its curve.
/// </summary>
internal readonly record struct Limit(double X, double Y, double FromX, double FromY, bool IsLower = false);

/// <summary>One curve. A single mark whose X is NaN holds for every X, and is drawn as a level line.</summary>
internal sealed record Curve(string Label, Style Style, IReadOnlyList<Mark> Marks)
{
    /// <summary>The marks that are drawn as arrows.</summary>
    public IReadOnlyList<Limit> Limits { get; init; } = [];

    /// <summary>What is added to each X on an axis of categories, so that the curves' marks stand side by side.</summary>
    public double Shift { get; init; }

    /// <summary>Whether its values were computed, not simulated.</summary>
    public bool IsFormula { get; init; }
}

/// <summary>What an axis shows. With <see cref="Categories"/>, its values are their indices.</summary>
/// <param name="Name">The column or the metric.</param>
/// <param name="Label">The words beside it.</param>
/// <param name="Scale">Its ends and ticks.</param>
internal sealed record Axis(string Name, string Label, Scale Scale)
{
    public IReadOnlyList<string>? Categories { get; init; }
}

/// <summary>One pair of axes.</summary>
internal sealed record Panel(string Title, Axis X, Axis Y, IReadOnlyList<Curve> Curves)
{
    private const int MostMarkers = 30;

    /// <summary>The unbroken pieces of a curve's line. A logarithmic axis has no place for 0, and no line may run there.</summary>
    public IEnumerable<List<Mark>> LinesOf(Curve curve)
    {
        if (curve.Style.Dash == Dash.None)
            return [];
        var pieces = new List<List<Mark>> { new() };
        foreach (var mark in curve.Marks)
        {
            if (!HasPlace(mark))
                pieces.Add([]);
            else if (double.IsNaN(mark.X))
                pieces.AddRange([mark with { X = X.Scale.Min }, mark with { X = X.Scale.Max }], []);
            else
                pieces[^1].Add(mark);
        }
        return pieces.Where(piece => piece.Count > 1);
    }

    /// <summary>The marks that get a marker and an interval, where they are drawn. Those of a dense curve are thinned out.</summary>
    public IEnumerable<Mark> MarkersOf(Curve curve)
    {
        var placed = curve.Marks.Where(HasPlace).Select(mark => mark with { X = Place(mark.X, curve) });
        var inside = placed.Where(mark => X.Scale.Holds(mark.X) && Y.Scale.Holds(mark.Y)).ToList();
        int stride = inside.Count <= MostMarkers ? 1 : 2 * inside.Count / MostMarkers;
        return inside.Where((_, i) => curve.Style.Marker != Marker.None && i % stride == 0);
    }

    /// <summary>The limits within the axes, where they are drawn.</summary>
    public IEnumerable<Limit> LimitsOf(Curve curve) => curve.Limits
        .Select(limit => limit with { X = Place(limit.X, curve), FromX = Place(limit.FromX, curve) })
        .Where(limit => X.Scale.Holds(limit.X) && Y.Scale.Holds(limit.Y));

    private bool HasPlace(Mark mark) => double.IsFinite(mark.Y) && !mark.IsAtLeast && (mark.Y > 0 || !Y.Scale.Log);

    // A level line has its marker near the left edge.
    private double Place(double x, Curve curve) => double.IsNaN(x) ? X.Scale.At(0.05) : x + curve.Shift;
}

/// <summary>A style and what it stands for.</summary>
internal sealed record LegendEntry(string Label, Style Style);

/// <summary>
/// A plot with every choice made, and nothing of how it is drawn: panels in a grid, and a legend whose groups each start a row.
/// The pictures, pgfplots, CSV and Python's Matplotlib figure all come from it.
/// </summary>
internal sealed record Chart(IReadOnlyList<Panel> Panels, IReadOnlyList<IReadOnlyList<LegendEntry>> Legend)
{
    /// <summary>The widths of an IEEE column and page, in points.</summary>
    public const double ColumnWidth = 252, PageWidth = 516;

    public const double UsualFontSize = 8;

    public string Metric => Panels[0].Y.Name;

    public string Title { get; init; } = "";

    /// <summary>Small print under the legend.</summary>
    public string Note { get; init; } = "";

    /// <summary>What the title or the small print says, and a table of the curves must say too: that something is amiss.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>The panels in a row of the grid.</summary>
    public int Columns { get; init; } = ColumnsFor(Panels.Count);

    public int Rows => (Panels.Count + Columns - 1) / Columns;

    public LegendPlace LegendPlace { get; init; }

    /// <summary>The size that the user asked for, in points.</summary>
    public (double Width, double Height)? Size { get; init; }

    public double FontSize { get; init; } = UsualFontSize;

    public double Width => Size?.Width ?? (Columns == 1 ? ColumnWidth : PageWidth);

    /// <summary>The height of a row of panels with its labels, in points, unless <see cref="Size"/> decides it.</summary>
    public double RowHeight => Rows > 2 ? 135 : Columns > 2 ? 160 : 192;

    public static int ColumnsFor(int panels) => panels switch { 1 => 1, 2 or 4 => 2, _ => 3 };

    /// <summary>One chart with the panels of several, which may differ in their axes. Its other settings are the first one's.</summary>
    public static Chart Beside(IReadOnlyList<Chart> charts)
    {
        if (charts is [var only])
            return only;
        List<Panel> panels = [.. charts.SelectMany(chart => chart.Panels)];
        var groups = charts.SelectMany(chart => chart.Legend.Index()).GroupBy(group => group.Index, group => group.Item);
        IReadOnlyList<LegendEntry>[] legend = [.. groups.Select(same => same.SelectMany(group => group).Distinct().ToList())];
        return charts[0] with { Panels = panels, Legend = legend, Columns = ColumnsFor(panels.Count) };
    }

    /// <summary>A panel's title, after its letter if there are several.</summary>
    public string TitleOf(int panel) => Panels.Count > 1 ? $"({(char)('a' + panel)}) {Panels[panel].Title}".TrimEnd() : Panels[0].Title;

    /// <summary>The label of a panel's horizontal axis, or nothing if the panel under it has the same.</summary>
    public string XLabelOf(int panel) =>
        Panels.ElementAtOrDefault(panel + Columns)?.X.Label == Panels[panel].X.Label ? "" : Panels[panel].X.Label;

    /// <summary>The label of a panel's vertical axis, or nothing if the panel to its left has the same.</summary>
    public string YLabelOf(int panel) =>
        panel % Columns > 0 && Panels[panel - 1].Y.Label == Panels[panel].Y.Label ? "" : Panels[panel].Y.Label;
}
