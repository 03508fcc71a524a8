using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Draws a legend's entries, and a whole legend in a corner of a panel.</summary>
internal static class LegendBox
{
    public const float RowHeight = 10.5f;

    /// <summary>The room for an entry's line and marker.</summary>
    public const float Sample = 21;

    private const float Margin = 4, Padding = 3;

    public static float Width(LegendEntry entry) => Sample + PlotFont.Width(entry.Label, Frame.TickSize);

    public static LegendEntry Fit(LegendEntry entry, float width) =>
        entry with { Label = PlotFont.Fit(entry.Label, Frame.TickSize, width - Sample) };

    /// <summary>Draws an entry from the middle of its left edge.</summary>
    public static void DrawEntry(ICanvas canvas, LegendEntry entry, SKPoint at)
    {
        if (entry.Style.Dash != Dash.None)
            canvas.Line([at, at + new SKPoint(Sample - 3, 0)], entry.Style.Pen());
        entry.Style.DrawMarker(canvas, at + new SKPoint((Sample - 3) / 2, 0));
        canvas.Text(entry.Label, at + new SKPoint(Sample, 2.6f), Frame.TickSize);
    }

    public static void DrawInside(ICanvas canvas, Chart chart, SKRect panel)
    {
        var entries = chart.Legend.SelectMany(group => group).Select(entry => Fit(entry, panel.Width - 2 * (Margin + Padding))).ToList();
        if (entries.Count == 0)
            return;
        var size = new SKSize(entries.Max(Width) + 2 * Padding, entries.Count * RowHeight + Padding);
        if (size.Height > panel.Height - 2 * Margin)
            throw new InputException(
                $"the legend is taller than its panel. Give {PlotTerms.Place.Set("below")}, or a larger {PlotTerms.Size}.");

        bool atLeft = chart.LegendPlace is LegendPlace.TopLeft or LegendPlace.BottomLeft;
        bool atTop = chart.LegendPlace is LegendPlace.TopLeft or LegendPlace.TopRight;
        float left = atLeft ? panel.Left + Margin : panel.Right - Margin - size.Width;
        float top = atTop ? panel.Top + Margin : panel.Bottom - Margin - size.Height;
        float right = left + size.Width, bottom = top + size.Height;
        canvas.Polygon([new(left, top), new(right, top), new(right, bottom), new(left, bottom)], SKColors.White, new Pen(0xff999999, 0.4f));
        foreach (var (row, entry) in entries.Index())
            DrawEntry(canvas, entry, new SKPoint(left + Padding, top + Padding / 2 + (row + 0.5f) * RowHeight));
    }
}
