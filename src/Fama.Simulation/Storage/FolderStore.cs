using Fama.Formats;

namespace Fama.Simulation.Storage;

/// <summary>A results folder, held against other processes for as long as this object lives.</summary>
internal sealed class FolderStore : IDisposable
{
    private readonly string folder;
    private readonly Action<string>? note;
    private readonly FolderLock hold;
    private readonly RunFiles files;

    public FolderStore(string folder, Action<string>? note = null, CancellationToken token = default)
    {
        (this.folder, this.note, files) = (folder, note, new RunFiles(folder));
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder. Give {Term.Out} the name of a folder.");
        try
        {
            Directory.CreateDirectory(folder);
            hold = new FolderLock(folder, note, token);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(fault);
        }

        // What a killed run left half written. Other commands may be writing their own files here.
        foreach (string name in (string[])[ResultsFile.Name, RunFiles.Report, .. RunFiles.Checkpoints])
            Explained(() => AtomicFile.DeleteUnfinished(Path.Combine(folder, name)));
    }

    /// <summary>The folder's checkpoint, or null if it has none. A damaged copy is reported to <paramref name="warn"/>.</summary>
    public static Checkpoint? Load(string folder, Action<string>? warn = null)
    {
        string? damaged = null;
        foreach (string path in RunFiles.Checkpoints.Select(name => Path.Combine(folder, name)).Where(File.Exists))
        {
            if (CheckpointFile.Read(File.ReadAllBytes(path), path) is { } checkpoint)
            {
                if (damaged is not null)
                    warn?.Invoke($"{damaged} is cut off or damaged. Going on from its copy, {Path.GetFileName(path)}.");
                return StoredFileNames.Shortened(checkpoint);
            }
            damaged ??= path;
        }
        return damaged is null ? null : throw new InputException(
            $"{damaged} is cut off or damaged, and has no sound copy. "
            + $"Nothing was changed. Restore it, or start again with {Term.Fresh}.");
    }

    /// <summary>
    /// As <see cref="Load"/>, but refuses a folder whose results would be overwritten without a checkpoint to
    /// vouch for them.
    /// </summary>
    public Checkpoint? LoadOwn(Action<string>? warn)
    {
        Checkpoint? saved = Load(folder, warn);
        if (saved is null && File.Exists(Path.Combine(folder, ResultsFile.Name)))
        {
            throw new InputException(
                $"{folder} holds a {ResultsFile.Name} but no checkpoint to go on from. "
                + $"Give another {Term.Out}, or {Term.Fresh} to replace it.");
        }
        return saved;
    }

    public void Save(MemoryStream checkpoint) => Writing(() =>
    {
        WrittenFiles.Refuse(files.TakenCheckpoints());
        foreach (string name in RunFiles.Checkpoints)
            files.Written.WriteUnrecorded(name, checkpoint.WriteTo);
    });

    /// <summary>Removes another run's results and their plots, which would pass for the new run's.</summary>
    public void RemoveResults() => Writing(() =>
    {
        files.RemovePlots();
        files.Written.Remove(ResultsFile.Name);
    });

    /// <summary>Removes all that a run wrote here, the checkpoints last, so that no results stand without them.</summary>
    public void Discard()
    {
        RemoveResults();
        Writing(() =>
        {
            files.Written.Remove(RunFiles.Report);
            files.RemoveCheckpoints();
            files.Written.DropEmptyRecord();
        });
    }

    /// <summary>
    /// Writes run.json, and before it results.csv if there are results, so that "complete" never stands beside older rows.
    /// </summary>
    public void Publish(Checkpoint checkpoint, Results? results) => Writing(() =>
    {
        if (results is not null)
            WriteRows(results);
        files.Written.Write(RunFiles.Report, stream => RunReport.Write(stream, checkpoint, results));
    });

    public void Dispose() => hold.Dispose();

    // Plots go before the rows change, so that none ever stands beside rows that it does not show.
    private void WriteRows(Results results)
    {
        using var rows = new MemoryStream();
        ResultsFile.Write(results, rows);
        string path = files.Written.PathOf(ResultsFile.Name);
        if (!AtomicFile.HasContent(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(rows.ToArray()))
            files.RemovePlots();
        files.Written.Write(ResultsFile.Name, rows.WriteTo);
    }

    private void Writing(Action write) => Explained(() =>
    {
        files.StartRecord(note);
        write();
    });

    private void Explained(Action write)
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
