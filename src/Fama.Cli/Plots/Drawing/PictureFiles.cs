using SkiaSharp;

namespace Fama.Cli.Plots.Drawing;

/// <summary>Saves a picture as PNG, SVG or PDF.</summary>
internal static class PictureFiles
{
    private const float PixelsPerPoint = 300f / 72;

    public static IReadOnlyList<string> Extensions { get; } = [".png", ".svg", ".pdf"];

    /// <summary>Refuses a name whose ending is no picture format, so that a command can do so before its work.</summary>
    public static void CheckName(string path)
    {
        if (!Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            throw new InputException($"{path}: a plot's name must end in .png, .svg or .pdf.");
    }

    /// <summary>Saves all three formats, and returns their paths.</summary>
    public static string[] SaveAll(this IPicture picture, string pathWithoutExtension) =>
        [.. Extensions.Select(extension => picture.Save(pathWithoutExtension + extension))];

    /// <summary>Saves the format that the path's ending names, and returns the path.</summary>
    public static string Save(this IPicture picture, string path)
    {
        CheckName(path);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllBytes(path, Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => Png(picture),
            ".pdf" => Pdf(picture),
            _ => System.Text.Encoding.UTF8.GetBytes(SvgCanvas.Render(picture)),
        });
        return path;
    }

    private static byte[] Png(IPicture picture)
    {
        using var bitmap = new SKBitmap((int)(picture.Size.Width * PixelsPerPoint), (int)(picture.Size.Height * PixelsPerPoint), isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            canvas.Scale(PixelsPerPoint);
            picture.Draw(new SkiaCanvas(canvas));
        }

        // Flat colours compress best, and soonest, without filters.
        using var pixels = bitmap.PeekPixels();
        using var data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 4))!;
        return data.ToArray();
    }

    private static byte[] Pdf(IPicture picture)
    {
        using var stream = new MemoryStream();
        using (var document = SKDocument.CreatePdf(stream))
        {
            picture.Draw(new SkiaCanvas(document.BeginPage(picture.Size.Width, picture.Size.Height)));
            document.EndPage();
            document.Close();
        }
        return stream.ToArray();
    }
}
