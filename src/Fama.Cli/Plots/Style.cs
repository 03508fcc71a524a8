using Fama.Cli.Plots.Drawing;
using SkiaSharp;

namespace Fama.Cli.Plots;

/// <summary>How a curve looks. Marker and dashes alone tell curves apart, so colour may be lost in print.</summary>
/// <param name="Colour">The line's and the marker's.</param>
/// <param name="Marker">An index into the shapes, or -1 for none.</param>
/// <param name="Dash">An index into the dash patterns, or -1 for no line.</param>
internal readonly record struct Style(SKColor Colour, int Marker, int Dash)
{
    public const float MarkerRadius = 2.1f;

    // Mostly Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly SKColor[] Colours = [0xff0072b2, 0xffd55e00, 0xff009e73, 0xff000000, 0xffcc79a7, 0xffe69f00, 0xff6a3d9a, 0xff56b4e9];

    // Solid, dash-dot and dashed come first: the paper draws 2, 4 and 8 chains so.
    private static readonly float[]?[] Dashes = [null, [5, 1.5f, 1, 1.5f], [3.2f, 2], [1, 1.5f], [8, 2.5f]];

    // Circle, square, triangle, diamond, inverted triangle, star, and the two sideways triangles.
    private static readonly SKPoint[][] Shapes =
    [
        Ring(16, 0, 1), Ring(4, 45, 1.25f), Ring(3, -90, 1.3f), Ring(4, 0, 1.25f), Ring(3, 90, 1.3f), Ring(10, -90, 1.45f, 0.6f), Ring(3, 0, 1.3f), Ring(3, 180, 1.3f),
    ];

    public static int DashCount => Dashes.Length;

    public Pen Pen => new(Colour, 0.9f, Dash < 0 ? null : Dashes[Dash % Dashes.Length]);

    /// <summary>The n-th pair of colour and marker. After the eighth, markers are filled and the colours shift.</summary>
    public static Style Nth(int index, int dash = 0) => new(Colours[(index + index / Colours.Length) % Colours.Length], index, dash);

    public static Style Plain(int dash) => new(0xff555555, -1, dash);

    public void DrawMarker(ICanvas canvas, SKPoint at)
    {
        if (Marker >= 0)
            canvas.Polygon(Outline(at, MarkerRadius), Marker / Shapes.Length % 2 == 1 ? Colour : SKColors.White, new Pen(Colour, 0.75f));
    }

    public SKPoint[] Outline(SKPoint at, float radius) => [.. Shapes[Marker % Shapes.Length].Select(corner => at + new SKPoint(corner.X * radius, corner.Y * radius))];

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
