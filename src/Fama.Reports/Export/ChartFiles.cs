using System.Text;
using Fama.Formats;
using Fama.Reports.Charts;
using Fama.Reports.Drawing;
using Fama.Simulation.Storage;
using Fama.Threading;

namespace Fama.Reports.Export;

/// <summary>Saves a chart in the format that a file's name asks for.</summary>
internal static class ChartFiles
{
    public static void Save(Chart chart, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (PictureFiles.Extensions.Contains(extension))
            new ChartPicture(chart).Save(path);
        else
            PictureFiles.Write(path, Encoding.UTF8.GetBytes(Text(chart, path, extension)));
    }

    /// <summary>Saves PNG, SVG and PDF into a folder, under names that the user did not choose.</summary>
    public static void SavePictures(Chart chart, WrittenFiles folder, string stem)
    {
        LongStep.AllowStop();
        var picture = new ChartPicture(chart);
        foreach (string name in RunFiles.PlotNames(stem))
            folder.Write(name, stream => stream.Write(picture.Render(name)));
    }

    private static string Text(Chart chart, string path, string extension) => extension switch
    {
        ".tex" => new ChartTex(chart).Write(),
        ".csv" when ResultsFile.IsAt(path) => throw Taken(path),
        ".csv" => ChartCsv.Write(chart),
        ".json" when Path.GetFileName(path) is RunFiles.Report or RunFiles.Request && File.Exists(path) => throw Taken(path),
        ".json" => ChartJson.Write(chart),
        _ => throw new InputException($"{path}: a plot's name must end in .png, .svg, .pdf, .tex, .csv or .json."),
    };

    private static InputException Taken(string path) => new($"{path} belongs to a run, and would be replaced. Give the plot another name.");
}
