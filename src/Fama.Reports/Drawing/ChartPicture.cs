using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Draws a chart.</summary>
internal sealed class ChartPicture(Chart chart) : IPicture
{
    private const float ArrowLength = 8;

    private readonly ChartLayout layout = new(chart);

    public SKSize Size => layout.Size;

    public float Zoom => layout.Zoom;

    public void Draw(ICanvas canvas)
    {
        foreach (var (i, line) in layout.Title.Index())
            canvas.Text(line, new SKPoint(Size.Width / 2, 10 + i * ChartLayout.TitleHeight), ChartLayout.TitleSize, Anchor.Middle);

        foreach (var (i, frame) in layout.Frames.Index())
        {
            var panel = chart.Panels[i];
            if (chart.TitleOf(i) is { Length: > 0 } title)
                Frame.DrawLabel(canvas, title, new SKPoint(frame.Box.MidX, frame.Box.Top - 5), frame.Box.Width + 14);
            frame.DrawGrid(canvas);
            frame.DrawAxes(canvas, chart.XLabelOf(i), chart.YLabelOf(i));
            canvas.Clipped(frame.Box, () => DrawLines(canvas, frame, panel));
            foreach (var curve in panel.Curves)
                DrawMarkers(canvas, frame, panel, curve);
        }

        if (chart.LegendPlace is not (LegendPlace.Below or LegendPlace.None))
            LegendBox.DrawInside(canvas, chart, layout.Frames[0].Box);
        layout.Footer.Draw(canvas, layout.FooterTop);
    }

    private static void DrawLines(ICanvas canvas, Frame frame, Panel panel)
    {
        foreach (var curve in panel.Curves)
        {
            foreach (var piece in panel.LinesOf(curve))
                canvas.Line([.. piece.Select(mark => frame.At(mark.X, mark.Y))], curve.Style.Pen());
            foreach (var limit in panel.LimitsOf(curve))
                canvas.Line([frame.At(limit.FromX, limit.FromY), frame.At(limit.X, limit.Y)], curve.Style.ToLimit.Pen());
            foreach (var mark in panel.MarkersOf(curve).Where(mark => mark.HasInterval))
                DrawInterval(canvas, frame.At(mark.X, mark.Low), frame.At(mark.X, mark.High), new Pen(curve.Style.Ink(), 0.45f));
        }
    }

    private static void DrawMarkers(ICanvas canvas, Frame frame, Panel panel, Curve curve)
    {
        foreach (var mark in panel.MarkersOf(curve))
            curve.Style.DrawMarker(canvas, frame.At(mark.X, mark.Y));
        foreach (var limit in panel.LimitsOf(curve))
        {
            var pen = new Pen(curve.Style.Ink(), 0.6f);
            var at = frame.At(limit.X, limit.Y);
            float down = limit.IsLower ? -1 : 1, room = limit.IsLower ? at.Y - frame.Box.Top : frame.Box.Bottom - at.Y;
            var tip = at + new SKPoint(0, down * Math.Min(ArrowLength, room + 2));
            canvas.Line([at, tip], pen);
            canvas.Line([tip + new SKPoint(-1.6f, -2.6f * down), tip, tip + new SKPoint(1.6f, -2.6f * down)], pen);
            curve.Style.DrawMarker(canvas, at);
        }
    }

    private static void DrawInterval(ICanvas canvas, SKPoint low, SKPoint high, Pen pen)
    {
        var cap = new SKPoint(1.3f, 0);
        canvas.Line([low, high], pen);
        canvas.Line([low - cap, low + cap], pen);
        canvas.Line([high - cap, high + cap], pen);
    }
}
