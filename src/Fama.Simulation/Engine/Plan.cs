using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Threading;

namespace Fama.Simulation.Engine;

/// <summary>The jobs that one shard of a scenario has to do, set on the tallies that it has so far.</summary>
internal sealed class Plan
{
    private readonly List<(Point Point, Job Job)> entries = [];
    private readonly Dictionary<Measurement, PointJob> sharedJobs = [];
    private readonly Dictionary<string, List<(double Position, PointJob Job)>> curves = [];

    public Plan(Scenario scenario, Shard shard, Dictionary<string, Tally> tallies)
    {
        (Scenario, Shard) = (scenario, shard);
        Measurements = new Measurements(scenario, scenario.ShardsByTrial ? shard : Shard.Whole, tallies);

        // Shards that cannot split the trials are dealt whole points, or whole curves, in turn.
        var units = new Dictionary<string, int>();
        foreach (Point point in scenario.Points)
        {
            LongStep.AllowStop();
            Key? axis = Curves.AxisOf(scenario, point);
            string unit = scenario.ShardsByTrial ? "" : (axis is null ? point : point.With(axis, new Setting("any"))).Identity(Stage.None);
            units.TryAdd(unit, units.Count);
            if (scenario.ShardsByTrial || shard.Owns(units[unit]))
                Add(point, axis, unit);
        }

        // A curve's jobs go first and in order, so that its later points know whether they are needed.
        Jobs = [.. curves.Values.SelectMany(Chain).Concat(entries.Select(entry => entry.Job)).Distinct()];
        foreach (Job job in Jobs)
            job.Update();
    }

    public Scenario Scenario { get; }

    public Shard Shard { get; }

    public Measurements Measurements { get; }

    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>Each point with each of its jobs, in the order of the rows.</summary>
    public IReadOnlyList<(Point Point, Job Job)> Entries => entries;

    public bool Finished => Jobs.All(job => job.Finished);

    /// <summary>The trials that are done, over those and the ones expected.</summary>
    public double ShareDone => Done / Math.Max(1, Done + Jobs.Sum(job => job.Remaining().Trials));

    private double Done => Measurements.InUse.Values.Sum(measurement => (double)measurement.Tally.Done);

    public Results Results(CancellationToken cancellation = default) => PlanResults.Of(this, cancellation);

    private static List<Job> Chain(List<(double Position, PointJob Job)> curve)
    {
        var jobs = curve.OrderBy(entry => entry.Position).Select(entry => entry.Job).ToList();
        for (int i = 1; i < jobs.Count; i++)
            jobs[i - 1].Next = jobs[i];
        return [.. jobs];
    }

    private void Add(Point point, Key? curveAxis, string curve)
    {
        if (point.SeeksMaxUsers)
        {
            entries.Add((point, new SearchJob(Measurements, point)));
            return;
        }

        Quantity[] quantities = [.. QuantitiesOf(point)];
        Measurement[] measured = point.IsRare
            ? [RareMeasurement.Find(Measurements, quantities, point)]
            : [.. quantities.Select(quantity => PlainMeasurement.Find(Measurements, quantity, point))];

        // Points that differ only in their link share an outage's job, unless a floor may end them apart.
        PointJob JobOf(Measurement measurement) => curveAxis is not null
            ? measurement.NewJob(Measurements)
            : sharedJobs.GetValueOrDefault(measurement) ?? (sharedJobs[measurement] = measurement.NewJob(Measurements));
        PointJob[] jobs = [.. measured.Select(JobOf)];
        entries.AddRange(jobs.Select(job => (point, (Job)job)));
        if (curveAxis is null)
            return;

        Quantity judged = point.HasLink ? new(Statistic.Point) : new(OutageMetric.Outages, Scenario.OutageTargetDb(point));
        PointJob leader = jobs[Array.FindIndex(measured, measurement => measurement.Quantities.Contains(judged))];
        (leader.Judged, leader.Followers) = (judged, [.. jobs.Where(job => job != leader)]);
        curves.TryAdd(curve, []);
        curves[curve].Add((Curves.Position(Scenario, point, curveAxis), leader));
    }

    private IEnumerable<Quantity> QuantitiesOf(Point point) =>
        from statistic in Scenario.MetricsOf(point).SelectMany(metric => metric.Sources).Except([Statistic.Search])
        from thresholdDb in statistic.HasThreshold ? Scenario.ThresholdsDb.Cast<double?>() : [null]
        select new Quantity(statistic, thresholdDb);
}
