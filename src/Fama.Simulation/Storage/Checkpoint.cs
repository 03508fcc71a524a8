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

    public IEnumerable<SavedRun> Runs => Earlier.Prepend(new SavedRun(Scenario, Tallies));
}
