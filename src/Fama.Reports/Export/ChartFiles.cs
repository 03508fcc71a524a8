using System.Text;
using Fama.Reports.Charts;
using Fama.Reports.Drawing;
using Fama.Simulation.Storage;

namespace Fama.Reports.Export;

/// <summary>Saves a chart in the format that a file's name asks for.</summary>
internal static class ChartFiles
{
    public static void Save(Chart chart, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (PictureFiles.Extensions.Contains(extension))
            new ChartPicture(chart).Save(path);
        else if (extension == ".tex")
            PictureFiles.Write(path, Encoding.UTF8.GetBytes(new ChartTex(chart).Write()));
        else if (extension != ".csv")
            throw new InputException($"{path}: a plot's name must end in .png, .svg, .pdf, .tex or .csv.");
        else if (ResultsFile.IsAt(path))
            throw new InputException($"{path} holds a run's results, which the curves would replace. Give them another name.");
        else
            PictureFiles.Write(path, Encoding.UTF8.GetBytes(ChartCsv.Write(chart)));
    }

    /// <summary>Saves PNG, SVG and PDF, and returns their paths.</summary>
    public static string[] SavePictures(Chart chart, string pathWithoutExtension)
    {
        var picture = new ChartPicture(chart);
        return [.. PictureFiles.Extensions.Select(extension => picture.Save(pathWithoutExtension + extension))];
    }
}
