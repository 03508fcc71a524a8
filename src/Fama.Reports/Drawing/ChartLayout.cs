using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>
/// Where a chart's title, panels and footer stand. Lengths are those of a plot with 8-point labels: for another font size the
/// layout is made for a smaller or larger page, and magnified by <see cref="Zoom"/>.
/// </summary>
internal sealed class ChartLayout
{
    public const float TitleSize = 8.5f, TitleHeight = 12;

    private const float RightMargin = 8, LeastPanel = 30;

    public ChartLayout(Chart chart)
    {
        Zoom = (float)(chart.FontSize / Chart.UsualFontSize);
        float width = (float)chart.Width / Zoom;
        Title = PlotFont.Wrap(chart.Title, TitleSize, width - 12);
        Footer = new Footer(chart.LegendPlace == LegendPlace.Below ? chart.Legend : [], chart.Note, width);

        // Each column and row of the grid gets the room that its labels need, and the boxes share the rest equally.
        int[] panels = [.. Enumerable.Range(0, chart.Panels.Count)];
        float[] beside =
        [
            .. panels.GroupBy(i => i % chart.Columns)
                .Select(column => column.Max(i => Frame.Beside(chart.Panels[i].Y.Scale, labelled: chart.YLabelOf(i).Length > 0))),
        ];
        float[] below = [.. panels.Chunk(chart.Columns).Select(row => row.Max(i => Frame.Below(labelled: chart.XLabelOf(i).Length > 0)))];
        float above = chart.TitleOf(0).Length > 0 ? 15 : 7;
        float titleHeight = Title.Count * TitleHeight;
        float usualHeight = MathF.Ceiling(titleHeight + (float)chart.RowHeight * chart.Rows / Zoom + Footer.Height);
        Size = new SKSize(width, (float?)chart.Size?.Height / Zoom ?? usualHeight);

        var box = new SKSize(
            (width - beside.Sum()) / chart.Columns - RightMargin,
            (FooterTop - titleHeight - below.Sum()) / chart.Rows - above);
        if (Math.Min(box.Width, box.Height) < LeastPanel)
            throw new InputException(
                $"the labels leave no room for the curves. Give a larger {PlotTerms.Size} or a smaller {PlotTerms.FontSize}.");
        Frames =
        [
            .. from i in panels
               let column = i % chart.Columns
               let row = i / chart.Columns
               let left = beside[..(column + 1)].Sum() + column * (box.Width + RightMargin)
               let top = titleHeight + below[..row].Sum() + row * (box.Height + above) + above
               select new Frame(SKRect.Create(new SKPoint(left, top), box), chart.Panels[i].X.Scale, chart.Panels[i].Y.Scale),
        ];
    }

    public float Zoom { get; }

    public SKSize Size { get; }

    /// <summary>The title's lines.</summary>
    public List<string> Title { get; }

    /// <summary>A frame for each panel.</summary>
    public List<Frame> Frames { get; }

    public Footer Footer { get; }

    public float FooterTop => Size.Height - Footer.Height;
}
