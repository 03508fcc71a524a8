using System.Diagnostics;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>How to run a scenario into a folder. None of it changes the final results.</summary>
internal sealed record RunOptions
{
    /// <summary>0 for all cores.</summary>
    public int Threads { get; init; }

    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>Whether to discard what the folder holds.</summary>
    public bool Fresh { get; init; }

    /// <summary>Whether to keep the points of a method or model of the user's own that has changed since.</summary>
    public bool AcceptChanges { get; init; }

    /// <summary>Whether the folder is deleted after the run, so that no user's function need be asked for answers to store.</summary>
    public bool Temporary { get; init; }

    /// <summary>The metrics that the caller will plot into the folder, whose names must be free.</summary>
    public IReadOnlyList<string> Plotted { get; init; } = [];

    /// <summary>The time between checkpoints. By default 3 s, or longer where saving would take more than 0.5% of the time.</summary>
    public double? CheckpointSeconds { get; init; }

    /// <summary>Gets the share that is done; first of all, the share that was done before.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Gets lines for the user.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Gets warnings. Without it they are marked, and go among the notes.</summary>
    public Action<string> Warning { get => field ?? (text => Note?.Invoke($"warning: {text}")); init; }

    /// <summary>Gets the partial results of an interrupted run, after they have been written.</summary>
    public Action<Results>? Interrupted { get; init; }
}

/// <summary>Runs a scenario into a folder, going on from what the folder holds.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly MemoryStream bytes = new();
    private readonly FolderStore store;
    private readonly RunOptions options;
    private readonly Checkpoint? saved;
    private readonly FunctionCheck functions;
    private readonly List<SavedRun> earlier;
    private readonly Plan plan;
    private readonly Scheduler scheduler;
    private readonly int threads;

    // Null where the folder held all the trials, so that this machine has no part in them.
    private readonly MachineTime? here;
    private double nextSave;

    private RunFolder(FolderStore store, Checkpoint? saved, FunctionCheck functions, Scenario scenario, RunOptions options, int threads)
    {
        (this.store, this.saved, this.functions, this.options, this.threads) = (store, saved, functions, options, threads);
        earlier = Continuation.Kept(saved, scenario);
        plan = new Plan(scenario, options.Shard, Continuation.Tallies(saved, scenario));
        scheduler = new Scheduler(plan, threads) { Note = options.Note };
        here = plan.Finished ? null : MachineTime.Here(threads);
    }

    /// <summary>
    /// Runs to the end. If cancelled it saves, writes partial results and throws <see cref="OperationCanceledException"/>.
    /// </summary>
    public static Results Run(Scenario scenario, string folder, RunOptions options, CancellationToken token)
    {
        int threads = Scenario.ThreadCount(options.Threads);
        using var store = new FolderStore(folder, options.Note, token);
        new RunFiles(folder).CheckRun(options.Plotted);
        Checkpoint? saved = Accept(options.Fresh ? null : store.LoadOwn(options.Warning), scenario, folder, options.Shard);
        var functions = new FunctionCheck(scenario, folder, options, token);
        using var run = new RunFolder(store, functions.Sift(saved), functions, scenario, options, threads);
        foreach (string note in run.OpeningNotes(folder))
            options.Note?.Invoke(note);
        return run.Run(token);
    }

    /// <summary>Whether the folder holds all of a shard's work for this scenario. Refuses a folder that holds something else.</summary>
    public static bool IsFinished(Scenario scenario, string folder, Shard shard) =>
        Accept(FolderStore.Load(folder), scenario, folder, shard) is { } saved
        && new Plan(scenario, shard, Continuation.Tallies(saved, scenario)).Finished;

    public static Checkpoint? Accept(Checkpoint? saved, Scenario scenario, string folder, Shard shard)
    {
        if (saved is null)
            return null;
        saved = StoredFileNames.Following(saved, scenario);
        return Continuation.Obstacle(saved, scenario, shard) is { } obstacle
            ? throw new InputException($"{folder} holds {obstacle}. Give another {Term.Out}, or {Term.Fresh} to discard it.")
            : saved;
    }

    public void Dispose() => bytes.Dispose();

    private IEnumerable<string> OpeningNotes(string folder)
    {
        var redone = (saved?.Runs ?? []).SelectMany(run => run.Tallies).Where(tally => plan.Measurements.InUse.ContainsKey(tally.Key));
        string[] corrected = [.. redone.SelectMany(tally => Revisions.Outdated(tally.Value.Revisions)).Distinct()];
        if (corrected.Length > 0 && !plan.Finished)
            yield return $"{folder} holds work from another revision of the {string.Join(" and the ", corrected)}. "
                + "Those points are redone.";
        if (earlier.Count > 0)
        {
            yield return $"{folder} holds more than this asks for ({Continuation.Difference(earlier[0].Scenario, plan.Scenario)}). "
                + "The results will be this scenario's; the other work is kept for when you ask for it again.";
        }

        if (saved is not null && (plan.Finished || plan.ShareDone > 0))
            yield return plan.Finished ? $"{folder} already holds all the trials." : $"Going on from the work saved in {folder}.";
        if (!plan.Finished && LongSearch.Notice(plan.Scenario, (1 - plan.ShareDone) / options.Shard.Count, threads) is { } notice)
            yield return notice;
        if (!plan.Finished && PlanNotes.Before(plan.Scenario) is { } suggestion)
            yield return suggestion;
    }

    private Results Run(CancellationToken token)
    {
        // Saving first shows at once whether the folder can be written, and marks any older results as superseded.
        Checkpoint opening = Save();
        if (saved is null || earlier.Count > 0 || functions.HasDropped)
            store.RemoveResults();
        store.Publish(opening, null);
        foreach (string note in opening.Notes)
            options.Note?.Invoke(note);
        try
        {
            scheduler.Run(options.Progress, SaveIfDue, token);
            if (plan.Finished)
                functions.Complete(plan.Measurements.Tallies);
        }
        catch (Exception fault) when (fault is not IOException || plan.Scenario.Settings.Plugins.Count > 0)
        {
            Save();
            throw;
        }

        Results results = plan.Results(token);
        store.Publish(Save(), results);
        if (results.Finished)
            return results;
        options.Interrupted?.Invoke(results);
        throw new OperationCanceledException(token);
    }

    private void SaveIfDue()
    {
        if (clock.Elapsed.TotalSeconds >= nextSave)
            Save();
    }

    private Checkpoint Save()
    {
        var times = (saved?.MachineTimes ?? []).Concat(here is null ? [] : [here with { Seconds = clock.Elapsed.TotalSeconds }]);
        var checkpoint = new Checkpoint(plan.Scenario, options.Shard, MachineTime.Join(times), plan.Measurements.Tallies)
        {
            Earlier = earlier,
            Functions = functions.Records,
        };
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
