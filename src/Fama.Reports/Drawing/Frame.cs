using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Two scales laid on a box of the page, with their ticks and labels around it.</summary>
internal sealed record Frame(SKRect Box, Scale X, Scale Y)
{
    public const float LabelSize = 8;
    public const float TickSize = 7.5f;

    private const float ExponentSize = 5.6f;

    private static readonly Pen Edge = new(SKColors.Black, 0.6f);

    /// <summary>The room that ticks and label take to the left of the box.</summary>
    public static float Beside(Scale y, bool labelled = true) => (labelled ? 19 : 6) + y.Ticks.Select(Width).DefaultIfEmpty().Max();

    /// <summary>The room that ticks and label take under the box.</summary>
    public static float Below(bool labelled = true) => labelled ? 27 : 15;

    /// <summary>Writes a centred label. One that is wider than its room is set smaller, and is cut only if that is not enough.</summary>
    public static void DrawLabel(ICanvas canvas, string text, SKPoint at, float room, bool upward = false)
    {
        if (text.Length == 0)
            return;
        float size = LabelSize * Math.Clamp(0.999f * room / PlotFont.Width(text, LabelSize), 0.75f, 1);
        canvas.Text(PlotFont.Fit(text, size, room), at, size, Anchor.Middle, upward);
    }

    public SKPoint At(double x, double y) => new(Box.Left + Box.Width * X.Place(x), Box.Bottom - Box.Height * Y.Place(y));

    public void DrawGrid(ICanvas canvas)
    {
        foreach (bool major in (bool[])[false, true])
        {
            var pen = new Pen(major ? 0xffd6d6d6 : 0xffefefef, 0.35f);
            foreach (var tick in X.Ticks.Where(tick => tick.Label.Length > 0 == major))
                canvas.Line([At(tick.Value, Y.Min), At(tick.Value, Y.Max)], pen);
            foreach (var tick in Y.Ticks.Where(tick => tick.Label.Length > 0 == major))
                canvas.Line([At(X.Min, tick.Value), At(X.Max, tick.Value)], pen);
        }
    }

    public void DrawAxes(ICanvas canvas, string xLabel, string yLabel)
    {
        canvas.Polygon([At(X.Min, Y.Min), At(X.Max, Y.Min), At(X.Max, Y.Max), At(X.Min, Y.Max)], SKColors.Transparent, Edge);
        float room = Box.Width / Math.Max(1, X.Ticks.Count(tick => tick.Label.Length > 0)) - 2;

        // Numbers that would touch are thinned out. Names cannot be guessed from their neighbours, so they are cut instead.
        var labelled = X.Ticks.Where(tick => tick.Label.Length > 0).ToList();
        int stride = X.IsOfNames ? 1 : (int)MathF.Ceiling((labelled.Select(Width).DefaultIfEmpty().Max() + 2) / (room + 2));
        foreach (var tick in X.Ticks)
        {
            var at = At(tick.Value, Y.Min);
            canvas.Line([at, at + new SKPoint(0, tick.Label.Length > 0 ? 2.5f : 1.3f)], Edge);
            var fitted = X.IsOfNames ? tick with { Label = PlotFont.Fit(tick.Label, TickSize, Math.Max(room, 26)) } : tick;
            if (labelled.IndexOf(tick) % stride == 0)
                DrawTick(canvas, fitted, at + new SKPoint(-Width(fitted) / 2, 11));
        }
        foreach (var tick in Y.Ticks)
        {
            var at = At(X.Min, tick.Value);
            canvas.Line([at, at - new SKPoint(tick.Label.Length > 0 ? 2.5f : 1.3f, 0)], Edge);
            DrawTick(canvas, tick, at + new SKPoint(-4.5f - Width(tick), 2.6f));
        }
        DrawLabel(canvas, xLabel, new SKPoint(Box.MidX, Box.Bottom + 22), Box.Width + 16);
        DrawLabel(canvas, yLabel, new SKPoint(Box.Left - Beside(Y) + 10, Box.MidY), Box.Height + 14, upward: true);
    }

    private static float Width(Tick tick) => PlotFont.Width(tick.Label, TickSize) + PlotFont.Width(tick.Exponent, ExponentSize);

    private static void DrawTick(ICanvas canvas, Tick tick, SKPoint at)
    {
        if (tick.Label.Length > 0)
            canvas.Text(tick.Label, at, TickSize);
        if (tick.Exponent.Length > 0)
            canvas.Text(tick.Exponent, at + new SKPoint(PlotFont.Width(tick.Label, TickSize), -3), ExponentSize);
    }
}
