using System.Collections.Concurrent;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Threading;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// The channel files and arrays of a scenario. Each is read while the scenario is checked. A file that is small enough to be held in
/// memory is then let go, unless it is the first, and is read again when its points run.
/// </summary>
internal sealed class ScenarioFiles
{
    private readonly SharedWhileHeld<string, SampleModel> models = new();
    private readonly List<SampleModel> kept = [];
    private readonly List<string> summaries = [], warnings = [];
    private readonly ConcurrentDictionary<string, ChannelSource> sources = [];
    private readonly Dictionary<string, FileFacts> facts = [];
    private readonly Func<Point, SampleModel>? open;

    /// <summary>Files whose relative paths start from <paramref name="folder"/>.</summary>
    public ScenarioFiles(Settings settings, string folder, CancellationToken cancellation) =>
        open = point => settings.Blaming(Keys.Path, () => Open(point, settings, folder, cancellation));

    /// <summary>Files that are known from a checkpoint, and need not exist here.</summary>
    public ScenarioFiles(Dictionary<string, FileFacts> facts) => this.facts = facts;

    public IReadOnlyDictionary<string, FileFacts> Facts => facts;

    /// <summary>How each file was read and scaled.</summary>
    public IEnumerable<string> Summaries => summaries.Concat(Notes);

    /// <summary>What the results keep of that: the scaling, and how the samples count.</summary>
    public IEnumerable<string> Notes => facts.SelectMany(file => file.Value.Notes(file.Key));

    public IEnumerable<string> Warnings => warnings;

    public ChannelModel ModelOf(Point point)
    {
        string name = FileFacts.Name(point);
        SampleModel model = models.Get(name, () => open!(point));
        return model.Digest == facts[name].Digest
            ? model
            : throw new InputException($"{FileFacts.Source(point)} has changed since the run began. Put it back, or start afresh.");
    }

    public FileFacts FactsOf(Point point)
    {
        string name = FileFacts.Name(point);
        if (facts.TryGetValue(name, out var known))
            return known;
        SampleModel model = models.Get(name, () => open!(point));
        summaries.Add(model.Summary);
        warnings.AddRange(model.Warnings);
        double bytes = 16.0 * model.Ports * model.Users * model.Subcarriers * model.Samples;
        if (kept.Count == 0 || !sources.TryGetValue(name, out ChannelSource? file) || bytes > file.SharedBytes)
            kept.Add(model);
        return facts[name] = FileFacts.Of(model);
    }

    private SampleModel Open(Point point, Settings settings, string folder, CancellationToken cancellation) =>
        point.ComponentFor<SampleSet>() is { } array
            ? new SampleModel(array.Create(point), FileModel.ScalingOf(point))
            : FileChannelModel.Open(sources.GetOrAdd(FileFacts.Name(point), _ => SourceOf(point, settings, folder, cancellation)));

    private static ChannelSource SourceOf(Point point, Settings settings, string folder, CancellationToken cancellation)
    {
        var source = point.Create<ChannelSource>() with { StatesWantedUser = settings[Keys.Of(FileModel.User)] is not null };
        return source with { Path = Path.Combine(folder, source.Path), Options = source.Options with { Cancellation = cancellation } };
    }
}
