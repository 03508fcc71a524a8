using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Draws what a <see cref="Style"/> describes.</summary>
internal static class Pens
{
    public const float MarkerRadius = 2.1f;

    private static readonly Dictionary<Marker, SKPoint[]> Shapes = new()
    {
        [Marker.Circle] = Ring(16, 0, 1),
        [Marker.Square] = Ring(4, 45, 1.25f),
        [Marker.Triangle] = Ring(3, -90, 1.3f),
        [Marker.Diamond] = Ring(4, 0, 1.25f),
        [Marker.TriangleDown] = Ring(3, 90, 1.3f),
        [Marker.Star] = Ring(10, -90, 1.45f, oddRadius: 0.6f),
        [Marker.TriangleRight] = Ring(3, 0, 1.3f),
        [Marker.TriangleLeft] = Ring(3, 180, 1.3f),
    };

    public static SKColor Ink(this Style style) => 0xff000000 | style.Colour;

    public static Pen Pen(this Style style) => new(style.Ink(), style.Width, style.Pattern);

    public static void DrawMarker(this Style style, ICanvas canvas, SKPoint at)
    {
        if (style.Marker != Marker.None)
            canvas.Polygon(style.Outline(at, MarkerRadius), style.Filled ? style.Ink() : SKColors.White, new Pen(style.Ink(), 0.75f));
    }

    public static SKPoint[] Outline(this Style style, SKPoint at, float radius) =>
        [.. Shapes[style.Marker].Select(corner => at + new SKPoint(corner.X * radius, corner.Y * radius))];

    private static SKPoint[] Ring(int corners, float firstDegrees, float radius, float? oddRadius = null) =>
    [
        .. Enumerable.Range(0, corners).Select(i =>
        {
            var (sin, cos) = float.SinCos(float.DegreesToRadians(firstDegrees + 360f * i / corners));
            float r = i % 2 == 1 ? oddRadius ?? radius : radius;
            return new SKPoint(r * cos, r * sin);
        }),
    ];
}
