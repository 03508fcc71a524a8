using Fama.Components;
using Fama.Simulation.Metrics;
using Fama.Simulation.RareEvents;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>A run's measurements by name. It groups those that share their draws, and notes which of them want trials.</summary>
/// <param name="scenario">The run.</param>
/// <param name="tallies">The tallies so far. Those of further measurements are added to it.</param>
internal sealed class Measurements(Scenario scenario, Dictionary<string, Tally> tallies)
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
    private readonly Recipes recipes = new();
    private int groupCount;

    /// <summary>What a checkpoint stores. It may hold saved tallies that this run has no use for.</summary>
    public Dictionary<string, Tally> Tallies => tallies;

    /// <summary>The measurements that this run has asked for so far.</summary>
    public IReadOnlyDictionary<string, Measurement> InUse => byName;

    /// <summary>The groups with trials to hand out, in the order of the sweep.</summary>
    public SortedSet<DrawGroup> Ready { get; } =
        new(Comparer<DrawGroup>.Create((a, b) => (!a.GoesFirst, a.Order).CompareTo((!b.GoesFirst, b.Order))));

    public PlainMeasurement Find(Quantity quantity, Point point)
    {
        Stage last = quantity.Statistic.Sends && point.HasLink ? Stage.Link : Stage.Selection;
        string name = point.Identity(last) + quantity.Name;
        if (byName.TryGetValue(name, out Measurement? known))
            return (PlainMeasurement)known;

        var readers = scenario.MetricsOf(point).Where(metric => metric.Sources.Contains(quantity.Statistic));
        Tally tally = TallyOf(name, () => Revisions.Of(point, last, readers));
        Recipe recipe = recipes.For(point, quantity.Statistic.Sends);
        return (PlainMeasurement)(byName[name] = new PlainMeasurement(quantity, tally) { Recipe = recipe, Group = GroupFor(recipe) });
    }

    /// <summary>
    /// The rare-event sampling of a point. Its levels depend on all the quantities, and it shares its draws with no other.
    /// </summary>
    public RareMeasurement FindRare(Quantity[] quantities, Point point)
    {
        string name = $"{point.Identity(Stage.Link)}rare {string.Join(' ', quantities.Select(quantity => quantity.Name))}";
        if (byName.TryGetValue(name, out Measurement? known))
            return (RareMeasurement)known;

        Tally tally = TallyOf(name, () => Revisions.Of(point, Stage.None, scenario.MetricsOf(point)));
        Recipe recipe = recipes.For(point, sends: true);
        return (RareMeasurement)(byName[name] = new RareMeasurement(quantities, tally) { Recipe = recipe, Group = NewGroup(recipe) });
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

    private Tally TallyOf(string name, Func<(string Component, int Revision)[]> revisions) =>
        tallies.GetValueOrDefault(name) ?? (tallies[name] = new Tally { Revisions = revisions() });

    private DrawGroup NewGroup(Recipe recipe) =>
        new(groupCount++) { GoesFirst = largestChannels.Contains(recipe.Channel.Point.Identity(Stage.Channel)) };

    private DrawGroup GroupFor(Recipe recipe)
    {
        if (!groups.TryGetValue(recipe.Channel, out List<DrawGroup>? ofChannel))
            groups[recipe.Channel] = ofChannel = [];
        DrawGroup? group = ofChannel.Find(group => group.HasRoomFor(recipe));
        if (group is null)
            ofChannel.Add(group = NewGroup(recipe));
        group.Admit(recipe);
        return group;
    }
}
