using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Formats.Writing;
using Fama.Selection;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Selecting;

/// <summary>The options of <c>fama select</c>. Numbers are taken as text, so that a bad one gets a message of our own.</summary>
internal sealed class SelectOptions
{
    private readonly KeyOptions keys = new(Call.SelectKeys);
    private readonly ChannelOptions file;
    private readonly Option<string>
        noisePower = Text(NoiseLevel.Power.Name, "P", "The noise power in the unit of the squared entries, in place of --snr-db"),
        skip = Text("--skip-subcarriers", "LIST", "Subcarriers to leave out, such as 1:6,129"),
        format = Text("--format", "table|csv|json", "JSON adds the weights [default: table, or as --out ends]"),
        output = Text("--out", "FILE", "Write the results here in place of standard output"),
        plot = Text("--plot", "FILE", "Draw the chosen ports on a map of each port's own SINR, as .png, .svg or .pdf"),
        plotSample = Text("--plot-sample", "K", "The sample to draw [default: the first]"),
        threads = Text("--threads", "N", "[default: all cores]");

    public SelectOptions(Command command)
    {
        keys[Keys.RfChains].Required = true;
        keys[Keys.Method].HelpName = "LIST";
        keys[Keys.Method].Description = $"One or more of {string.Join(", ", Methods.All)} [default: ips]";
        keys[Keys.Snr].Description = $"The mean power of the array's entries over the noise [default: {Keys.Snr.Default}]";
        keys[Keys.Ports].Description = "The ports as a grid whose second axis runs fastest [default: as the array's axes]";
        foreach (var option in keys.All.Concat([noisePower, skip, format, output, plot, plotSample, threads]))
            command.Add(option);
        file = new ChannelOptions(command);
    }

    public SelectRequest Read(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(plot) is null && parsed.GetValue(plotSample) is not null)
            throw new InputException($"{plotSample.Name} changes only the plot. Add --plot ports.png, or leave it out.");
        var settings = SelectCall.Read(keys.Given(parsed), severalMethods: true, mapsPorts: parsed.GetValue(plot) is not null);
        var source = file.Read(parsed, cancellation);
        source = source with
        {
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(parsed.GetValue(skip), FileModel.Skipped, source.IndexBase),
            Options = source.Options with { Threads = (int)(parsed.Whole(threads, 1, 4096) ?? Environment.ProcessorCount) },
        };
        string ending = Path.GetExtension(parsed.GetValue(output) ?? "").ToLowerInvariant();
        if (ArrayWriter.CanWrite(ending))
            throw new InputException($"--out: the results are text, not a {ending} file. End the name with .csv or .json.");
        string form = parsed.GetValue(format) ?? (ending is ".csv" or ".json" ? ending[1..] : "table");
        return new SelectRequest(
            source,
            settings,
            new NoiseLevel(settings.Number(Keys.Snr), parsed.Number(noisePower, 1e-100, 1e100, " It is linear, not in dB.")),
            Spelling.Choose(form, ["table", "csv", "json"], "format"),
            parsed.GetValue(output),
            parsed.GetValue(plot),
            parsed.Whole(plotSample, source.IndexBase, 9e15) - source.IndexBase);
    }
}

/// <summary>What <c>fama select</c> is asked to do. Indices count from 0.</summary>
internal sealed record SelectRequest(
    ChannelSource Source, Settings Settings, NoiseLevel Noise, string Format, string? Output, string? Plot, long? PlotSample)
{
    public string[] Methods { get; } = [.. Settings[Keys.Method]!.Values.Select(method => method.Text)];
}
