using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>A run's measurements by name. It groups those that share their draws, and notes which of them want trials.</summary>
/// <param name="scenario">The run.</param>
/// <param name="tallies">The tallies so far. Those of further measurements are added to it.</param>
internal sealed class Measurements(Scenario scenario, Dictionary<string, Tally> tallies)
{
    // The first trial on an antenna this large goes before all else, so a point that cannot fit in memory is refused at the start.
    private const int ManyPorts = 1024;

    private readonly Dictionary<string, Measurement> byName = [];
    private readonly Dictionary<Step, List<DrawGroup>> groups = [];
    private readonly Recipes recipes = new();
    private int groupCount;

    /// <summary>What a checkpoint stores. It may hold saved tallies that this run has no use for.</summary>
    public Dictionary<string, Tally> Tallies => tallies;

    /// <summary>The measurements that this run has asked for so far.</summary>
    public IReadOnlyDictionary<string, Measurement> InUse => byName;

    /// <summary>The groups with trials to hand out, in the order of the sweep.</summary>
    public SortedSet<DrawGroup> Ready { get; } =
        new(Comparer<DrawGroup>.Create((a, b) => (!a.GoesFirst, a.Order).CompareTo((!b.GoesFirst, b.Order))));

    public Measurement Find(Statistic statistic, Point point, double? thresholdDb = null)
    {
        Stage last = statistic.Sends && point.HasLink ? Stage.Link : Stage.Selection;
        string name = point.Identity(last) + statistic.Name + (thresholdDb is { } db ? $"={NumberList.Format(db)}" : "");
        if (byName.TryGetValue(name, out Measurement? known))
            return known;

        if (!tallies.TryGetValue(name, out Tally? tally))
        {
            var readers = scenario.MetricsOf(point).Where(metric => metric.Sources.Contains(statistic));
            tallies[name] = tally = new Tally { Revisions = Revisions.Of(point, last, readers) };
        }

        Recipe recipe = recipes.For(point, statistic.Sends);
        return byName[name] = new Measurement(statistic, tally) { Recipe = recipe, Group = GroupFor(recipe), ThresholdDb = thresholdDb };
    }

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

    private DrawGroup GroupFor(Recipe recipe)
    {
        if (!groups.TryGetValue(recipe.Channel, out List<DrawGroup>? ofChannel))
            groups[recipe.Channel] = ofChannel = [];
        DrawGroup? group = ofChannel.Find(group => group.HasRoomFor(recipe));
        if (group is null)
            ofChannel.Add(group = new DrawGroup(groupCount++) { GoesFirst = scenario.PortsOf(recipe.Channel.Point) >= ManyPorts });
        group.Admit(recipe);
        return group;
    }
}
