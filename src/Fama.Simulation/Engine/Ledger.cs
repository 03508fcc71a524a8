using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Simulation.Engine;

/// <summary>A run's measurements by name. It finds the work that they share, and notes which of them want trials.</summary>
internal sealed class Ledger(Dictionary<string, Tally> tallies)
{
    private readonly Dictionary<string, Measurement> measurements = [];
    private readonly Dictionary<string, DrawGroup> groups = [];
    private readonly Dictionary<(Stage, string), Step> steps = [];
    private readonly Dictionary<(Stage, string), int> tools = [];

    /// <summary>What a checkpoint stores.</summary>
    public Dictionary<string, Tally> Tallies => tallies;

    /// <summary>The groups with trials to hand out, in the order of the sweep.</summary>
    public SortedSet<DrawGroup> Ready { get; } = new(Comparer<DrawGroup>.Create((a, b) => a.Channel.Order - b.Channel.Order));

    public Measurement Find(Quantity quantity, Point point, double outageDb = 0)
    {
        bool sends = point.HasLink && quantity is Quantity.Point or Quantity.Probe;
        string name = point.Identity(sends ? Stage.Link : Stage.Selection) + quantity switch
        {
            Quantity.Point => "point",
            Quantity.Outage => $"outage={NumberList.Format(outageDb)}",
            Quantity.Guide => "guide",
            _ => "probe",
        };
        if (measurements.TryGetValue(name, out var known))
            return known;

        string channel = point.Identity(Stage.Channel);
        groups.TryAdd(channel, new DrawGroup(StepOf(Stage.Channel, point)));
        tallies.TryAdd(name, new Tally());
        return measurements[name] = new Measurement(quantity, tallies[name])
        {
            Group = groups[channel],
            Users = point.Users,
            NoisePower = Noise.FromSnrDb(point.SnrDb).Power,
            Estimate = StepOf(Stage.Estimate, point),
            Selection = StepOf(Stage.Selection, point),
            Link = sends ? StepOf(Stage.Link, point) : null,
            OutageDb = outageDb,
        };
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

    private Step StepOf(Stage stage, Point point)
    {
        var name = (stage, point.Identity(stage));
        if (!steps.TryGetValue(name, out var step))
        {
            var tool = (stage, point.With(Keys.Seed, null).With(Keys.Snr, null).Identity(stage, stage));
            tools.TryAdd(tool, tools.Count);
            steps[name] = step = new Step(steps.Count, tools[tool], point);
        }
        return step;
    }
}
