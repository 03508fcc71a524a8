using Fama.Components;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.RareEvents;

/// <summary>The choice between plain and rare-event sampling, and what a user is told about it.</summary>
internal static class Sampling
{
    // Where a plain run would take this many draws, rare-event sampling is at least ten times as fast.
    private const double LongPlainRun = 1e7;

    private const string Suggestion = "measure.sampling = \"rare\" reaches an outage or error rate of 1e-9 in about a million trials.";

    public static Component Plain { get; } = new SamplingMode("plain", "plain sampling", "Independent draws.");

    public static Component Rare { get; } = new SamplingMode(
        "rare", "rare-event sampling", "Draws that are led into the tail of the SINR, and weighted.")
    {
        Unsupported = [(Feature.Samples, "It has to move a draw a little, and a stored sample cannot be moved. Use plain sampling.")],
    };

    public static ComponentParameter Parameter { get; } =
        new("measure.sampling", [Plain, Rare],
            "How draws are made. \"rare\" reaches small outages and error rates, and gives no SINR metrics.")
        {
            Default = "plain",
            Single = true,
            Noun = "way of sampling",
        };

    /// <summary>Why a point cannot be sampled in the way that it asks for; null if it can.</summary>
    public static string? Refusal(Scenario scenario, Point point) =>
        !point.IsRare ? null
        : point.Model.Has(Feature.OwnRandomness) ? "rare-event sampling cannot move the draws of a channel of your own. Use plain sampling."
        : point.SeeksMaxUsers ? "rare-event sampling does not search for users = \"max\". Sweep the users, such as \"2:20\"."
        : point.HasLink || scenario.ThresholdsDb.Any() ? null
        : "rare-event sampling estimates an outage or an error rate, and none is asked for. "
            + "Add measure.outage_db, link.modulation or link.mcs.";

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
        if (plan.Trials.Count > 1)
            yield break;
        string limit = (plan.Scenario.Stop.Precision is null ? Keys.Trials : Keys.MaxTrials).Name;
        var open = plan.Jobs.OfType<RareJob>().Where(job => job is { Finished: true, LeftOut: false, LacksInterval: true }).ToList();
        var few = open.FindAll(job => job.TrialsForInterval is not null);
        if (few.Count > 0)
        {
            yield return $"{Plural.Of(few.Count, "point")} had too few replicates for an interval, so such a value may be far off. "
                + Invariant($"Raise {limit} to at least {few.Max(job => job.TrialsForInterval)}.");
        }

        if (open.Count > few.Count)
        {
            yield return $"At {Plural.Of(open.Count - few.Count, "point")} the replicates met no error, "
                + "or a few of them outweigh the rest. "
                + $"Such a value has no interval, and may be far too low. Raise {limit}.";
        }
    }

    private static bool CouldBeRare(Scenario scenario, Point point) =>
        !point.IsRare && !point.FromFile && Refusal(scenario, point.With(Keys.Sampling, Keys.Sampling.Parse(Rare.Name))) is null;

    private sealed class SamplingMode(string name, string label, string summary) : Component(name, label, summary);
}
