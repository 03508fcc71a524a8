using Fama.Components;
using Fama.Simulation.Metrics;
using Fama.Simulation.RareEvents;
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
    private readonly StopRule stop;

    public Plan(Scenario scenario, Shard shard, Dictionary<string, Tally> tallies)
    {
        (Scenario, Shard, Measurements) = (scenario, shard, new Measurements(scenario, tallies));
        Trials = scenario.ShardsByTrial ? shard : Shard.Whole;
        stop = scenario.Stop with { Trials = Trials.Share(scenario.Stop.Trials) };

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

    /// <summary>The part of each measurement's trials that this plan runs.</summary>
    public Shard Trials { get; }

    public Measurements Measurements { get; }

    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>Each point with each of its jobs, in the order of the rows.</summary>
    public IReadOnlyList<(Point Point, Job Job)> Entries => entries;

    public bool Finished => Jobs.All(job => job.Finished);

    /// <summary>The trials that are done, over those and the ones expected.</summary>
    public double ShareDone
    {
        get
        {
            double done = Measurements.InUse.Values.Sum(measurement => (double)measurement.Tally.Done);
            return done / Math.Max(1, done + Jobs.Sum(job => job.Remaining().Trials));
        }
    }

    public Results Results() => PlanResults.Of(this);

    private static List<Job> Chain(List<(double Position, PointJob Job)> curve)
    {
        var jobs = curve.OrderBy(entry => entry.Position).Select(entry => entry.Job).ToList();
        for (int i = 1; i < jobs.Count; i++)
            jobs[i - 1].Next = jobs[i];
        return [.. jobs];
    }

    private void Add(Point point, Key? curveAxis, string curve)
    {
        FileFacts? file = Scenario.FileOf(point);
        double? outageDb = Scenario.OutageTargetDb(point);
        if (point.SeeksMaxUsers)
        {
            // Each user needs a link in the file and a pilot symbol of its own, and adds to what leaks past the cyclic prefix.
            int limit = Math.Min(Scenario.Prefix.MostUsers(point), file?.Users ?? Limits.Users);
            limit = (int)Math.Min(limit, point.Sounding?.PilotSymbols ?? Limits.Users);
            Func<long, double> independent = file is null ? trials => trials : file.Independent;
            entries.Add((point, new SearchJob(Measurements, point, outageDb, stop, limit, independent)));
            return;
        }

        var judged = outageDb is null ? new Quantity(Statistic.Point) : new Quantity(OutageMetric.Outages, outageDb);
        Quantity[] quantities = [.. QuantitiesOf(point)];
        int place = Math.Max(0, Array.IndexOf(quantities, judged));

        // Points that differ only in their link share an outage's job, unless a floor may end them apart.
        PointJob Shared(Measurement measurement, Func<PointJob> make) =>
            curveAxis is not null ? make() : sharedJobs.GetValueOrDefault(measurement) ?? (sharedJobs[measurement] = make());

        PointJob[] jobs = point.IsRare
            ? [Rare(Measurements.FindRare(quantities, point))]
            : [.. quantities.Select(quantity => Plain(Measurements.Find(quantity, point)))];
        entries.AddRange(jobs.Select(job => (point, (Job)job)));
        if (curveAxis is null)
            return;

        PointJob leader = jobs[point.IsRare ? 0 : place];
        leader.Followers = [.. jobs.Where(job => job != leader)];
        curves.TryAdd(curve, []);
        curves[curve].Add((Curves.Position(Scenario, point, curveAxis), leader));

        PointJob Plain(PlainMeasurement plain) => Shared(plain, () => new PlainJob(Measurements, plain, stop, file));
        PointJob Rare(RareMeasurement rare) =>
            Shared(rare, () => new RareJob(Measurements, rare, Scenario.Stop, Trials) { Judged = place });
    }

    private IEnumerable<Quantity> QuantitiesOf(Point point)
    {
        var statistics = Scenario.MetricsOf(point).SelectMany(metric => metric.Sources).Distinct();
        foreach (Statistic statistic in statistics.Where(statistic => statistic != Statistic.Search))
        {
            if (!statistic.HasThreshold)
                yield return new Quantity(statistic);
            foreach (double threshold in statistic.HasThreshold ? Scenario.ThresholdsDb : [])
                yield return new Quantity(statistic, threshold);
        }
    }
}
