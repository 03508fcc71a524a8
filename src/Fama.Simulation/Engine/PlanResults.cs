using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Simulation.Engine;

/// <summary>Turns the tallies of a plan into rows: one for each point and metric.</summary>
internal static class PlanResults
{
    private static readonly Key[] FixedColumns = [Keys.Users, Keys.Snr, Keys.Method, Keys.RfChains, Keys.Modulation, Keys.Mcs, Keys.Outage];

    /// <summary>Closed forms may take long. A cancellation leaves out those that remain, and the results are then unfinished.</summary>
    public static Results Of(Plan plan, CancellationToken cancellation)
    {
        bool finished = plan.Finished;
        Key[] keys = [.. FixedColumns.Union(plan.Scenario.Varying)];
        string[] columns = [.. keys.Select(key => key.Column)];
        var rows = new List<ResultRow>();
        var entries = plan.Entries.Where(entry => !PlanNotes.IsRefused(plan.Scenario, entry.Point)).ToList();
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
            Notes = [.. PlanNotes.After(plan)],
            Inputs = Results.InputsOf(plan.Scenario),
            Settings = Results.SettingsOf(plan.Scenario),
        };
    }

    private static string Cell(Key key, Point point, Evidence evidence)
    {
        if (key == Keys.Outage)
            return evidence.Source.ThresholdDb is { } threshold ? NumberList.Format(threshold) : "";
        if (key == Keys.Users && evidence.Search is { } found)
            return NumberList.Format(found.MaxUsers.Value);
        return point[key]?.Text ?? "";
    }
}
