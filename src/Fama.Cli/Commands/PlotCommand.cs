using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Reports;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama plot</c>: draws one or more result folders again.</summary>
internal sealed class PlotCommand
{
    private const double CentimetresPerInch = 2.54;

    // In the order of LegendPlace.
    private static readonly string[] Places = ["below", "top-left", "top-right", "bottom-left", "bottom-right", "none"];

    private readonly Argument<string[]> folders = new("DIR")
    {
        Description = "A folder that holds results.csv. Several go into one plot",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string>
        y = Text("--y", "METRIC", "The metric to plot [default: the main ones]"),
        x = Text("--x", "COLUMN", "The column along the horizontal axis, or spectral_efficiency"),
        series = Text("--series", "COLUMNS", "One or two columns that make curves: colour and marker, then dashes"),
        panels = Text("--panels", "COLUMNS", "The columns that make panels"),
        labels = Text("--labels", "A,B", "A label for each folder [default: the folders' names]"),
        xScale = Text("--x-scale", "linear|log", "The horizontal scale"),
        yScale = Text("--y-scale", "linear|log", "The vertical scale [default: log for error rates]"),
        xRange = Text("--x-range", "MIN,MAX", "The ends of the horizontal axis"),
        yRange = Text("--y-range", "MIN,MAX", "The ends of the vertical axis"),
        xLabel = Text("--x-label", "TEXT", "The words under the horizontal axis"),
        yLabel = Text("--y-label", "TEXT", "The words beside the vertical axis"),
        title = Text("--title", "TEXT", "A line above the plot"),
        legendPlace = Text("--legend-place", string.Join('|', Places), "Where the legend stands"),
        size = Text("--size", "WxH", "The whole plot in inches, as 3.5x2.5, or in centimetres, as 9x6cm"),
        fontSize = Text("--font-size", "POINTS", "The size of the labels [default: 8]"),
        output = Text("--out", "FILE", "A .png, .svg, .pdf, .tex, .csv or .json file [default: the pictures, as DIR/METRIC]");

    private readonly Option<string[]>
        where = Repeated("--where", "COLUMN=LIST", "Plot only these values; may be repeated"),
        legend = Repeated("--legend", "OLD=NEW", "Other words for an entry of the legend, as ips=Proposed; may be repeated");

    private readonly Option<bool>
        noIntervals = Switch("--no-intervals", "Leave out the 95% intervals"),
        noFooter = Switch("--no-footer", "Leave out the small print that names the set-up");

    public static Command Create()
    {
        var plot = new PlotCommand();
        return new Command("plot", "Draw one or more runs again, as a picture, as pgfplots or as a table of the curves.")
        {
            plot.folders, plot.output, plot.y, plot.x, plot.series, plot.panels, plot.where, plot.labels,
            plot.xScale, plot.yScale, plot.xRange, plot.yRange, plot.xLabel, plot.yLabel, plot.title,
            plot.legend, plot.legendPlace, plot.size, plot.fontSize, plot.noIntervals, plot.noFooter,
        }
        .WithExamples(
            "fama plot results/sweep --y rate --x rf_chains",
            "fama plot results/sweep --where method=ips,cuma --legend-place bottom-right --no-footer --out ser.pdf",
            "fama plot results/a results/b --labels Perfect,Estimated --out ser.tex")
        .Does((parsed, _) => plot.Run(parsed));
    }

    private void Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(folders);
        string[]? names = parsed.GetValue(labels)?.Split(',', StringSplitOptions.TrimEntries);
        string? file = parsed.GetValue(output);
        if (names is not null && names.Length != paths.Length)
        {
            throw new InputException(
                $"--labels has {Plural.Of(names.Length, "label")} for {Plural.Of(paths.Length, "folder")}. Give one for each, "
                + "with commas between them.");
        }
        if (paths.Length > 1 && file is null)
            throw new InputException("a plot of several folders belongs to none of them. Give --out FILE.");

        var options = Choose(parsed);
        var results = paths.Length == 1 && names is null
            ? Results.Read(paths[0])
            : Joins.Compare([.. (names ?? NamesOf(paths)).Zip(paths.Select(Results.Read))]);
        string folder = File.Exists(paths[0]) ? Path.GetDirectoryName(paths[0]) ?? "" : paths[0];
        var written = file is null ? Report.PlotInto(results, folder, options, Messages.Note) : [Report.PlotAs(results, file, options)];
        written.ForEach(Console.WriteLine);
        if (!results.Complete)
            Messages.Warning("these are partial results, of a shard or of a run that has not ended.");
    }

    // The folders' own names, with their parents' where those repeat.
    private static string[] NamesOf(string[] paths)
    {
        string[] full = [.. paths.Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))];
        var names = FileNames.Of(full);
        return [.. full.Select(path => names[path])];
    }

    private PlotOptions Choose(ParseResult parsed)
    {
        bool? IsLog(Option<string> option) =>
            parsed.GetValue(option) is { } scale ? Spelling.Choose(scale, ["linear", "log"], "scale") == "log" : null;
        (double, double)? Range(Option<string> option) => parsed.GetValue(option) is not { } text ? null
            : NumberList.Parse(text, new Term(option.Name)) is [var min, var max] ? (min, max)
            : throw new InputException($"{new Term(option.Name)} takes MIN,MAX, not '{text}'.");

        string place = Spelling.Choose(parsed.GetValue(legendPlace) ?? Places[0], Places, "place for the legend");
        return new PlotOptions
        {
            Y = parsed.GetValue(y),
            X = parsed.GetValue(x),
            Series = parsed.GetValue(series)?.Split(','),
            Panels = parsed.GetValue(panels)?.Split(','),
            Where = parsed.GetValue(where) ?? [],
            XLog = IsLog(xScale),
            YLog = IsLog(yScale),
            XRange = Range(xRange),
            YRange = Range(yRange),
            XLabel = parsed.GetValue(xLabel),
            YLabel = parsed.GetValue(yLabel),
            Title = parsed.GetValue(title) ?? "",
            Legend = parsed.GetValue(legend) ?? [],
            LegendPlace = (LegendPlace)Array.IndexOf(Places, place),
            Size = parsed.GetValue(size) is { } lengths ? Inches(lengths) : null,
            FontSize = parsed.GetValue(fontSize) is { } points ? Number(points.Replace("pt", "")) : new PlotOptions().FontSize,
            Intervals = !parsed.GetValue(noIntervals),
            Footer = !parsed.GetValue(noFooter),
        };
    }

    private static (double, double) Inches(string text)
    {
        double perInch = text.Contains("cm", StringComparison.Ordinal) ? CentimetresPerInch : 1;
        return text.Replace("cm", "").Replace("in", "").Split('x', 'X', '×', ',') is [var width, var height]
            ? (Number(width) / perInch, Number(height) / perInch)
            : (double.NaN, double.NaN);
    }

    // The library refuses a NaN, with the limits and an example.
    private static double Number(string text) => NumberList.TryNumber(text, out double value) ? value : double.NaN;
}
