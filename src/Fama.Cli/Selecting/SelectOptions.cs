using System.CommandLine;
using Fama.Components;
using Fama.Formats.Writing;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Text;

namespace Fama.Cli.Selecting;

/// <summary>The options of <c>fama select</c>. Numbers are taken as text, so that a bad one gets a message of our own.</summary>
internal sealed class SelectOptions
{
    private readonly List<Option<string>> all = [];
    private readonly MethodOptions methods = new();
    private readonly SpacingOptions spacing = new();
    private readonly TextOptions text = new();
    private readonly Option<string> snr, noisePower, variable, axes, user, skip, indexBase, format, output, plot, plotSample, grid, threads;

    public SelectOptions()
    {
        snr = Add("--snr-db", "X", "The mean power of the array's entries over the noise [default: 35]");
        noisePower = Add("--noise-power", "P", "The noise power in the unit of the squared entries, in place of --snr-db");
        variable = Add("--var", "NAME", "The array: H, 'c{2}.gain', 'c{:}' for a cell of samples, or H_re,H_im");
        axes = Add("--axes", "LIST", "Its axes in the order of its shape, from sample, port, user, subcarrier, reim; "
            + "user:port takes a cell's elements as users [default: port,user]");
        user = Add("--user", "K", "The wanted transmitter; the others interfere [default: the first]");
        skip = Add("--skip-subcarriers", "LIST", "Subcarriers to leave out, such as 1:6,129");
        indexBase = Add("--index-base", "0|1", "What ports, samples, users and subcarriers count from [default: 1]");
        format = Add("--format", "table|csv|json", "JSON adds the weights [default: table, or as --out ends]");
        output = Add("--out", "FILE", "Write the results here in place of standard output");
        plot = Add("--plot", "FILE", "Draw the chosen ports on a map of each port's own SINR, as .png, .svg or .pdf");
        plotSample = Add("--plot-sample", "K", "The sample to draw [default: the first]");
        grid = Add("--grid", "N1xN2", "For --plot and --min-spacing: the ports as a grid whose second axis runs fastest");
        threads = Add("--threads", "N", "[default: all cores]");
    }

    public void AddTo(Command command)
    {
        foreach (var option in methods.All.Concat(spacing.All).Concat(all))
            command.Add(option);
        text.AddTo(command);
    }

    public SelectRequest Read(ParseResult parsed)
    {
        bool Given(Option<string> option) => parsed.GetValue(option) is not null;
        if (Given(snr) && Given(noisePower))
            throw new InputException("--snr-db and --noise-power both set the noise. Give one of them.");
        var least = spacing.Read(parsed);
        if (!Given(plot) && new[] { plotSample, grid }.FirstOrDefault(Given) is { } idle && (idle != grid || least.Count == 0))
            throw new InputException($"{idle.Name} changes only the plot. Add --plot ports.png, or leave it out.");

        int first = (int)(parsed.Whole(indexBase, 0, 1) ?? 1);
        var chosen = methods.Read(parsed);
        var source = new ChannelSource(parsed.GetRequiredValue(text.File))
        {
            Variable = parsed.GetValue(variable),
            Axes = parsed.GetValue(axes),
            WantedUser = (int)(parsed.Whole(user, first, Limits.Users) ?? first) - first,
            StatesWantedUser = Given(user),
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(parsed.GetValue(skip), skip.Name, first),
            IndexBase = first,
            Options = text.Read(parsed) with { Threads = (int)(parsed.Whole(threads, 1, 4096) ?? Environment.ProcessorCount) },
        };
        string ending = Path.GetExtension(parsed.GetValue(output) ?? "").ToLowerInvariant();
        if (ArrayWriter.CanWrite(ending))
            throw new InputException($"--out: the results are text, not a {ending} file. End the name with .csv or .json.");
        string form = parsed.GetValue(format) ?? (ending is ".csv" or ".json" ? ending[1..] : "table");
        return new SelectRequest(source, chosen)
        {
            SnrDb = parsed.Number(snr, Limits.MinSnrDb, Limits.MaxSnrDb) ?? 35,
            NoisePower = parsed.Number(noisePower, 1e-100, 1e100, " It is linear, not in dB."),
            Format = Spelling.Choose(form, ["table", "csv", "json"], "format"),
            Output = parsed.GetValue(output),
            Plot = parsed.GetValue(plot),
            PlotSample = parsed.Whole(plotSample, first, 9e15) - first,
            Grid = parsed.GetValue(grid) is { } size ? Grid(size) : null,
            Spacing = least,
        };
    }

    private static (int, int) Grid(string size) =>
        size.Split('x', 'X', '×') is [var along, var across] && int.TryParse(along, out int n1) && int.TryParse(across, out int n2)
            && n1 > 0 && n2 > 0 ? (n1, n2) : throw new InputException($"--grid takes a size such as 150x3, not '{size}'.");

    private Option<string> Add(string name, string value, string description)
    {
        all.Add(new Option<string>(name) { HelpName = value, Description = description });
        return all[^1];
    }
}

/// <summary>What <c>fama select</c> is asked to do. Indices count from 0.</summary>
internal sealed record SelectRequest(ChannelSource Source, ChosenMethods Chosen)
{
    public string[] Methods { get; } = [.. Chosen.Declarations.Select(method => method.Name)];

    public PortSelector[] Selectors => Chosen.Selectors;

    public required double SnrDb { get; init; }

    public required double? NoisePower { get; init; }

    public required string Format { get; init; }

    public required string? Output { get; init; }

    public required string? Plot { get; init; }

    public required long? PlotSample { get; init; }

    public required (int N1, int N2)? Grid { get; init; }

    /// <summary>What <see cref="SpacingOptions"/> read.</summary>
    public required IReadOnlyList<(Parameter, object)> Spacing { get; init; }
}
