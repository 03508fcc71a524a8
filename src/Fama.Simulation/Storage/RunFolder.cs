using System.Diagnostics;
using Fama.Simulation.Engine;

namespace Fama.Simulation.Storage;

/// <summary>How to run a scenario into a folder. None of it changes the final results.</summary>
internal sealed record RunOptions
{
    /// <summary>0 for all cores.</summary>
    public int Threads { get; init; }

    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>Whether to discard what the folder holds.</summary>
    public bool Fresh { get; init; }

    /// <summary>The time between checkpoints. By default 3 s, or longer where saving would take more than 0.5% of the time.</summary>
    public double? CheckpointSeconds { get; init; }

    /// <summary>Gets the share that is done; first of all, the share that was done before.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Gets lines for the user.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Gets the partial results of an interrupted run, after they have been written.</summary>
    public Action<Results>? Interrupted { get; init; }
}

/// <summary>Runs a scenario into a folder, going on from what the folder holds.</summary>
internal static class RunFolder
{
    /// <summary>Runs to the end. If cancelled it saves, writes partial results and throws <see cref="OperationCanceledException"/>.</summary>
    public static Results Run(Scenario scenario, string folder, RunOptions options, CancellationToken token)
    {
        var clock = Stopwatch.StartNew();
        int threads = Scenario.ThreadCount(options.Threads);
        using var store = new FolderStore(folder, options.Note, token);
        var saved = options.Fresh ? null : Accept(store.LoadOwn(options.Note), scenario, folder, options.Shard);
        var plan = new Plan(scenario, options.Shard, saved?.Tallies ?? []);
        bool works = !plan.Finished;
        if (saved is not null)
            options.Note?.Invoke(works ? $"Going on from the work saved in {folder}." : $"{folder} already holds all the trials.");
        if (works && LongSearch.Notice(scenario, (1 - plan.ShareDone) / options.Shard.Count, threads) is { } notice)
            options.Note?.Invoke(notice);

        var scheduler = new Scheduler(plan, threads);
        var here = Sitting.Here(threads);
        using var bytes = new MemoryStream();
        double nextSave = 0;

        // Saving first shows at once whether the folder can be written, and marks any older results as superseded.
        store.Publish(Save(), null);
        if (saved is null)
            store.RemoveResults();
        try
        {
            scheduler.Run(options.Progress, () => _ = clock.Elapsed.TotalSeconds >= nextSave ? Save() : null, token);
        }
        catch (Exception fault) when (fault is not IOException)
        {
            Save();
            throw;
        }

        var results = plan.Results();
        store.Publish(Save(), results);
        if (results.Finished)
            return results;
        options.Interrupted?.Invoke(results);
        throw new OperationCanceledException(token);

        Checkpoint Save()
        {
            double started = clock.Elapsed.TotalSeconds;
            var sittings = (saved?.Sittings ?? []).Concat(works ? [here with { Seconds = started }] : []);
            var checkpoint = new Checkpoint(scenario, options.Shard, Sitting.Join(sittings), plan.Ledger.Tallies);
            double paused = scheduler.WhilePaused(() =>
            {
                double from = clock.Elapsed.TotalSeconds;
                checkpoint.Write(bytes);
                return clock.Elapsed.TotalSeconds - from;
            });
            store.Save(bytes);

            // The first save is mostly compilation.
            nextSave = clock.Elapsed.TotalSeconds + (options.CheckpointSeconds ?? (nextSave == 0 ? 1 : Math.Clamp(200 * paused, 3, 600)));
            return checkpoint;
        }
    }

    /// <summary>Whether the folder holds all of a shard's work for this scenario. Refuses a folder that holds something else.</summary>
    public static bool IsFinished(Scenario scenario, string folder, Shard shard) =>
        Accept(FolderStore.Load(folder), scenario, folder, shard) is { } saved && new Plan(scenario, shard, saved.Tallies).Finished;

    public static Checkpoint? Accept(Checkpoint? saved, Scenario scenario, string folder, Shard shard) =>
        saved is not null && Continuation.Obstacle(saved, scenario, shard) is { } obstacle
            ? throw new InputException($"{folder} holds {obstacle}. Give another --out, or --fresh to discard it.")
            : saved;
}
