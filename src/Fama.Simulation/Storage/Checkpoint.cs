using Fama.Simulation.Engine;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Storage;

/// <summary>A scenario, and the tallies that were made or taken over for it.</summary>
internal sealed record SavedRun(Scenario Scenario, Dictionary<string, Tally> Tallies);

/// <summary>All that a folder's runs need to go on. The scenario and the tallies are those of its last run.</summary>
internal sealed record Checkpoint(
    Scenario Scenario, Shard Shard, IReadOnlyList<MachineTime> MachineTimes, Dictionary<string, Tally> Tallies)
{
    /// <summary>Earlier runs of the folder that asked for more than the last one did.</summary>
    public IReadOnlyList<SavedRun> Earlier { get; init; } = [];

    /// <summary>The version of each of the user's own methods and channels that the work of all these runs comes from.</summary>
    public IReadOnlyDictionary<PluginId, FunctionRecord> Functions { get; init; } = new Dictionary<PluginId, FunctionRecord>();

    public IEnumerable<SavedRun> Runs => Earlier.Prepend(new SavedRun(Scenario, Tallies));

    /// <summary>What a reader of the last run's results should know for as long as the folder has that work.</summary>
    public IEnumerable<string> Notes =>
        from function in PluginId.InUse(Scenario)
        where Functions.GetValueOrDefault(function) is { Accepted: true }
        select $"Changes to {function} were accepted, so some of its trials may come from another version of it.";

    public bool HoldsWorkOf(PluginId function) =>
        Runs.SelectMany(run => run.Tallies).Any(tally => tally.Value.Done > 0 && function.Shapes(tally.Key));

    /// <summary>The same without the tallies and the answers whose names are picked.</summary>
    public Checkpoint Without(Func<string, bool> isStale)
    {
        Dictionary<string, T> Rest<T>(IEnumerable<KeyValuePair<string, T>> named) => new(named.Where(each => !isStale(each.Key)));
        return this with
        {
            Tallies = Rest(Tallies),
            Earlier = [.. Earlier.Select(run => run with { Tallies = Rest(run.Tallies) })],
            Functions = Functions.ToDictionary(each => each.Key, each => each.Value with { Answers = Rest(each.Value.Answers) }),
        };
    }
}
