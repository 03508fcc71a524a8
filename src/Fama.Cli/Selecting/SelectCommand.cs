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

/// <summary><c>fama select</c>. Its flags for the methods and the receiver follow from their declarations.</summary>
internal sealed class SelectCommand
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
        threads = Threads();

    private SelectCommand(Command command)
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

    public static Command Create()
    {
        var command = new Command("select", "Choose ports and weights for the channels in a file.");
        var select = new SelectCommand(command);
        return command
            .WithExamples(
                "fama select H.mat --rf-chains 4",
                "fama select H.npy --rf-chains 4 --axes sample,port,user --format csv",
                "fama select H.mat --var 'H{3}' --rf-chains 4 --method ips,multistart --plot ports.png")
            .Does((parsed, cancellation) => SelectJob.Run(select.Read(parsed, cancellation)));
    }

    private SelectRequest Read(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(plot) is null && parsed.GetValue(plotSample) is not null)
            throw new InputException($"{plotSample.Name} changes only the plot. Add --plot ports.png, or leave it out.");
        var settings = SelectCall.Read(keys.Given(parsed), severalMethods: true, mapsPorts: parsed.GetValue(plot) is not null);
        var source = file.Read(parsed, cancellation);
        source = source with
        {
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(parsed.GetValue(skip), FileModel.Skipped, source.IndexBase),
            Options = source.Options with { Threads = parsed.ThreadCount(threads) },
        };
        string ending = Path.GetExtension(parsed.GetValue(output) ?? "").ToLowerInvariant();
        if (ArrayWriter.CanWrite(ending))
            throw new InputException($"--out: the results are text, not a {ending} file. End the name with .csv or .json.");
        string form = parsed.GetValue(format) ?? (ending is ".csv" or ".json" ? ending[1..] : "table");
        return new SelectRequest(
            source,
            settings,
            new NoiseLevel(settings.Number(Keys.Snr), NumberList.ParseOne(parsed.GetValue(noisePower), NoiseLevel.Power)),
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
