using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fama.Simulation.RareEvents;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>One worker: it runs each trial of a chunk for all the chunk's measurements.</summary>
/// <param name="scenario">The run.</param>
/// <param name="shard">The part of each measurement's trials that the chunks count.</param>
/// <param name="threads">The workers that share the memory.</param>
/// <param name="cancellation">Ends the work.</param>
internal sealed class ChunkRunner(Scenario scenario, Shard shard, int threads = 1, CancellationToken cancellation = default)
{
    private readonly Trial trial = new(scenario, cancellation);
    private BatchRunner? batches;
    private SideBySideRunner? sideBySide;
    private Splitting? splitting;

    /// <summary>The recipe that is being run, or was run last.</summary>
    public Recipe? Current { get; private set; }

    private ScratchLimit Scratch => field ??= new ScratchLimit(trial, threads);

    private BatchRunner Batches => batches ??= new BatchRunner(scenario, shard, trial, cancellation);

    public void Run(Chunk chunk)
    {
        Current = chunk.Members[^1].Recipe;
        Scratch.Begin(chunk);
        chunk.Group.Model ??= scenario.ModelOf(Current.Channel.Point);
        if (chunk.Members[0] is RareMeasurement rare)
            rare.Run(chunk, splitting ??= new Splitting(new Walker(trial, Batches)), shard);
        else if (chunk.UsesBatches)
            Batches.Run(chunk, Scratch);
        else if (!(sideBySide ??= new SideBySideRunner(shard, trial, cancellation)).TryRun(chunk))
            RunTrials(chunk);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTrials(Chunk chunk)
    {
        ScratchLimit scratch = Scratch;
        for (int i = 0; i < chunk.Length; i++)
        {
            // The last trial is timed, as the one least disturbed by setting up.
            bool timed = i == chunk.Length - 1;
            long clock = timed ? Stopwatch.GetTimestamp() : 0;
            Span<Outcome> outcomes = chunk[i];
            trial.Start(shard.Item(chunk.Start + i));
            for (int member = 0; member < outcomes.Length; member++)
            {
                scratch.Before(chunk, i, member);
                outcomes[member] = trial.Run(Current = chunk.Members[member].Recipe);
                if (timed)
                    chunk.Seconds[member] = Stopwatch.GetElapsedTime(clock, clock = Stopwatch.GetTimestamp()).TotalSeconds;
            }
        }
    }
}
