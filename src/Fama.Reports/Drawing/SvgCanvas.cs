using System.Globalization;
using System.Security;
using System.Text;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Writes SVG whose labels stay editable text and whose font is inside it. Skia's own SVG only names its fonts.</summary>
internal sealed class SvgCanvas : ICanvas
{
    private readonly StringBuilder body = new();
    private int clips;

    public static string Render(IPicture picture)
    {
        var canvas = new SvgCanvas();
        picture.Draw(canvas);
        string width = N(picture.Size.Width), height = N(picture.Size.Height);
        string font = Convert.ToBase64String(PlotFont.Bytes);
        return $$"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {{width}} {{height}}"
             width="{{N(picture.Size.Width * picture.Zoom)}}pt" height="{{N(picture.Size.Height * picture.Zoom)}}pt"
             font-family="'{{PlotFont.Family}}', Arial, Helvetica, sans-serif" stroke-linejoin="round" text-rendering="geometricPrecision">
            <style>@font-face{font-family:'{{PlotFont.Family}}';src:url(data:font/ttf;base64,{{font}})}</style>
            <rect width="{{width}}" height="{{height}}" fill="#ffffff"/>
            {{canvas.body}}</svg>

            """;
    }

    public void Line(ReadOnlySpan<SKPoint> points, Pen pen) =>
        Add($"""<polyline points="{Points(points)}" fill="none" {Stroke(pen)}/>""");

    public void Polygon(ReadOnlySpan<SKPoint> corners, SKColor fill, Pen outline) =>
        Add($"""<polygon points="{Points(corners)}" fill="{Colour(fill)}" {Stroke(outline)}/>""");

    public void Box(SKRect box, SKColor fill) => Add($"""<rect {Bounds(box)} fill="{Colour(fill)}" shape-rendering="crispEdges"/>""");

    public void Text(string text, SKPoint at, float size, Anchor anchor, bool upward)
    {
        string turn = upward ? $" transform=\"rotate(-90 {N(at.X)} {N(at.Y)})\"" : "";
        string side = anchor.ToString().ToLowerInvariant(), content = SecurityElement.Escape(PlotFont.Printable(text));
        Add($"""<text x="{N(at.X)}" y="{N(at.Y)}" font-size="{N(size)}" text-anchor="{side}"{turn}>{content}</text>""");
    }

    public void Clipped(SKRect box, Action draw)
    {
        string id = $"clip{N(++clips)}";
        Add($"""<clipPath id="{id}"><rect {Bounds(box)}/></clipPath><g clip-path="url(#{id})">""");
        draw();
        Add("</g>");
    }

    private void Add(string element) => body.Append(element).Append('\n');

    private static string N(float value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private static string Colour(SKColor colour) => colour.Alpha == 0 ? "none" : $"#{colour.Red:x2}{colour.Green:x2}{colour.Blue:x2}";

    private static string Bounds(SKRect box) =>
        $"x=\"{N(box.Left)}\" y=\"{N(box.Top)}\" width=\"{N(box.Width)}\" height=\"{N(box.Height)}\"";

    private static string Points(ReadOnlySpan<SKPoint> points) =>
        string.Join(' ', points.ToArray().Select(point => $"{N(point.X)},{N(point.Y)}"));

    private static string Stroke(Pen pen) =>
        $"stroke=\"{Colour(pen.Colour)}\" stroke-width=\"{N(pen.Width)}\""
        + (pen.Dash is null ? "" : $" stroke-dasharray=\"{string.Join(' ', pen.Dash.Select(N))}\"");
}
