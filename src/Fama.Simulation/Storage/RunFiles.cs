using Fama.Formats;
using Fama.Simulation.Measuring;

namespace Fama.Simulation.Storage;

/// <summary>The names in a results folder, and which of the files there are Fama's own.</summary>
internal sealed class RunFiles(string folder)
{
    public const string Report = "run.json", Request = "reproduce.json";

    /// <summary>The same bytes twice, so that a copy cut off by a crash or a transfer costs nothing.</summary>
    public static IReadOnlyList<string> Checkpoints { get; } = ["checkpoint.bin", "checkpoint.bak"];

    public static IReadOnlyList<string> PlotExtensions { get; } = [".png", ".svg", ".pdf"];

    public WrittenFiles Written { get; } = new(folder);

    /// <summary>The files of a metric's plot.</summary>
    public static IEnumerable<string> PlotNames(string metric) => PlotExtensions.Select(extension => metric + extension);

    /// <summary>Refuses a folder in which a run, or its plots of these metrics, would replace a file of the user's.</summary>
    public void CheckRun(IEnumerable<string> plotted) =>
        WrittenFiles.Refuse(TakenCheckpoints().Concat(Taken([ResultsFile.Name, Report, .. plotted.SelectMany(PlotNames)])));

    /// <summary>The paths of the user's that stand in the way of writing these names.</summary>
    public IEnumerable<string> Taken(IEnumerable<string> names) => Written.Taken(names.Except(Unrecorded()));

    /// <summary>Call before the first write. The plots of a run that left no record are moved aside.</summary>
    public void StartRecord(Action<string>? note)
    {
        if (Written.HasRecord)
            return;
        Written.Start(Unrecorded(), note);
        RemovePlots();
    }

    /// <summary>Removes the plots that Fama drew here, whichever command drew them.</summary>
    public void RemovePlots()
    {
        foreach (string name in Written.Names.Where(name => PlotExtensions.Contains(Path.GetExtension(name))))
            Written.Remove(name);
    }

    /// <summary>Removes the checkpoints, but no other file of their names.</summary>
    public void RemoveCheckpoints()
    {
        foreach (string name in Checkpoints.Where(name => IsCheckpoint(Written.PathOf(name))))
            Written.RemoveUnrecorded(name);
    }

    /// <summary>The user's files that have a checkpoint's name.</summary>
    public IEnumerable<string> TakenCheckpoints() =>
        Checkpoints.Select(Written.PathOf).Where(path => Path.Exists(path) && !IsCheckpoint(path));

    // What a run that left no record may have written. Where no run has been, a ser.pdf is the user's own.
    private List<string> Unrecorded()
    {
        if (Written.HasRecord)
            return [];
        bool hasReport = Start(Written.PathOf(Report)).AsSpan().IndexOf("\"model_revision\""u8) >= 0;
        if (!hasReport && !Checkpoints.Any(name => Start(Written.PathOf(name)).StartsWith(CheckpointFile.Signature)))
            return [];
        var plots = BuiltInMetrics.All.SelectMany(metric => PlotNames(metric.Name));
        string[] tables = ResultsFile.IsAt(Written.PathOf(ResultsFile.Name)) ? [ResultsFile.Name] : [];
        return Written.Unrecorded([.. plots, .. tables, .. hasReport ? [Report] : (string[])[]]);
    }

    // A checkpoint is rewritten every few seconds, so it goes by its signature. A crash may have cut it off or left it as zeros.
    private static bool IsCheckpoint(string path)
    {
        ReadOnlySpan<byte> signature = CheckpointFile.Signature, start = Start(path);
        return File.Exists(path) && (start.StartsWith(signature) || signature.StartsWith(start.TrimEnd((byte)0)));
    }

    private static byte[] Start(string path)
    {
        if (!AtomicFile.HasContent(path))
            return [];
        using var reader = new BinaryReader(File.OpenRead(path));
        return reader.ReadBytes(256);
    }
}
