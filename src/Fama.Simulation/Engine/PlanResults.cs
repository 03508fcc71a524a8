using Fama.Acquisition;
using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Simulation.Engine;

/// <summary>Turns the tallies of a plan into rows: one for each point and metric.</summary>
internal static class PlanResults
{
    private const string LeakAdvice = " More users would leak too much past the cyclic prefix; carrier.prefix = \"ideal\" ignores that.";

    private static readonly Key[] FixedColumns = [Keys.Users, Keys.Snr, Keys.Method, Keys.RfChains, Keys.Modulation, Keys.Mcs, Keys.Outage];

    /// <summary>Closed forms may take long. A cancellation leaves out those that remain, and the results are then unfinished.</summary>
    public static Results Of(Plan plan, CancellationToken cancellation)
    {
        bool finished = plan.Finished;
        Key[] keys = [.. FixedColumns.Union(plan.Scenario.Varying)];
        string[] columns = [.. keys.Select(key => key.Column)];
        var rows = new List<ResultRow>();
        var entries = plan.Entries.Where(entry => !IsRefused(plan.Scenario, entry.Point)).ToList();
        var measured = from entry in entries from evidence in entry.Job.EvidenceFor(entry.Point) select (entry.Point, evidence);
        foreach ((Point point, Evidence evidence) in measured)
        {
            string[] cells = [.. keys.Select(key => Cell(key, point, evidence))];
            foreach (Metric metric in plan.Scenario.MetricsOf(point))
            {
                bool isTheory = metric.TheoryOf is not null;
                if (isTheory && cancellation.IsCancellationRequested)
                    finished = false;
                else if (metric.Reads(evidence))
                    rows.Add(new ResultRow(columns, cells, metric.Name, metric.Estimate(evidence), isTheory ? 0 : evidence.Trials));
            }
        }

        return new Results(columns, rows)
        {
            Finished = finished,
            Complete = finished && plan.Shard.Count == 1 && entries.Count == plan.Entries.Count,
            Notes = [.. Notes(plan), .. SamplingAdvice.Notes(plan)],
            Inputs = Results.InputsOf(plan.Scenario),
            Settings = Results.SettingsOf(plan.Scenario),
        };
    }

    // Only a stored scenario has such points. Their numbers would be wrong.
    private static bool IsRefused(Scenario scenario, Point point) =>
        scenario.Prefix.Refusal(point) is not null
        || (point.SeeksMaxUsers && scenario.Stop.Trials < ErrorTally.LeastDraws(point.Number(Keys.Target)));

    private static string Cell(Key key, Point point, Evidence evidence)
    {
        if (key == Keys.Outage)
            return evidence.Source.ThresholdDb is { } threshold ? NumberList.Format(threshold) : "";
        if (key == Keys.Users && evidence.Search is { } found)
            return NumberList.Format(found.MaxUsers.Value);
        return point[key]?.Text ?? "";
    }

    private static IEnumerable<string> Notes(Plan plan)
    {
        if (plan.Scenario.Points.Count(point => IsRefused(plan.Scenario, point)) is > 0 and var refused)
            yield return $"{Plural.Of(refused, "point")} that Fama now refuses left out. Running the scenario says why, and how to go on.";

        int leftOut = plan.Entries.Where(entry => entry.Job is PointJob { LeftOut: true }).DistinctBy(entry => entry.Point).Count();
        if (leftOut > 0)
            yield return $"{Plural.Of(leftOut, "point")} beyond the end of a curve (stop.floor) left out.";

        var imprecise = plan.Jobs.OfType<PointJob>().Where(job => job is { Finished: true, LeftOut: false, Imprecise: true });
        foreach ((bool outOfSamples, int count) in imprecise.CountBy(job => job is PlainJob { OutOfSamples: true }))
        {
            yield return Plural.Of(count, "point") + (outOfSamples
                ? " ended short of stop.precision. More trials will not help: the channel has too few samples for that precision."
                : " reached stop.max_trials before stop.precision. Raise it and run again to go on.");
        }

        if (plan.Jobs.Count(job => job is SearchJob { Result.MaxUsers.High: double.NaN }) is > 0 and var open)
        {
            Key pilots = Keys.Of(SoundingParameters.PilotSymbols);
            yield return $"{Plural.Of(open, "point")} may serve more users than can be simulated, so max_users has no upper limit there."
                + (plan.Scenario.Settings[pilots] is null ? "" : $" The search tries no more users than {pilots}.")
                + (plan.Scenario.Points.Any(point => plan.Scenario.Prefix.MostUsers(point) < Limits.Users) ? LeakAdvice : "");
        }
    }
}
