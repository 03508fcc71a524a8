using Fama.Csi;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Engine;

/// <summary>What a user is told about a run: what was left out or fell short, and where another sampling would do better.</summary>
internal static class PlanNotes
{
    // Where a plain run would take this many draws, rare-event sampling is at least ten times as fast.
    private const double LongPlainRun = 1e7;

    private const string Suggestion = "measure.sampling = \"rare\" reaches an outage or error rate of 1e-9 in about a million trials.";

    private const string LeakAdvice = " More users would leak too much past the cyclic prefix; carrier.prefix = \"ideal\" ignores that.";

    /// <summary>A line for before a plain run that is set to be very long; otherwise null.</summary>
    public static string? Before(Scenario scenario) =>
        scenario.Stop.Trials > LongPlainRun && scenario.Points.Any(point => CouldBeRare(scenario, point))
            ? Invariant($"A point may take {scenario.Stop.Trials:0.#e0} trials. {Suggestion}")
            : null;

    /// <summary>Only a stored scenario has such points. Their numbers would be wrong.</summary>
    public static bool IsRefused(Scenario scenario, Point point) =>
        scenario.Prefix.Refusal(point) is not null
        || (point.SeeksMaxUsers && scenario.Stop.Trials < ErrorTally.LeastDraws(point.Number(Keys.Target)));

    /// <summary>What a reader of the results should know.</summary>
    public static IEnumerable<string> After(Plan plan)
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
        !point.IsRare && (point.HasLink || scenario.ThresholdsDb.Any())
        && Compatibility.Refusal(scenario, point, Keys.Sampling, Sampling.Rare) is null;
}
