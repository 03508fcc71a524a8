using Fama.Simulation.RareEvents;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Engine;

/// <summary>Tells a user where the other way of sampling would do better, and why a rare rate has no value.</summary>
internal static class SamplingAdvice
{
    // Where a plain run would take this many draws, rare-event sampling is at least ten times as fast.
    private const double LongPlainRun = 1e7;

    private const string Suggestion = "measure.sampling = \"rare\" reaches an outage or error rate of 1e-9 in about a million trials.";

    /// <summary>A line for before a plain run that is set to be very long; otherwise null.</summary>
    public static string? Notice(Scenario scenario) =>
        scenario.Stop.Trials > LongPlainRun && scenario.Points.Any(point => CouldBeRare(scenario, point))
            ? Invariant($"A point may take {scenario.Stop.Trials:0.#e0} trials. {Suggestion}")
            : null;

    /// <summary>What a reader of the results should know of their sampling.</summary>
    public static IEnumerable<string> Notes(Plan plan)
    {
        var far = plan.Entries
            .Where(entry => entry.Job is PlainJob { IsInFarTail: true, LeftOut: false } && CouldBeRare(plan.Scenario, entry.Point));
        if (far.DistinctBy(entry => entry.Point).Count() is > 0 and var points)
            yield return $"At {Plural.Of(points, "point")}, fewer than one draw in 100,000 had an error or an outage. {Suggestion}";

        // A shard has only its share of the replicates.
        if (plan.Measurements.Shard.Count > 1)
            yield break;
        var doubted =
            from job in plan.Jobs.OfType<RareJob>()
            where job is { Finished: true, LeftOut: false }
            from doubt in job.Doubts.Distinct()
            group job by doubt;
        string limit = (plan.Scenario.Stop.Precision is null ? Keys.Trials : Keys.MaxTrials).Name;
        foreach (var jobs in doubted)
            yield return $"At {Plural.Of(jobs.Count(), "point")} a rate has no value: {Explain(jobs.Key, jobs, limit)}";
    }

    private static string Explain(Doubt doubt, IEnumerable<RareJob> jobs, string limit) => doubt switch
    {
        Doubt.OutOfReach =>
            "it lies below the last level. The levels end near 1e-19, or where the SINR falls no further, so more trials will not help. "
            + "Raise measure.outage_db, or lower link.snr_db.",
        Doubt.FewReplicates => Invariant($"there were too few replicates. Raise {limit} to {jobs.Max(job => job.TrialsToSettle)}."),
        Doubt.NoErrors =>
            "no replicate met an error, even at the lowest SINR. Lower link.snr_db, or use plain sampling, which gives an upper limit.",
        _ => $"the replicates have not settled, so their mean may be far too low. Raise {limit} tenfold, or use plain sampling.",
    };

    private static bool CouldBeRare(Scenario scenario, Point point) =>
        !point.IsRare && !point.FromFile && Checks.RareRefusal(scenario, point) is null;
}
