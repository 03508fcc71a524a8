namespace Fama.Reports.Charts;

/// <summary>The shape that marks a curve's points.</summary>
internal enum Marker
{
    None,
    Circle,
    Square,
    Triangle,
    Diamond,
    TriangleDown,
    Star,
    TriangleRight,
    TriangleLeft,
}

/// <summary>The pattern of a curve's line.</summary>
internal enum Dash
{
    None,
    Solid,
    Dashed,
    DashDotted,
    Dotted,
    LongDashed,
}

/// <summary>How a curve looks. Marker and dashes alone tell curves apart, so colour may be lost in print.</summary>
/// <param name="Colour">Red, green and blue, as 0xRRGGBB.</param>
/// <param name="Marker">The shape at its points.</param>
/// <param name="Dash">Its line.</param>
/// <param name="Filled">Whether the marker is solid. Otherwise it is white inside.</param>
/// <param name="Width">The line's width in points.</param>
internal readonly record struct Style(uint Colour, Marker Marker, Dash Dash = Dash.Solid, bool Filled = false, float Width = 0.9f)
{
    public const int DashCount = 5;

    // The first eight colours are mostly Okabe and Ito's, which colour-blind readers can tell apart.
    private static readonly uint[] Colours =
    [
        0x0072b2, 0xd55e00, 0x009e73, 0x000000, 0xcc79a7, 0xe69f00, 0x6a3d9a, 0x56b4e9,
        0x707070, 0x8c510a, 0x8f9a00, 0xb2182b, 0xe7298a, 0x00797a, 0x1b2a8c, 0x4d7c0f,
    ];

    // The styles of the first methods that are declared. They give the first three to IPS, SS and CUMA, which most plots compare.
    private static readonly int[] FirstMethods = [3, 0, 4, 1, 2, 7, 5, 6];

    /// <summary>A grey line without a marker.</summary>
    public static Style Plain { get; } = new(0x555555, Marker.None);

    /// <summary>The lengths in points that are drawn and left blank in turn, or null for a solid line.</summary>
    public float[]? Pattern => Dash switch
    {
        Dash.Dashed => [3.2f, 2],
        Dash.DashDotted => [5, 1.5f, 1, 1.5f],
        Dash.Dotted => [1, 1.5f],
        Dash.LongDashed => [8, 2.5f],
        _ => null,
    };

    /// <summary>The line from a curve to its upper limit.</summary>
    public Style ToLimit => this with { Dash = Dash.Dotted, Width = 0.6f };

    /// <summary>The n-th pair of colour and marker. The second eight are filled, and after sixteen the colours shift.</summary>
    public static Style Nth(int index) =>
        new(Colours[(index + index / Colours.Length) % Colours.Length], (Marker)(1 + index % 8), Filled: index / 8 % 2 == 1);

    public static Dash NthDash(int index) => (Dash)(1 + index % DashCount);

    /// <summary>The styles of some methods. A built-in one has the same in every plot, and the others take those that follow.</summary>
    public static List<Style> OfMethods(IEnumerable<string> names)
    {
        List<string> all = [.. Declared.MethodNames.Union(names)];
        return [.. names.Select(name => all.IndexOf(name)).Select(place => Nth(place < FirstMethods.Length ? FirstMethods[place] : place))];
    }
}
