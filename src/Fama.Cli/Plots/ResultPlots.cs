using System.Text.Json;
using Fama.Cli.Plots.Drawing;

namespace Fama.Cli.Plots;

/// <summary>The plots of a result folder.</summary>
internal static class ResultPlots
{
    public const string PartialMark = "Partial results";

    /// <summary>Draws the main metrics as PNG, SVG and PDF beside results.csv, and returns the files' paths.</summary>
    public static IReadOnlyList<string> Draw(string folder)
    {
        var table = ResultTable.Read(Path.Combine(folder, ResultTable.FileName));
        return [.. MainMetrics(table).SelectMany(metric => Picture(ChartBuilder.Build(table, new PlotChoice(metric)), folder).SaveAll(Path.Combine(folder, metric)))];
    }

    /// <summary>The metrics that are plotted unasked, the most telling first.</summary>
    public static IReadOnlyList<string> MainMetrics(ResultTable table)
    {
        string[] searched = [.. ((string[])["multiplexing_gain", "max_users"]).Intersect(table.Metrics)];
        string[] errors = [.. ((string[])["bler", "ser", "outage"]).Intersect(table.Metrics)];
        return searched.Length > 0 ? searched : [.. errors, .. ((string[])["sinr_db_mean", "rate"]).Intersect(table.Metrics).Take(errors.Length > 0 ? 1 : 2)];
    }

    /// <summary>The chart's picture, which says so if the folder's run has not finished.</summary>
    public static IPicture Picture(Chart chart, string folder) =>
        new ChartPicture(IsPartial(folder) ? chart with { Title = $"{chart.Title} ({PartialMark})".Trim() } : chart);

    private static bool IsPartial(string folder)
    {
        string path = Path.Combine(folder, "run.json");
        if (!File.Exists(path))
            return false;
        try
        {
            using var run = JsonDocument.Parse(File.ReadAllText(path));
            return run.RootElement.ValueKind == JsonValueKind.Object && run.RootElement.TryGetProperty("complete", out var complete) && complete.ValueKind == JsonValueKind.False;
        }
        catch (JsonException exception)
        {
            throw new InputException($"{path}, line {exception.LineNumber + 1}: this is not JSON. Run the scenario again to restore the file.", exception);
        }
    }
}
