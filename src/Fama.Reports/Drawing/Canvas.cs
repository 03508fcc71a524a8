using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>A stroke. The dash pattern alternates drawn and blank lengths.</summary>
internal readonly record struct Pen(SKColor Colour, float Width, float[]? Dash = null);

/// <summary>Where a text's position lies along it.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>A page to draw on, in points from its top left corner.</summary>
internal interface ICanvas
{
    void Line(ReadOnlySpan<SKPoint> points, Pen pen);

    void Polygon(ReadOnlySpan<SKPoint> corners, SKColor fill, Pen outline);

    /// <summary>Fills a rectangle with hard edges, so that neighbours leave no seam.</summary>
    void Box(SKRect box, SKColor fill);

    /// <summary>Writes black text on a baseline, which runs up the page if <paramref name="upward"/>.</summary>
    void Text(string text, SKPoint at, float size, Anchor anchor = Anchor.Start, bool upward = false);

    /// <summary>Runs <paramref name="draw"/> with everything outside <paramref name="box"/> hidden.</summary>
    void Clipped(SKRect box, Action draw);
}

/// <summary>A figure of a fixed size that can draw itself on any canvas.</summary>
internal interface IPicture
{
    SKSize Size { get; }

    /// <summary>The points on paper for each unit of <see cref="Size"/> and of what is drawn.</summary>
    float Zoom => 1;

    void Draw(ICanvas canvas);
}
