using Fama.Components;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>A run's measurements by name. It groups those that share their draws, and notes which of them want trials.</summary>
/// <param name="scenario">The run.</param>
/// <param name="shard">The part of each measurement's trials that it runs.</param>
/// <param name="tallies">The tallies so far. Those of further measurements are added to it.</param>
internal sealed class Measurements(Scenario scenario, Shard shard, Dictionary<string, Tally> tallies)
{
    private const int ManyPorts = 1024;

    // The first trial on each model's largest antenna goes before all else, so a point that cannot fit is refused at the start.
    private readonly HashSet<string> largestChannels =
    [
        .. scenario.Points.Where(point => scenario.PortsOf(point) >= ManyPorts)
            .GroupBy(point => point.Model, (_, points) => points.Reverse().MaxBy(scenario.PortsOf)!.Identity(Stage.Channel)),
    ];

    private readonly Dictionary<string, Measurement> byName = [];
    private readonly Dictionary<Step, List<DrawGroup>> groups = [];
    private int groupCount;

    public Scenario Scenario => scenario;

    public Shard Shard => shard;

    /// <summary>The stop rule for this shard's part.</summary>
    public StopRule Stop { get; } = scenario.Stop with { Trials = shard.Share(scenario.Stop.Trials) };

    public Recipes Recipes { get; } = new();

    /// <summary>What a checkpoint stores. It may hold saved tallies that this run has no use for.</summary>
    public Dictionary<string, Tally> Tallies => tallies;

    /// <summary>The measurements that this run has asked for so far.</summary>
    public IReadOnlyDictionary<string, Measurement> InUse => byName;

    /// <summary>The groups with trials to hand out, in the order of the sweep.</summary>
    public SortedSet<DrawGroup> Ready { get; } =
        new(Comparer<DrawGroup>.Create((a, b) => (!a.GoesFirst, a.Order).CompareTo((!b.GoesFirst, b.Order))));

    public T Find<T>(string name, Func<T> create)
        where T : Measurement => (T)(byName.GetValueOrDefault(name) ?? (byName[name] = create()));

    /// <summary>The saved tally of that name, or a new one.</summary>
    public T TallyOf<T>(string name, IEnumerable<(string Component, int Revision)> revisions)
        where T : Tally, new() =>
        (T)(tallies[name] = tallies.GetValueOrDefault(name) as T ?? new T { Revisions = [.. revisions.Distinct()] });

    /// <summary>Asks for a measurement's first <paramref name="trials"/>, and for the job to be updated when they are tallied.</summary>
    public void Want(Measurement measurement, long trials, Job job)
    {
        if (!measurement.Waiting.Contains(job))
            measurement.Waiting.Add(job);
        measurement.Group.Want(measurement, trials);
        if (measurement.Group.HasWork)
            Ready.Add(measurement.Group);
    }

    /// <summary>Puts a group that has handed out a chunk in its usual place, or takes it out if it has no more.</summary>
    public void Requeue(DrawGroup group)
    {
        Ready.Remove(group);
        group.GoesFirst = false;
        if (group.HasWork)
            Ready.Add(group);
    }

    /// <summary>A group for a measurement whose draws no other shares.</summary>
    public DrawGroup NewGroup(Recipe recipe) =>
        new(groupCount++) { GoesFirst = largestChannels.Contains(recipe.Channel.Point.Identity(Stage.Channel)) };

    /// <summary>A group of the recipes' channel that has room for them.</summary>
    public DrawGroup SharedGroup(Recipe[] recipes)
    {
        Step channel = recipes.Select(recipe => recipe.Channel).Distinct().Single();
        if (!groups.TryGetValue(channel, out List<DrawGroup>? ofChannel))
            groups[channel] = ofChannel = [];
        if (ofChannel.Find(group => group.TryAdmit(recipes)) is { } known)
            return known;
        ofChannel.Add(NewGroup(recipes[0]));
        return SharedGroup(recipes);
    }
}
