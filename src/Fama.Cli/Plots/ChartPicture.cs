using Fama.Cli.Plots.Drawing;
using SkiaSharp;

namespace Fama.Cli.Plots;

/// <summary>Lays a chart out at the width of a journal's column (one panel) or page (several), and draws it.</summary>
internal sealed class ChartPicture : IPicture
{
    public const float ColumnWidth = 252, PageWidth = 516;

    private const float TitleSize = 8.5f, TitleHeight = 12;

    private readonly Chart chart;
    private readonly List<string> title;
    private readonly Footer footer;
    private readonly int columns;
    private readonly SKSize cell;

    public ChartPicture(Chart chart)
    {
        this.chart = chart;
        columns = chart.Panels.Count switch { 1 => 1, 2 or 4 => 2, _ => 3 };
        float width = columns == 1 ? ColumnWidth : PageWidth;
        cell = new SKSize(width / columns, columns == 3 ? 160 : 192);
        title = PlotFont.Wrap(chart.Title, TitleSize, width - 12);

        var marks = chart.Panels.SelectMany(panel => panel.Curves).SelectMany(curve => curve.Marks).ToList();
        string[] notes =
        [
            chart.Note,
            marks.Any(mark => !IsLimit(mark) && mark.High > mark.Low) ? "Bars: 95% intervals." : "",
            marks.Any(mark => IsLimit(mark) && mark.High > 0) ? "↓ None seen: upper limit." : "",
        ];
        footer = new Footer(chart.Legend, string.Join(' ', notes), width);
        Size = new SKSize(width, MathF.Ceiling(Top + cell.Height * ((chart.Panels.Count + columns - 1) / columns) + footer.Height));
    }

    public SKSize Size { get; }

    private float Top => title.Count * TitleHeight;

    public void Draw(ICanvas canvas)
    {
        for (int i = 0; i < title.Count; i++)
            canvas.Text(title[i], new SKPoint(Size.Width / 2, 10 + i * TitleHeight), TitleSize, Anchor.Middle);

        for (int i = 0; i < chart.Panels.Count; i++)
        {
            var panel = chart.Panels[i];
            var x = Scale.Fit(chart.X, panel.Curves.SelectMany(curve => curve.Marks).Select(mark => mark.X));
            var y = Scale.Fit(chart.Y, (chart.SharedY ? chart.Panels : [panel]).SelectMany(p => p.Curves).SelectMany(curve => curve.Marks).SelectMany(Heights));
            float left = i % columns * cell.Width, top = Top + i / columns * cell.Height;
            var frame = new Frame(new SKRect(left + Frame.Beside(y), top + (panel.Title.Length > 0 ? 15 : 7), left + cell.Width - 8, top + cell.Height - Frame.Below), x, y);
            if (panel.Title.Length > 0)
                canvas.Text(PlotFont.Fit(panel.Title, Frame.LabelSize, frame.Box.Width + 14), new SKPoint(frame.Box.MidX, top + 10), Frame.LabelSize, Anchor.Middle);

            frame.DrawGrid(canvas);
            frame.DrawAxes(canvas, chart.X.Label, chart.Y.Label);
            canvas.Clipped(frame.Box, () => DrawLines(canvas, frame, panel));
            foreach (var curve in panel.Curves)
                DrawMarkers(canvas, frame, curve);
        }
        footer.Draw(canvas, Size.Height - footer.Height);
    }

    // A logarithmic axis has no place for 0. All that is known there is the upper limit, and no line may run to it.
    private bool IsLimit(Mark mark) => chart.Y.Log && mark.Y <= 0;

    private double[] Heights(Mark mark) => IsLimit(mark) ? [mark.High, mark.High / 2] : chart.Y.Log ? [mark.Y, mark.High] : [mark.Low, mark.Y, mark.High];

    private void DrawLines(ICanvas canvas, Frame frame, Panel panel)
    {
        foreach (var curve in panel.Curves)
        {
            var run = new List<SKPoint>();
            foreach (var mark in curve.Marks.Append(new Mark(0, double.NaN, 0, 0)))
            {
                if (IsLimit(mark) || !double.IsFinite(mark.Y))
                {
                    if (run.Count > 1 && curve.Style.Dash >= 0)
                        canvas.Line([.. run], curve.Style.Pen);
                    run.Clear();
                    continue;
                }
                run.AddRange(double.IsNaN(mark.X) ? [frame.At(frame.X.Min, mark.Y), frame.At(frame.X.Max, mark.Y)] : [frame.At(mark.X, mark.Y)]);
                if (mark.High > mark.Low && mark.Y >= frame.Y.Min && mark.Y <= frame.Y.Max)
                    DrawInterval(canvas, Place(frame, mark.X, mark.Low), Place(frame, mark.X, mark.High), new Pen(curve.Style.Colour, 0.45f));
            }
        }
    }

    private void DrawMarkers(ICanvas canvas, Frame frame, Curve curve)
    {
        var inside = SKRect.Inflate(frame.Box, 0.5f, 0.5f);
        SKPoint? last = null;
        foreach (var mark in curve.Marks.Where(mark => double.IsFinite(mark.Y)))
        {
            var at = Place(frame, mark.X, IsLimit(mark) ? mark.High : mark.Y);
            if (!inside.Contains(at))
                continue;
            if (IsLimit(mark))
            {
                var pen = new Pen(curve.Style.Colour, 0.6f);
                var tip = at + new SKPoint(0, Math.Min(8, frame.Box.Bottom - at.Y + 2));
                canvas.Line([at, tip], pen);
                canvas.Line([tip + new SKPoint(-1.6f, -2.6f), tip, tip + new SKPoint(1.6f, -2.6f)], pen);
            }

            // Markers closer than this would hide the dashes that tell the curves apart.
            if (IsLimit(mark) || last is null || SKPoint.Distance(last.Value, at) >= (curve.Marks.Count > 16 ? 6 : 1) * Style.MarkerRadius)
            {
                curve.Style.DrawMarker(canvas, at);
                last = at;
            }
        }
    }

    private static SKPoint Place(Frame frame, double x, double y) => double.IsNaN(x) ? frame.At(frame.X.Min, y) + new SKPoint(8, 0) : frame.At(x, y);

    private static void DrawInterval(ICanvas canvas, SKPoint low, SKPoint high, Pen pen)
    {
        var cap = new SKPoint(1.3f, 0);
        canvas.Line([low, high], pen);
        canvas.Line([low - cap, low + cap], pen);
        canvas.Line([high - cap, high + cap], pen);
    }
}
