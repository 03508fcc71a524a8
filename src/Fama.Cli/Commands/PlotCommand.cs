using System.CommandLine;
using Fama.Cli.Plots;
using Fama.Cli.Plots.Drawing;
using Fama.Simulation.Text;

namespace Fama.Cli.Commands;

/// <summary><c>fama plot</c>: draws a result folder again.</summary>
internal sealed class PlotCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "A folder that holds results.csv" };
    private readonly Option<string> y = new("--y") { HelpName = "METRIC", Description = "The metric to plot [default: the main ones]" };
    private readonly Option<string> x = new("--x") { HelpName = "COLUMN", Description = "The column along the horizontal axis, or spectral_efficiency" };
    private readonly Option<string> series = new("--series") { HelpName = "COLUMNS", Description = "One or two columns that make curves: colour and marker, then dashes" };
    private readonly Option<string> panels = new("--panels") { HelpName = "COLUMNS", Description = "The columns that make panels" };
    private readonly Option<string[]> where = new("--where") { HelpName = "COLUMN=LIST", Description = "Plot only these values; may be repeated" };
    private readonly Option<string> xScale = new("--x-scale") { HelpName = "linear|log", Description = "The horizontal scale" };
    private readonly Option<string> yScale = new("--y-scale") { HelpName = "linear|log", Description = "The vertical scale [default: log for error rates]" };
    private readonly Option<string> yRange = new("--y-range") { HelpName = "MIN,MAX", Description = "The ends of the vertical axis" };
    private readonly Option<string> title = new("--title") { HelpName = "TEXT", Description = "A line above the plot" };
    private readonly Option<string> output = new("--out") { HelpName = "FILE", Description = "One .png, .svg or .pdf file [default: all three, as DIR/METRIC]" };

    public static Command Create()
    {
        var plot = new PlotCommand();
        return new Command("plot", "Draw a run's plots again, with other axes.")
        {
            plot.folder, plot.y, plot.x, plot.series, plot.panels, plot.where, plot.xScale, plot.yScale, plot.yRange, plot.title, plot.output,
        }
        .WithExamples("fama plot results --y rate --x rf_chains", "fama plot results --where method=ips,cuma --y-range 1e-4,1 --out ser.pdf")
        .Does((parsed, _) => plot.Run(parsed));
    }

    private void Run(ParseResult parsed)
    {
        string directory = parsed.GetRequiredValue(folder), path = Path.Combine(directory, ResultTable.FileName);
        if (!File.Exists(path))
            throw new InputException($"{directory} holds no {ResultTable.FileName}. Name the folder that fama run wrote.");
        var table = (parsed.GetValue(where) ?? []).Aggregate(ResultTable.Read(path), Filter);

        var metrics = parsed.GetValue(y) is { } metric ? [Spelling.Choose(metric, [.. table.Metrics], "metric")] : ResultPlots.MainMetrics(table);
        if (metrics.Count == 0)
            throw new InputException($"{path} holds nothing to plot yet. Let its run go on.");
        string? file = parsed.GetValue(output);
        foreach (string name in file is null ? metrics : metrics.Take(1))
        {
            var chart = ChartBuilder.Build(table, Choose(parsed, table, name));
            chart = chart with { Title = parsed.GetValue(title) ?? "", X = Scaled(chart.X, parsed.GetValue(xScale)), Y = Ranged(Scaled(chart.Y, parsed.GetValue(yScale)), parsed.GetValue(yRange)) };
            CheckScales(chart);
            var picture = ResultPlots.Picture(chart, directory);
            foreach (string written in file is null ? picture.SaveAll(Path.Combine(directory, Path.GetFileName(name))) : [picture.Save(file)])
                Console.WriteLine(written);
        }
    }

    private PlotChoice Choose(ParseResult parsed, ResultTable table, string metric)
    {
        string[] filled = [.. table.Columns.Where(column => table.Rows.Any(row => row.Metric == metric && row[column].Length > 0))];
        string[]? Columns(Option<string> option) => parsed.GetValue(option)?.Split(',').Select(name => Spelling.Choose(name, filled, $"{option.Name} column")).ToArray();

        var choice = new PlotChoice(metric)
        {
            X = parsed.GetValue(x) is { } column ? Spelling.Choose(column, [.. filled, .. table.Metrics.Intersect([ChartBuilder.Efficiency])], "--x column") : null,
            Series = Columns(series),
            Panels = Columns(panels),
        };
        if (choice.Series is { Count: > 2 })
            throw new InputException("--series takes one or two columns. Give the others to --panels.");
        string?[] used = [choice.X, .. choice.Series ?? [], .. choice.Panels ?? []];
        return used.CountBy(name => name ?? "").FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new InputException($"{twice} is named twice. A column goes to only one of --x, --series and --panels.")
            : choice;
    }

    private static ResultTable Filter(ResultTable table, string condition)
    {
        if (condition.Split('=', 2) is not [var name, var list])
            throw new InputException($"--where takes COLUMN=LIST, such as method=ips,cuma, not '{condition}'.");
        string column = Spelling.Choose(name, table.Columns, "--where column");
        bool numeric = table.Rows.All(row => row[column].Length == 0 || double.IsFinite(row.Number(column)));
        string[] names = [.. table.Rows.Select(row => row[column]).Distinct()];
        string Written(string typed) => names.FirstOrDefault(known => Labels.Name(known).Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase)) ?? typed.Trim();
        var kept = table.Where(column, numeric ? [.. NumberList.Parse(list, $"--where {column}").Select(NumberList.Format)] : [.. list.Split(',').Select(Written)]);
        return kept.Rows.Count > 0
            ? kept
            : throw new InputException($"--where {condition} leaves no rows. Choose from {string.Join(", ", names.Take(30))}.");
    }

    // A value of 0 is drawn at its upper limit, but a position of 0 has no place.
    private static void CheckScales(Chart chart)
    {
        var marks = chart.Panels.SelectMany(panel => panel.Curves).SelectMany(curve => curve.Marks).ToList();
        if (chart.X is { Log: true, Categories: null } && marks.Any(mark => mark.X <= 0))
            throw new InputException($"--x-scale log needs values above 0, and {chart.X.Label} has others. Leave them out with --where, or give --x-scale linear.");
        if (chart.Y.Log && marks.Any(mark => mark.Y < 0))
            throw new InputException($"--y-scale log cannot show the negative values of {chart.Y.Label}. Give --y-scale linear.");
    }

    private static Axis Scaled(Axis axis, string? scale) =>
        scale is null ? axis : axis with { Log = Spelling.Choose(scale, ["linear", "log"], "scale") == "log", Min = null };

    private static Axis Ranged(Axis axis, string? range)
    {
        if (range is null)
            return axis;
        return NumberList.Parse(range, "--y-range") is [var min, var max] && min < max && (min > 0 || !axis.Log)
            ? axis with { Min = min, Max = max }
            : throw new InputException($"--y-range takes MIN,MAX with MIN below MAX{(axis.Log ? " and, on a logarithmic axis, above 0" : "")}, not '{range}'.");
    }
}
