using Fama.Simulation;
using Fama.Simulation.Scenarios;

namespace Fama.Reports.Charts;

/// <summary>The style and the name of each curve of a plot, and the legend that explains them.</summary>
internal sealed class CurveStyles
{
    private const int MaxColours = 32;
    private const float ThinLine = 0.35f;

    private readonly Arrangement parts;
    private readonly LegendWords words;
    private readonly List<string> colours, dashes;
    private readonly List<Style> styles;
    private readonly bool lines;

    /// <param name="pivot">The rows.</param>
    /// <param name="parts">The columns that set colours and dashes.</param>
    /// <param name="words">The names of their values.</param>
    /// <param name="lines">Whether lines join the points. Categories have no order to draw a line along.</param>
    public CurveStyles(Pivot pivot, Arrangement parts, LegendWords words, bool lines)
    {
        (this.parts, this.words, this.lines) = (parts, words, lines);
        colours = [.. pivot.Values(parts.Colour).Take(MaxColours)];
        dashes = [.. pivot.Values(parts.Dash).Take(Style.DashCount)];
        LeavesOut = pivot.Values(parts.Colour).Count > colours.Count || pivot.Values(parts.Dash).Count > dashes.Count;

        // Where each colour has a method of its own, it takes that method's style.
        var groups = colours.ConvertAll(value => pivot.Rows.Where(row => row.Cell(parts.Colour) == value).ToList());
        var methods = groups.SelectMany(rows => rows.Select(row => row.Cell(Keys.Method.Column)).Distinct()).ToList();
        bool byMethod = methods.Count == colours.Count && methods.Distinct().Count() == colours.Count && !methods.Contains("");
        styles = byMethod ? Style.OfMethods(methods) : [.. colours.Select((_, i) => Style.Nth(i))];

        // Beside simulated curves, one that comes from a formula is a grey line without markers.
        int[] formulas = [.. groups.Index().Where(group => group.Item.TrueForAll(row => row.Trials == 0)).Select(group => group.Index)];
        if (lines && parts.Dash.Length == 0 && formulas.Length < colours.Count)
        {
            foreach (var (n, colour) in formulas.Index())
                styles[colour] = Style.Plain with { Dash = Style.NthDash(n + 1) };
        }
    }

    /// <summary>Whether there are more curves than styles.</summary>
    public bool LeavesOut { get; }

    /// <summary>The number of pairs of colour and dashes.</summary>
    public int Count => colours.Count * dashes.Count;

    /// <summary>The place of a row's curve in the legend's order, or -1 if it is left out.</summary>
    public int PlaceOf(ResultRow row) =>
        (colours.IndexOf(row.Cell(parts.Colour)), dashes.IndexOf(row.Cell(parts.Dash))) is ( >= 0 and var colour, >= 0 and var dash)
            ? colour * dashes.Count + dash
            : -1;

    public Style StyleAt(int place)
    {
        var style = styles[place / dashes.Count];

        // Without lines, what dashes would say falls to the markers' shapes.
        if (!lines)
            return style with { Dash = Dash.None, Marker = parts.Dash.Length == 0 ? style.Marker : Style.Nth(place % dashes.Count).Marker };
        return parts.Dash.Length == 0 ? style : style with { Dash = Style.NthDash(place % dashes.Count) };
    }

    /// <summary>A simulated curve in a plot with closed forms: only its markers if it has one, and else a thin line too.</summary>
    public static Style BesideTheory(Style style, bool hasOwn) =>
        hasOwn ? style with { Dash = Dash.None } : style with { Width = ThinLine };

    public string LabelOf(ResultRow row)
    {
        string[] columns = [.. ((string[])[parts.Colour, parts.Dash]).Where(column => column.Length > 0)];
        var applying = columns.Where(column => row.Cell(column).Length > 0).DefaultIfEmpty(columns.FirstOrDefault(""));
        return columns.Length == 0 ? "" : string.Join(", ", applying.Select(column => words.For(column, row.Cell(column))));
    }

    /// <summary>The colours, then the dashes. A few curves are listed one by one instead.</summary>
    public List<IReadOnlyList<LegendEntry>> Legend(IEnumerable<ResultRow> rows)
    {
        if (parts.Colour.Length == 0)
            return [];
        var curves = rows.Where(row => PlaceOf(row) >= 0).DistinctBy(PlaceOf).OrderBy(PlaceOf).ToList();
        if (parts.Dash.Length == 0 || !lines || curves.Count <= colours.Count + dashes.Count)
            return [[.. curves.Select(row => new LegendEntry(LabelOf(row), StyleAt(PlaceOf(row))))]];
        return
        [
            [.. colours.Select((value, i) => new LegendEntry(words.For(parts.Colour, value), styles[i] with { Dash = Dash.None }))],
            [.. dashes.Select((value, i) => new LegendEntry(words.For(parts.Dash, value), Style.Plain with { Dash = Style.NthDash(i) }))],
        ];
    }
}
