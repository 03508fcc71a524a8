using Fama.Formats;
using Fama.Simulation.Storage;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>Saves a picture as PNG, SVG or PDF.</summary>
internal static class PictureFiles
{
    private const float PixelsPerPoint = 300f / 72;

    public static IReadOnlyList<string> Extensions => RunFiles.PlotExtensions;

    /// <summary>Refuses a name whose ending is no picture format, so that a command can do so before its work.</summary>
    public static void CheckName(string path)
    {
        if (!Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            throw new InputException($"{path}: a plot's name must end in .png, .svg or .pdf.");
    }

    /// <summary>Saves the format that the path's ending names.</summary>
    public static void Save(this IPicture picture, string path)
    {
        CheckName(path);
        Write(path, picture.Render(path));
    }

    /// <summary>The picture in the format that a name's ending asks for.</summary>
    public static byte[] Render(this IPicture picture, string name) => Path.GetExtension(name).ToLowerInvariant() switch
    {
        ".png" => Png(picture),
        ".pdf" => Pdf(picture),
        _ => System.Text.Encoding.UTF8.GetBytes(SvgCanvas.Render(picture)),
    };

    /// <summary>Writes a file whole or not at all, in a folder that need not exist yet.</summary>
    public static void Write(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.Write(path, stream => stream.Write(content));
    }

    private static byte[] Png(IPicture picture)
    {
        float scale = picture.Zoom * PixelsPerPoint;
        int Pixels(float length) => (int)MathF.Round(length * scale);
        using var bitmap = new SKBitmap(Pixels(picture.Size.Width), Pixels(picture.Size.Height), isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            canvas.Scale(scale);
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
            var page = document.BeginPage(picture.Size.Width * picture.Zoom, picture.Size.Height * picture.Zoom);
            page.Scale(picture.Zoom);
            picture.Draw(new SkiaCanvas(page));
            document.EndPage();
            document.Close();
        }
        return stream.ToArray();
    }
}
