using System.Diagnostics;
using Fama.Simulation.Engine;
using Fama.Simulation.Metrics;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.RareEvents;

/// <summary>One replicate's estimate of each quantity, and the channels that it evaluated.</summary>
internal sealed record Replicate(double[] Rates, long Evaluations);

/// <summary>The pilot of one point, as its trial 0, and then its replicates. Every shard runs the same pilot.</summary>
internal sealed class RareMeasurement(Quantity[] quantities, Tally tally) : Measurement(tally)
{
    // After a resume several workers may run the pilot at once. They find the same.
    private volatile Ladder? ladder;

    public IReadOnlyList<Quantity> Quantities => quantities;

    /// <summary>Computes a chunk on a worker, outside the scheduler's lock.</summary>
    public void Run(Chunk chunk, Splitting splitting, Shard shard)
    {
        long started = Stopwatch.GetTimestamp();
        Ladder levels = ladder ??= PilotRun.Run(splitting.Walker, Recipe, quantities);
        chunk.Replicates.Clear();
        for (long trial = Math.Max(1, chunk.Start); trial < chunk.Start + chunk.Length; trial++)
            chunk.Replicates.Add(splitting.Run(Recipe, levels, shard.Item(trial - 1), quantities));
        chunk.Seconds[0] = Stopwatch.GetElapsedTime(started).TotalSeconds / chunk.Length;
    }

    public override void Add(Chunk chunk, int member)
    {
        Ladder levels = ladder!;
        Tally.Rare ??= new RareTally(levels.Evaluations, levels.Cost, levels.PlainDraws, quantities.Length) { OutOfReach = levels.OutOfReach };
        foreach (Replicate replicate in chunk.Replicates)
            Tally.Rare.Add(replicate.Rates, replicate.Evaluations);
    }
}
