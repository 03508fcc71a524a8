using Fama.Formats;
using Fama.Simulation.Metrics;

namespace Fama.Simulation.Storage;

/// <summary>A results folder, held against other processes for as long as this object lives.</summary>
internal sealed class FolderStore : IDisposable
{
    public const string ResultsFile = "results.csv", ReportFile = "run.json";

    // The same bytes twice, so that a copy cut off by a crash or a transfer costs nothing.
    private static readonly string[] Copies = ["checkpoint.bin", "checkpoint.bak"];

    private readonly string folder;
    private readonly FolderLock hold;
    private readonly bool heldRun;

    public FolderStore(string folder, Action<string>? note = null, CancellationToken token = default)
    {
        this.folder = folder;
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder. Give --out the name of a folder.");
        try
        {
            Directory.CreateDirectory(folder);
            hold = new FolderLock(folder, note, token);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(fault);
        }

        heldRun = Copies.Append(ResultsFile).Any(name => File.Exists(Path.Combine(folder, name)));

        // What a killed run left half written. Other commands may be writing their own files here.
        foreach (string name in (string[])[ResultsFile, ReportFile, .. Copies])
            Writing(() => AtomicFile.DeleteUnfinished(Path.Combine(folder, name)));
    }

    /// <summary>The folder's checkpoint, or null if it has none. A damaged copy is reported to <paramref name="note"/>.</summary>
    public static Checkpoint? Load(string folder, Action<string>? note = null)
    {
        string? damaged = null;
        foreach (string path in Copies.Select(name => Path.Combine(folder, name)).Where(File.Exists))
        {
            if (CheckpointFile.Read(File.ReadAllBytes(path), path) is { } checkpoint)
            {
                if (damaged is not null)
                    note?.Invoke($"warning: {damaged} is cut off or damaged. Going on from its copy, {Path.GetFileName(path)}.");
                return checkpoint;
            }
            damaged ??= path;
        }
        return damaged is null ? null : throw new InputException(
            $"{damaged} is cut off or damaged, and has no sound copy. "
            + "Nothing was changed. Restore it, or start again with --fresh.");
    }

    /// <summary>
    /// As <see cref="Load"/>, but refuses a folder whose results would be overwritten without a checkpoint to
    /// vouch for them.
    /// </summary>
    public Checkpoint? LoadOwn(Action<string>? note)
    {
        Checkpoint? saved = Load(folder, note);
        if (saved is null && File.Exists(Path.Combine(folder, ResultsFile)))
        {
            throw new InputException(
                $"{folder} holds a {ResultsFile} but no checkpoint to go on from. Give another --out, or --fresh to replace it.");
        }
        return saved;
    }

    public void Save(MemoryStream checkpoint) => Writing(() =>
    {
        foreach (string name in Copies)
            AtomicFile.Write(Path.Combine(folder, name), checkpoint.WriteTo);
    });

    /// <summary>Removes another run's results and their plots, which would pass for the new run's.</summary>
    public void RemoveResults() => Writing(() =>
    {
        // Where no run has been, a ser.pdf is the user's own.
        if (!heldRun)
            return;
        AtomicFile.Delete(Path.Combine(folder, ResultsFile));
        foreach (string metric in BuiltInMetrics.All.Select(metric => metric.Name))
            Array.ForEach([".png", ".svg", ".pdf"], extension => AtomicFile.Delete(Path.Combine(folder, metric + extension)));
    });

    /// <summary>Removes all that a run wrote here, the checkpoints last, so that no results stand without them.</summary>
    public void Discard()
    {
        RemoveResults();
        Writing(() => Array.ForEach([ReportFile, .. Copies], name => AtomicFile.Delete(Path.Combine(folder, name))));
    }

    /// <summary>
    /// Writes run.json, and before it results.csv if there are results, so that "complete" never stands beside older rows.
    /// </summary>
    public void Publish(Checkpoint checkpoint, Results? results) => Writing(() =>
    {
        results?.WriteCsv(Path.Combine(folder, ResultsFile));
        AtomicFile.Write(Path.Combine(folder, ReportFile), stream => RunReport.Write(stream, checkpoint, results));
    });

    public void Dispose() => hold.Dispose();

    private void Writing(Action write)
    {
        hold.Confirm();
        try
        {
            write();
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // The last is how .NET reports a file beyond the size that the system allows.
            throw CannotWrite(fault);
        }
    }

    private IOException CannotWrite(Exception fault)
    {
        string cause = fault switch
        {
            UnauthorizedAccessException => "it is read-only for you",
            ArgumentOutOfRangeException => "a file is over the size that the system allows",
            _ => fault.Message.Split(" : ")[0].TrimEnd('.'),
        };
        return new IOException(
            $"cannot write to {folder}: {cause}. What was saved before is intact. "
            + "Mend that, or copy the folder elsewhere, and run again to go on.",
            fault);
    }
}
