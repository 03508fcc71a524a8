using System.Text.Json;
using System.Text.Json.Nodes;
using Fama.Reports.Charts;

namespace Fama.Reports.Export;

/// <summary>
/// A chart as JSON, for a program that draws it with another library. Lengths are in points, and a number that is missing is null.
/// </summary>
internal static class ChartJson
{
    public static string Write(Chart chart) => new JsonObject
    {
        ["title"] = chart.Title,
        ["note"] = chart.Note,
        ["rows"] = chart.Rows,
        ["columns"] = chart.Columns,
        ["width"] = chart.Width,
        ["height"] = chart.Size?.Height ?? chart.Rows * chart.RowHeight,
        ["height_is_fixed"] = chart.Size is not null,
        ["font_size"] = chart.FontSize,
        ["legend_place"] = Name(chart.LegendPlace),
        ["legend"] = Each(chart.Legend.SelectMany(group => group), entry => new() { ["label"] = entry.Label, ["style"] = Of(entry.Style) }),
        ["panels"] = Each(chart.Panels.Index(), panel => new()
        {
            ["title"] = chart.TitleOf(panel.Index),
            ["x"] = Of(panel.Item.X.Scale, chart.XLabelOf(panel.Index)),
            ["y"] = Of(panel.Item.Y.Scale, chart.YLabelOf(panel.Index)),
            ["curves"] = Each(panel.Item.Curves, curve => Of(panel.Item, curve)),
        }),
    }.ToJsonString();

    private static JsonObject Of(Scale axis, string label) => new()
    {
        ["label"] = label,
        ["log"] = axis.Log,
        ["min"] = axis.Min,
        ["max"] = axis.Max,
        ["ticks"] = Each(
            axis.Ticks.Where(tick => tick.Label.Length > 0),
            tick => new() { ["value"] = tick.Value, ["label"] = tick.Label, ["exponent"] = tick.Exponent }),
    };

    private static JsonObject Of(Panel panel, Curve curve)
    {
        // A null breaks the line, as NaN does in Matplotlib.
        var gap = new Mark(double.NaN, double.NaN, double.NaN, double.NaN);
        var line = panel.LinesOf(curve).SelectMany(piece => piece.Prepend(gap)).Skip(1).ToList();
        var markers = panel.MarkersOf(curve).ToList();
        return new()
        {
            ["label"] = curve.Label,
            ["style"] = Of(curve.Style),
            ["line"] = new JsonObject { ["x"] = Numbers(line, mark => mark.X), ["y"] = Numbers(line, mark => mark.Y) },
            ["markers"] = new JsonObject
            {
                ["x"] = Numbers(markers, mark => mark.X),
                ["y"] = Numbers(markers, mark => mark.Y),
                ["low"] = Numbers(markers, mark => mark.HasInterval ? mark.Low : double.NaN),
                ["high"] = Numbers(markers, mark => mark.HasInterval ? mark.High : double.NaN),
            },
            ["upper_limits"] = Each(panel.LimitsOf(curve).Where(limit => !limit.IsLower), Of),
            ["lower_limits"] = Each(panel.LimitsOf(curve).Where(limit => limit.IsLower), Of),
        };
    }

    private static JsonObject Of(Limit limit) =>
        new() { ["x"] = limit.X, ["y"] = limit.Y, ["from_x"] = limit.FromX, ["from_y"] = limit.FromY };

    private static JsonObject Of(Style style) => new()
    {
        ["colour"] = $"#{style.Colour:x6}",
        ["marker"] = Name(style.Marker),
        ["filled"] = style.Filled,
        ["line_width"] = style.Dash == Dash.None ? 0 : style.Width,
        ["dashes"] = Numbers(style.Pattern ?? [], length => Math.Round(length, 2)),
    };

    private static JsonArray Each<T>(IEnumerable<T> items, Func<T, JsonObject> members) => new([.. items.Select(members)]);

    private static JsonArray Numbers<T>(IEnumerable<T> items, Func<T, double> number) =>
        new([.. items.Select(number).Select(value => double.IsFinite(value) ? JsonValue.Create(value) : null)]);

    private static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
