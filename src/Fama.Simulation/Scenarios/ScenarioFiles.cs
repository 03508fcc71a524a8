using Fama.Simulation.ChannelFiles;

namespace Fama.Simulation.Scenarios;

/// <summary>The channel files of a scenario. Each is opened once, while the scenario is checked.</summary>
internal sealed class ScenarioFiles
{
    private readonly Dictionary<string, FileChannelModel> models = [];
    private readonly Dictionary<string, FileFacts> facts = [];
    private readonly Func<Point, FileChannelModel>? open;

    /// <summary>Files whose relative paths start from <paramref name="folder"/>.</summary>
    public ScenarioFiles(Settings settings, string folder, CancellationToken cancellation) =>
        open = point => Open(point.Create<ChannelSource>(), settings, folder, cancellation);

    /// <summary>Files that are known from a checkpoint, and need not exist here.</summary>
    public ScenarioFiles(Dictionary<string, FileFacts> facts) => this.facts = facts;

    public IReadOnlyDictionary<string, FileFacts> Facts => facts;

    /// <summary>How each file's shape was read.</summary>
    public IEnumerable<string> Summaries => models.Values.Select(model => model.Summary);

    public IEnumerable<string> Warnings => models.Values.SelectMany(model => model.Warnings);

    public ChannelModel ModelOf(Point point) => models[FileFacts.Name(point)];

    public FileFacts FactsOf(Point point)
    {
        string name = FileFacts.Name(point);
        if (facts.TryGetValue(name, out var known))
            return known;
        var model = models[name] = open!(point);
        return facts[name] = new FileFacts(model.Ports, model.Users, model.Subcarriers, model.Samples, model.Digest);
    }

    private static FileChannelModel Open(ChannelSource source, Settings settings, string folder, CancellationToken cancellation)
    {
        try
        {
            return FileChannelModel.Open(Path.Combine(folder, source.Path), source.Variable, source.Axes, cancellation);
        }
        catch (InputException refusal)
        {
            throw settings.Refusal(Keys.Path, refusal.Message);
        }
    }
}
