using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>The jobs that one shard of a scenario has to do, set on the tallies that it has so far.</summary>
internal sealed class Plan
{
    private static readonly Key[] CurveAxes = [Keys.Snr, Keys.Mcs, Keys.Users];

    private readonly List<(Point Point, Job Job)> entries = [];

    public Plan(Scenario scenario, Shard shard, Dictionary<string, Tally> tallies)
    {
        (Scenario, Shard, Ledger) = (scenario, shard, new Ledger(tallies));
        Trials = scenario.ShardsByTrial ? shard : Shard.Whole;
        var stop = scenario.Stop with { Trials = Trials.Share(scenario.Stop.Trials) };
        var curveAxis = stop.Floor is null ? null : Array.Find(CurveAxes, key => scenario.Settings[key]?.Values.Count > 1);
        var curves = new Dictionary<string, List<(Point Point, PointJob Job)>>();
        var outages = new Dictionary<Measurement, Job>();
        var units = new Dictionary<string, int>();

        foreach (var point in scenario.Points)
        {
            bool onCurve = curveAxis is not null && point.HasLink && !point.SeeksMaxUsers;
            string unit = scenario.ShardsByTrial ? "" : (onCurve ? point.With(curveAxis!, null) : point).Identity(Stage.None);
            units.TryAdd(unit, units.Count);
            if (!scenario.ShardsByTrial && !shard.Owns(units[unit]))
                continue;

            var file = scenario.FileOf(point);
            Func<long, double> independent = file is null ? trials => trials : file.Independent;
            if (point.SeeksMaxUsers)
            {
                entries.Add((point, new SearchJob(Ledger, point, stop, Math.Min(Limits.Users, file?.Users ?? Limits.Users), independent)));
                continue;
            }

            var job = new PointJob(Ledger, Ledger.Find(Quantity.Point, point), Quantity.Point, stop, independent);
            entries.Add((point, job));
            if (onCurve)
                (curves.TryGetValue(unit, out var curve) ? curve : curves[unit] = []).Add((point, job));
            foreach (var threshold in scenario.Settings[Keys.Outage]?.Values ?? [])
            {
                var outage = Ledger.Find(Quantity.Outage, point, threshold.Number);
                outages.TryAdd(outage, new PointJob(Ledger, outage, Quantity.Outage, stop, independent));
                entries.Add((point, outages[outage]));
            }
        }

        var heads = curves.Values.SelectMany(curve => Chain(curve, curveAxis!)).ToList();
        Jobs = [.. heads.Concat(entries.Select(entry => entry.Job)).Distinct()];
        foreach (var job in Jobs)
            job.Update();
    }

    public Scenario Scenario { get; }

    public Shard Shard { get; }

    /// <summary>The part of each measurement's trials that this plan runs.</summary>
    public Shard Trials { get; }

    public Ledger Ledger { get; }

    public IReadOnlyList<Job> Jobs { get; }

    public bool Finished => Jobs.All(job => job.Finished);

    /// <summary>The trials that are done, over those and the ones expected.</summary>
    public double ShareDone
    {
        get
        {
            double done = Ledger.Tallies.Values.Sum(tally => (double)tally.Done);
            return done / Math.Max(1, done + Jobs.Sum(job => job.Remaining().Trials));
        }
    }

    public Results Results()
    {
        Key[] fixedKeys = [Keys.Users, Keys.Snr, Keys.Method, Keys.RfChains, Keys.Modulation, Keys.Mcs, Keys.Outage];
        Key[] keys = [.. fixedKeys.Union(Scenario.Varying)];
        string[] columns = [.. keys.Select(key => key.Column)];
        var rows = new List<ResultRow>();
        foreach (var (point, job) in entries)
        {
            string[] cells = [.. keys.Select(key => key == Keys.Outage ? "" : point[key]?.Text ?? "")];
            if (job is SearchJob { Result: { } found })
                cells[0] = NumberList.Format(found.MaxUsers.Value);
            foreach (var figure in job.Figures())
            {
                if (figure.OutageDb is { } threshold)
                    cells[fixedKeys.Length - 1] = NumberList.Format(threshold);
                rows.Add(new ResultRow(columns, cells, figure));
                if (figure.Metric is "bler" or "multiplexing_gain")
                    rows.Add(new ResultRow(columns, cells, new("spectral_efficiency", Estimate.Exact(LinkSettings.SpectralEfficiency(point)), figure.Trials)));
            }
        }
        return new Results(columns, rows) { Finished = Finished, Complete = Finished && Shard.Count == 1, Notes = [.. Notes()] };
    }

    // Links a curve's points in the direction in which the error rate falls.
    private static List<Job> Chain(List<(Point Point, PointJob Job)> curve, Key axis)
    {
        var jobs = curve.OrderBy(entry => entry.Point.Number(axis) * (axis == Keys.Snr ? 1 : -1)).Select(entry => entry.Job).ToList();
        for (int i = 1; i < jobs.Count; i++)
            jobs[i - 1].Next = jobs[i];
        return [.. jobs];
    }

    private IEnumerable<string> Notes()
    {
        if (Jobs.Count(job => job is PointJob { LeftOut: true }) is > 0 and var leftOut)
            yield return $"{Plural.Of(leftOut, "point")} beyond the end of a curve (stop.floor) left out.";
        foreach (var (outOfSamples, imprecise) in Jobs.OfType<PointJob>().Where(job => job is { Finished: true, LeftOut: false, Imprecise: true }).CountBy(job => job.OutOfSamples))
        {
            yield return $"{Plural.Of(imprecise, "point")} reached stop.max_trials before stop.precision. "
                + (outOfSamples ? "More trials will not help: the channel file has too few samples for that precision." : "Raise it and run again to go on.");
        }
        if (Jobs.Count(job => job is SearchJob { Result.MaxUsers.High: double.NaN }) is > 0 and var open)
            yield return $"{Plural.Of(open, "point")} may serve more users than can be simulated, so max_users has no upper limit there.";
    }
}
