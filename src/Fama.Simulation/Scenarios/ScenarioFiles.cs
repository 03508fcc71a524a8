using Fama.Simulation.ChannelFiles;

namespace Fama.Simulation.Scenarios;

/// <summary>The channel files of a scenario. Each is opened once, while the scenario is checked.</summary>
internal sealed class ScenarioFiles
{
    private readonly Dictionary<string, FileChannelModel> models = [];
    private readonly Dictionary<string, FileFacts> facts = [];
    private readonly Func<Point, FileChannelModel>? open;

    public ScenarioFiles(Func<Point, FileChannelModel> open) => this.open = open;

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
}
