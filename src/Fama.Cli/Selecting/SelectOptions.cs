using System.CommandLine;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Text;

namespace Fama.Cli.Selecting;

/// <summary>The options of <c>fama select</c>. Numbers are taken as text, so that a bad one gets a message of our own.</summary>
internal sealed class SelectOptions
{
    private readonly List<Option<string>> all = [];
    private readonly TextOptions text = new();
    private readonly Option<string> chains, method, snr, noisePower, variable, axes, user, skip, indexBase, format, output;
    private readonly Option<string> plot, plotSample, grid, objective, seed, effort, maxSets, rho, maxPorts, threads;

    public SelectOptions()
    {
        chains = Add("--rf-chains", "N", "The number of RF chains, and so of ports to choose");
        chains.Required = true;
        method = Add("--method", "LIST", $"One or more of {string.Join(", ", Methods.All.Select(known => known.Name))} [default: ips]");
        snr = Add("--snr-db", "X", "The mean power of the array's entries over the noise [default: 35]");
        noisePower = Add("--noise-power", "P", "The noise power in the unit of the squared entries, in place of --snr-db");
        variable = Add("--var", "NAME", "The array: H, 'c{2}.gain', 'c{:}' for a cell of samples, or H_re,H_im");
        axes = Add("--axes", "LIST", "Its axes in the order of size or shape, from sample, port, user, subcarrier and reim [default: port,user]");
        user = Add("--user", "K", "The wanted transmitter; the others interfere [default: the first]");
        skip = Add("--skip-subcarriers", "LIST", "Subcarriers to leave out, such as 1:6,129");
        indexBase = Add("--index-base", "0|1", "What ports, samples, users and subcarriers count from [default: 1]");
        format = Add("--format", "table|csv|json", "JSON adds the weights [default: table, or as --out ends]");
        output = Add("--out", "FILE", "Write the results here in place of standard output");
        plot = Add("--plot", "FILE", "Draw the chosen ports on a map of each port's own SINR, as .png, .svg or .pdf");
        plotSample = Add("--plot-sample", "K", "The sample to draw [default: the first]");
        grid = Add("--grid", "N1xN2", "Draw the ports as a grid whose second axis runs fastest");
        objective = Add("--objective", "rate|sinr", "What one set of ports maximises over the subcarriers [default: rate]");
        seed = Add("--seed", "N", "The seed of cuma and multistart [default: 1]");
        effort = Add("--effort", "X", "How hard multistart tries, as a multiple of its default");
        maxSets = Add("--max-sets", "N", "The most port sets that eps may cover for one sample [default: 1e11]");
        rho = Add("--cuma-rho", "X", "The share of the largest part at which a port joins a CUMA sum [default: 0.2]");
        maxPorts = Add("--cuma-max-ports", "N", "The most ports in one CUMA sum [default: 80]");
        threads = Add("--threads", "N", "[default: all cores]");
    }

    public void AddTo(Command command)
    {
        all.ForEach(command.Add);
        text.AddTo(command);
    }

    public SelectRequest Read(ParseResult parsed)
    {
        if (parsed.GetValue(snr) is not null && parsed.GetValue(noisePower) is not null)
            throw new InputException("--snr-db and --noise-power both set the noise. Give one of them.");
        if (parsed.GetValue(plot) is null && new[] { plotSample, grid }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } idle)
            throw new InputException($"{idle.Name} changes only the plot. Add --plot ports.png, or leave it out.");

        int first = (int)(parsed.Whole(indexBase, 0, 1) ?? 1);
        var given = new (Parameter Parameter, object? Value)[]
        {
            (MethodParameters.RfChains, parsed.Whole(chains, 1, Limits.Ports)),
            (MethodParameters.BandObjective, Spelling.Choose(parsed.GetValue(objective) ?? "rate", ["rate", "sinr"], "objective")),
            (MethodParameters.Effort, parsed.Number(effort, 0.01, 10_000)),
            (ExhaustiveSelector.MaxSetsParameter, parsed.Number(maxSets, 1, 1e18)),
            (CumaSelector.RhoParameter, parsed.Number(rho, 0, 1)),
            (CumaSelector.MaxPortsParameter, parsed.Whole(maxPorts, 1, Limits.Ports)),
        };
        var settings = Arguments.Of(given.Where(option => option.Value is not null).Select(option => (option.Parameter, option.Value!)));
        string[] known = [.. Methods.All.Select(each => each.Name)];
        string[] methods = [.. (parsed.GetValue(method) ?? "ips").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").Select(name => Spelling.Choose(name, known, "method")).Distinct()];
        string ending = Path.GetExtension(parsed.GetValue(output) ?? "").ToLowerInvariant();

        var source = new ChannelSource(parsed.GetRequiredValue(text.File))
        {
            Variable = parsed.GetValue(variable),
            Axes = parsed.GetValue(axes),
            WantedUser = (int)(parsed.Whole(user, first, Limits.Users) ?? first) - first,
            SkippedSubcarriers = parsed.GetValue(skip) is { } list ? [.. NumberList.ParseIntegers(list, skip.Name, first, int.MaxValue).Select(f => f - first)] : [],
            IndexBase = first,
            Options = text.Read(parsed) with { Threads = (int)(parsed.Whole(threads, 1, 4096) ?? Environment.ProcessorCount) },
        };
        return new SelectRequest(source, methods, [.. methods.Select(name => Methods.Find(name)!.Create(settings))])
        {
            SnrDb = parsed.Number(snr, Limits.MinSnrDb, Limits.MaxSnrDb) ?? 35,
            NoisePower = parsed.Number(noisePower, 1e-100, 1e100, " It is linear, not in dB."),
            Seed = parsed.Whole(seed, -9e15, 9e15) ?? 1,
            Format = Spelling.Choose(parsed.GetValue(format) ?? (ending is ".csv" or ".json" ? ending[1..] : "table"), ["table", "csv", "json"], "format"),
            Output = parsed.GetValue(output),
            Plot = parsed.GetValue(plot),
            PlotSample = parsed.Whole(plotSample, first, 9e15) - first,
            Grid = parsed.GetValue(grid) is not { } size ? null
                : size.Split('x', 'X', '×') is [var along, var across] && int.TryParse(along, out int n1) && int.TryParse(across, out int n2) && n1 > 0 && n2 > 0 ? (n1, n2)
                : throw new InputException($"--grid takes a size such as 150x3, not '{size}'."),
        };
    }

    private Option<string> Add(string name, string value, string description)
    {
        all.Add(new Option<string>(name) { HelpName = value, Description = description });
        return all[^1];
    }
}

/// <summary>What <c>fama select</c> is asked to do. Indices count from 0.</summary>
internal sealed record SelectRequest(ChannelSource Source, string[] Methods, PortSelector[] Selectors)
{
    public required double SnrDb { get; init; }

    public required double? NoisePower { get; init; }

    public required long Seed { get; init; }

    public required string Format { get; init; }

    public required string? Output { get; init; }

    public required string? Plot { get; init; }

    public required long? PlotSample { get; init; }

    public required (int N1, int N2)? Grid { get; init; }
}
