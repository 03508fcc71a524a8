using Fama.Formats;
using Fama.Simulation.Batches;
using Fama.Simulation.ChannelFiles;

namespace Fama.Simulation.Scenarios;

/// <summary>The channel files and arrays of a scenario. Each is opened once, while the scenario is checked.</summary>
internal sealed class ScenarioFiles
{
    private readonly Dictionary<string, SampleModel> models = [];
    private readonly Dictionary<string, FileFacts> facts = [];
    private readonly Func<Point, SampleModel>? open;

    /// <summary>Files whose relative paths start from <paramref name="folder"/>.</summary>
    public ScenarioFiles(Settings settings, string folder, CancellationToken cancellation) =>
        open = point => Open(point, settings, folder, cancellation);

    /// <summary>Files that are known from a checkpoint, and need not exist here.</summary>
    public ScenarioFiles(Dictionary<string, FileFacts> facts) => this.facts = facts;

    /// <summary>For a native build, which cannot read HDF5: has such a file's gains written as .npz, and returns that path.</summary>
    public Func<ChannelSource, string>? CopyHdf5 { get; init; }

    public IReadOnlyDictionary<string, FileFacts> Facts => facts;

    /// <summary>How each file was read and scaled.</summary>
    public IEnumerable<string> Summaries => models.Values.Select(model => model.Summary);

    public IEnumerable<string> Warnings => models.Values.SelectMany(model => model.Warnings);

    public ChannelModel ModelOf(Point point) => models[FileFacts.Name(point)];

    public FileFacts FactsOf(Point point)
    {
        string name = FileFacts.Name(point);
        if (facts.TryGetValue(name, out var known))
            return known;
        var model = models[name] = open!(point);
        return facts[name] = new FileFacts(model.Ports, model.Users, model.Subcarriers, model.Samples, model.Digest)
        {
            Factor = model.Factor,
        };
    }

    private SampleModel Open(Point point, Settings settings, string folder, CancellationToken cancellation)
    {
        try
        {
            if (point.ComponentFor<SampleSet>() is { } array)
                return new SampleModel(array.Create(point), FileModel.ScalingOf(point));

            ChannelSource source = point.Create<ChannelSource>();
            source = source with { Path = Path.Combine(folder, source.Path) };
            var plain = new ReadOptions { Cancellation = cancellation };
            source = source with { Options = source.Options with { Cancellation = cancellation } };
            if (CopyHdf5 is not null && source.Reading(() => ArrayFile.IsHdf5(source.Path)))
                source = source with { Copy = CopyHdf5(source), Variable = null, Axes = null, Options = plain };
            return FileChannelModel.Open(source);
        }
        catch (InputException refusal)
        {
            throw settings.Refusal(Keys.Path, refusal.Message);
        }
    }
}
