using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Draws on a bitmap or a PDF page.</summary>
internal sealed class SkiaCanvas(SKCanvas canvas) : ICanvas
{
    public void Line(ReadOnlySpan<SKPoint> points, Pen pen)
    {
        using var path = new SKPath();
        path.AddPoly(points.ToArray(), close: false);
        Stroke(path, pen);
    }

    public void Polygon(ReadOnlySpan<SKPoint> corners, SKColor fill, Pen outline)
    {
        using var path = new SKPath();
        path.AddPoly(corners.ToArray(), close: true);
        using var paint = new SKPaint { Color = fill, IsAntialias = true };
        if (fill.Alpha > 0)
            canvas.DrawPath(path, paint);
        Stroke(path, outline);
    }

    public void Box(SKRect box, SKColor fill)
    {
        using var paint = new SKPaint { Color = fill };
        canvas.DrawRect(box, paint);
    }

    public void Text(string text, SKPoint at, float size, Anchor anchor, bool upward)
    {
        using var font = PlotFont.At(size);
        using var paint = new SKPaint { IsAntialias = true };
        canvas.Save();
        if (upward)
            canvas.RotateDegrees(-90, at.X, at.Y);
        canvas.DrawText(PlotFont.Printable(text), at.X - PlotFont.Width(text, size) * (int)anchor / 2, at.Y, font, paint);
        canvas.Restore();
    }

    public void Clipped(SKRect box, Action draw)
    {
        canvas.Save();
        canvas.ClipRect(box);
        draw();
        canvas.Restore();
    }

    private void Stroke(SKPath path, Pen pen)
    {
        using var dash = pen.Dash is null ? null : SKPathEffect.CreateDash(pen.Dash, 0);
        using var paint = new SKPaint
        {
            Color = pen.Colour,
            StrokeWidth = pen.Width,
            IsStroke = true,
            IsAntialias = true,
            StrokeJoin = SKStrokeJoin.Round,
            PathEffect = dash,
        };
        canvas.DrawPath(path, paint);
    }
}
