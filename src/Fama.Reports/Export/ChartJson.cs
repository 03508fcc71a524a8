using System.Text;
using System.Text.Json;
using Fama.Reports.Charts;

namespace Fama.Reports.Export;

/// <summary>
/// A chart as JSON, for a program that draws it with another library. It uses neither SkiaSharp nor reflection, so it works under
/// native AOT. Lengths are in points, and a number that is missing is null.
/// </summary>
internal sealed class ChartJson(Utf8JsonWriter json)
{
    public static string Write(Chart chart)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
            new ChartJson(writer).WriteChart(chart);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private void WriteChart(Chart chart)
    {
        json.WriteStartObject();
        json.WriteString("title", chart.Title);
        json.WriteString("note", chart.Note);
        json.WriteNumber("rows", chart.Rows);
        json.WriteNumber("columns", chart.Columns);
        json.WriteNumber("width", chart.Width);
        json.WriteNumber("height", chart.Size?.Height ?? chart.Rows * chart.RowHeight);
        json.WriteBoolean("height_is_fixed", chart.Size is not null);
        json.WriteNumber("font_size", chart.FontSize);
        json.WriteString("legend_place", Name(chart.LegendPlace));
        WriteObjects("legend", chart.Legend.SelectMany(group => group), entry =>
        {
            json.WriteString("label", entry.Label);
            WriteStyle(entry.Style);
        });
        WriteObjects("panels", chart.Panels.Index(), panel =>
        {
            json.WriteString("title", chart.TitleOf(panel.Index));
            WriteAxis("x", panel.Item.X, chart.XLabelOf(panel.Index));
            WriteAxis("y", panel.Item.Y, chart.YLabelOf(panel.Index));
            WriteObjects("curves", panel.Item.Curves, curve => WriteCurve(panel.Item, curve));
        });
        json.WriteEndObject();
    }

    private void WriteAxis(string name, Axis axis, string label)
    {
        json.WriteStartObject(name);
        json.WriteString("label", label);
        json.WriteBoolean("log", axis.Scale.Log);
        json.WriteNumber("min", axis.Scale.Min);
        json.WriteNumber("max", axis.Scale.Max);
        WriteObjects("ticks", axis.Scale.Ticks.Where(tick => tick.Label.Length > 0), tick =>
        {
            json.WriteNumber("value", tick.Value);
            json.WriteString("label", tick.Label);
            json.WriteString("exponent", tick.Exponent);
        });
        json.WriteEndObject();
    }

    private void WriteCurve(Panel panel, Curve curve)
    {
        json.WriteString("label", curve.Label);
        WriteStyle(curve.Style);

        // A null breaks the line, as NaN does in Matplotlib.
        var gap = new Mark(double.NaN, double.NaN, double.NaN, double.NaN);
        var line = panel.LinesOf(curve).SelectMany(piece => piece.Prepend(gap)).Skip(1).ToList();
        json.WriteStartObject("line");
        WriteNumbers("x", line.Select(mark => mark.X));
        WriteNumbers("y", line.Select(mark => mark.Y));
        json.WriteEndObject();

        var markers = panel.MarkersOf(curve).ToList();
        json.WriteStartObject("markers");
        WriteNumbers("x", markers.Select(mark => mark.X));
        WriteNumbers("y", markers.Select(mark => mark.Y));
        WriteNumbers("low", markers.Select(mark => mark.HasInterval ? mark.Low : double.NaN));
        WriteNumbers("high", markers.Select(mark => mark.HasInterval ? mark.High : double.NaN));
        json.WriteEndObject();

        WriteObjects("upper_limits", panel.LimitsOf(curve).Where(limit => !limit.IsLower), WriteLimit);
        WriteObjects("lower_limits", panel.LimitsOf(curve).Where(limit => limit.IsLower), WriteLimit);
    }

    private void WriteLimit(Limit limit)
    {
        json.WriteNumber("x", limit.X);
        json.WriteNumber("y", limit.Y);
        json.WriteNumber("from_x", limit.FromX);
        json.WriteNumber("from_y", limit.FromY);
    }

    private void WriteStyle(Style style)
    {
        json.WriteStartObject("style");
        json.WriteString("colour", $"#{style.Colour:x6}");
        json.WriteString("marker", Name(style.Marker));
        json.WriteBoolean("filled", style.Filled);
        json.WriteNumber("line_width", style.Dash == Dash.None ? 0 : style.Width);
        WriteNumbers("dashes", (style.Pattern ?? []).Select(length => Math.Round(length, 2)));
        json.WriteEndObject();
    }

    private void WriteObjects<T>(string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void WriteNumbers(string name, IEnumerable<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (double number in numbers)
        {
            if (double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }
        json.WriteEndArray();
    }

    private static string Name<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
