using Fama.Simulation.Storage;

namespace Fama.Simulation;

/// <summary>How <see cref="Scenario.RunInto"/> runs.</summary>
public sealed class FolderOptions
{
    /// <summary>0 for all cores.</summary>
    public int Threads { get; init; }

    /// <summary>Runs only part I of N, as "I/N" with I from 1. <c>fama merge</c> joins the parts' folders.</summary>
    public string? Shard { get; init; }

    /// <summary>Whether to discard the work that the folder holds.</summary>
    public bool Fresh { get; init; }

    /// <summary>Whether to keep the points of a method or model of yours that has changed. The folder then notes that.</summary>
    public bool AcceptChanges { get; init; }

    /// <summary>Told the share that is done, from 0 to 1, on the calling thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Told what the command would print as notes and warnings.</summary>
    public Action<string>? Note { get; init; }

    internal RunOptions ForRun() => new()
    {
        Threads = Threads,
        Shard = Engine.Shard.Parse(Shard),
        Fresh = Fresh,
        AcceptChanges = AcceptChanges,
        Progress = Progress,
        Note = Note,
    };
}
