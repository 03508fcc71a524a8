using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>The bundled font. Its widths are Arial's, so an editor that replaces it in an SVG keeps the layout.</summary>
internal static class PlotFont
{
    public const string Family = "Fama Sans";

    private const float MeasuringSize = 100;

    public static byte[] Bytes { get; } = Load();

    private static readonly SKTypeface Typeface = SKTypeface.FromData(SKData.CreateCopy(Bytes));

    public static SKFont At(float size) => new(Typeface, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    public static float Width(string text, float size)
    {
        using var font = At(MeasuringSize);
        return font.MeasureText(Printable(text)) * size / MeasuringSize;
    }

    /// <summary>Cuts the middle out of a text that is wider than <paramref name="width"/>: file names differ at either end.</summary>
    public static string Fit(string text, float size, float width)
    {
        string fitted = text;
        for (int keep = Math.Min(text.Length / 2, 200); keep > 0 && Width(fitted, size) > width; keep--)
            fitted = $"{text[..keep]}…{text[^keep..]}";
        return fitted;
    }

    /// <summary>Breaks a text at spaces into lines no wider than <paramref name="width"/>.</summary>
    public static List<string> Wrap(string text, float size, float width)
    {
        var lines = new List<string>();
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
                lines[^1] += $" {word}";
            else
                lines.Add(Fit(word, size, width));
        }
        return lines;
    }

    /// <summary>Replaces what XML cannot hold: control characters, non-characters and halves of surrogate pairs.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => rune.Value is < 0x20 or 0xfffe or 0xffff ? " " : rune.ToString()));

    private static byte[] Load()
    {
        using var stream = typeof(PlotFont).Assembly.GetManifestResourceStream("FamaSans.ttf")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
