using Fama.Formats;
using Fama.Reports.Charts;
using Fama.Reports.Export;
using Fama.Reports.Tables;
using Fama.Simulation;
using Fama.Simulation.Storage;

namespace Fama.Reports;

/// <summary>Tables and plots of <see cref="Results"/>, as the <c>fama</c> command makes them.</summary>
public static class Report
{
    /// <summary>The table that <c>fama run</c> prints: the swept key down and the curves across. A large sweep is summarised.</summary>
    /// <param name="results">A run's results.</param>
    public static string Table(Results results)
    {
        ArgumentNullException.ThrowIfNull(results);
        return Summary.Of(results);
    }

    /// <summary>Writes a plot of one metric.</summary>
    /// <param name="results">A run's results.</param>
    /// <param name="path">The file: .png, .svg or .pdf for a picture, .tex for pgfplots, or .csv or .json for the numbers.</param>
    /// <param name="options">What to plot and how. By default the most telling metric, as <c>fama run</c> draws it.</param>
    /// <exception cref="InputException">An option does not fit the results. The message names the choices.</exception>
    public static void Plot(Results results, string path, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(results);
        InputException.InCSharp(() => PlotAs(results, path, options ?? new()));
    }

    /// <summary>Writes one plot of several runs, each under its label.</summary>
    /// <param name="runs">The runs, in the order of the legend.</param>
    /// <param name="path">The file, as for <see cref="Plot"/>.</param>
    /// <param name="options">What to plot and how. The labels are the column <c>run</c>.</param>
    /// <exception cref="InputException">An option does not fit the results. The message names the choices.</exception>
    public static void Compare(IEnumerable<(string Label, Results Results)> runs, string path, PlotOptions? options = null) =>
        Plot(Joins.Compare([.. runs]), path, options);

    /// <summary>The metrics of a scenario that get a plot unasked.</summary>
    internal static List<string> Plotted(Scenario scenario) =>
        [.. ChartBuilder.Plottable([.. scenario.Points.SelectMany(scenario.MetricsOf).Distinct()]).Select(metric => metric.Name)];

    /// <summary>Draws one plot into a file, and returns its path.</summary>
    internal static string PlotAs(Results results, string path, PlotOptions options)
    {
        results.RefuseInput(path);
        ChartFiles.Save(ChartBuilder.Build(results, options), path);
        return path;
    }

    /// <summary>Draws each main metric, or the one that the options name, as METRIC.png, .svg and .pdf. Returns the paths.</summary>
    internal static List<string> PlotInto(Results results, string folder, PlotOptions options, Action<string>? note = null)
    {
        var charts = ChartBuilder.BuildAll(results, options);
        var files = new RunFiles(folder);
        string[] names = [.. charts.SelectMany(chart => RunFiles.PlotNames(Path.GetFileName(chart.Metric)))];
        WrittenFiles.Refuse(files.Taken(names), $"draw to another name with fama plot --out FILE");
        files.StartRecord(note);
        foreach (var chart in charts)
            ChartFiles.SavePictures(chart, files.Written, Path.GetFileName(chart.Metric));
        return [.. names.Select(files.Written.PathOf)];
    }
}
