using Fama.Formats;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;

namespace Fama.Reports.Paper;

/// <summary>How to run a reproduction, and whom to tell. None of it changes the results.</summary>
internal sealed record ReproductionOptions
{
    /// <summary>0 for all cores.</summary>
    public int Threads { get; init; }

    /// <summary>Whether to discard the folder's work on the figures asked for.</summary>
    public bool Fresh { get; init; }

    public Action<string>? Note { get; init; }

    public Action<string>? Warning { get; init; }

    public Action<ReproductionProgress>? Progress { get; init; }
}

/// <summary>Runs or merges the scenarios of the figures asked for, each in a folder of its own.</summary>
internal sealed class Reproducer
{
    private readonly Request request;
    private readonly string folder;
    private readonly List<Figure> figures = [];
    private readonly List<PartScenario> parts = [];
    private readonly List<string> leftOut = [];

    /// <summary>Checks every scenario, so that a refusal comes before any work.</summary>
    public Reproducer(Request request, string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"--out '{folder}' is not a folder. Give a folder, which need not exist yet.");
        foreach (var figure in request.Resolve())
        {
            try
            {
                parts.AddRange([.. figure.Parts.Select(part => PartScenario.Create(figure, part, request.Set))]);
                figures.Add(figure);
            }
            catch (InputException refusal) when (figure.GivesWay && request.Figures.Length > 1)
            {
                leftOut.Add($"the figure {figure.Name} is left out, since --set does not fit it. {refusal.Message}");
            }
        }
        this.request = request with { Figures = [.. request.Figures.Intersect(figures.Select(figure => figure.Name))] };
        this.folder = folder;
    }

    /// <summary>Runs what the folder lacks. Returns the claims of all its figures; a shard draws none and has none.</summary>
    public List<Claim> Run(ReproductionOptions options, CancellationToken token)
    {
        // Figures that join a folder must repeat its options, and a figure of formulas has no scenario that could be mistaken.
        bool mayBeIdle = parts.Count == 0 || (!options.Fresh && Request.IsIn(folder) && Request.Read(folder).IsLike(request));
        if (IdleOptions().FirstOrDefault(entry => !mayBeIdle && !IdleKeys.MayStayIdle(Keys.Find(entry.Key)!)) is { } idle)
            throw new InputException($"{idle.Source} would have no effect on these figures. Leave it out, or add the key that it needs.");

        bool fresh = options.Fresh;
        var shard = request.ParseShard();
        var pending = parts.Where(part => fresh || !RunFolder.IsFinished(part.Scenario, Within(part), shard)).ToList();
        PaperFiles.Claim(folder, figures, options.Note);
        foreach (string warning in Warnings())
            options.Warning?.Invoke(warning);
        if (pending.Count > 0 && pending.Count < parts.Count)
            options.Note?.Invoke($"Going on from {folder}, which holds {parts.Count - pending.Count} of {parts.Count} scenarios.");

        // All old work goes now, so that after an interruption the same command without --fresh can go on.
        foreach (var part in parts.Where(part => fresh && Directory.Exists(Within(part))))
        {
            using var store = new FolderStore(Within(part));
            store.Discard();
        }
        var publisher = Start(request, fresh);

        var overall = new OverallProgress(options.Progress, parts.Sum(part => part.Part.Seconds), pending.Sum(part => part.Part.Seconds));
        string saved = $"Saved in {folder}. The same command{(fresh ? " without --fresh" : "")} goes on from there.";
        var each = new RunOptions
        {
            Threads = options.Threads,
            Shard = shard,
            Progress = overall,
            Interrupted = _ => options.Note?.Invoke(saved),
        };
        foreach (var figure in figures)
        {
            foreach (var part in pending.Where(part => part.Figure == figure))
            {
                overall.Begin(part);
                RunFolder.Run(part.Scenario, Within(part), each, token);
            }
            if (shard == Shard.Whole)
                publisher.Add(figure);
            token.ThrowIfCancellationRequested();
        }
        return shard == Shard.Whole ? publisher.Claims() : [];
    }

    /// <summary>Joins the folders of <c>fama reproduce --shard</c>, and publishes what an unsplit run would have.</summary>
    public static List<Claim> Merge(IReadOnlyList<string> shards, string folder, ReproductionOptions options)
    {
        if (shards.FirstOrDefault(shard => !Request.IsIn(shard)) is { } stranger)
            throw new InputException($"{stranger} is foreign: it is no folder of fama reproduce, as the others are. Leave it out.");
        var request = Request.Read(shards[0]) with { Shard = Shard.Whole.ToString() };
        foreach (string shard in shards)
        {
            if (AtomicFile.SamePath(shard, folder))
                throw new InputException($"{shard} is both a shard and --out. Give --out a folder of its own.");
            if (Request.Read(shard) is var other && !(other.IsLike(request) && other.Figures.SequenceEqual(request.Figures)))
            {
                throw new InputException(
                    $"{shard} is foreign to {shards[0]}: it comes from '{other.CommandLine()}', not '{request.CommandLine()}'. "
                    + "Run it again like the others.");
            }
        }

        var merged = new Reproducer(request, folder);
        foreach (var part in merged.parts)
        {
            bool IsFinished(string shard) =>
                RunFolder.IsFinished(part.Scenario, Path.Combine(shard, part.Folder), Request.Read(shard).ParseShard());
            if (shards.FirstOrDefault(shard => !IsFinished(shard)) is { } unfinished)
                throw new InputException($"the shard in {unfinished} is unfinished. Run it again to its end, then merge.");
        }
        PaperFiles.Claim(folder, merged.figures, options.Note);
        foreach (var part in merged.parts)
        {
            string[] folders = [.. shards.Select(shard => Path.Combine(shard, part.Folder))];
            ShardMerger.Merge(folders, merged.Within(part), options.Fresh, options.Note);
        }

        // This finds nothing left to simulate, unless the shards' last bits differ so that a search needs a few more trials.
        return merged.Run(options with { Fresh = false }, CancellationToken.None);
    }

    private string Within(PartScenario part) => Path.Combine(folder, part.Folder);

    private Publisher Start(Request asked, bool fresh)
    {
        // Figures of an earlier command with the same settings stay in the report.
        var before = !fresh && Request.IsIn(folder) ? Request.Read(folder) : null;
        var all = before is not null && before.IsLike(asked) && before.Shard == asked.Shard
            ? asked with { Figures = [.. asked.Figures.Union(before.Figures).Order(StringComparer.Ordinal)] }
            : asked;
        all.Write(folder);
        var publisher = new Publisher(all, folder);
        foreach (var figure in figures)
            publisher.Withdraw(figure);
        foreach (var part in parts)
        {
            string within = Path.Combine(folder, part.Figure.Folder);
            new WrittenFiles(within).WriteText(part.Part.FileName, part.Toml(within));
        }
        return publisher;
    }

    private IEnumerable<string> Warnings()
    {
        // A warning starts with its scenario's file, and is the same in many.
        var warnings = parts.SelectMany(part => part.Scenario.Warnings).DistinctBy(warning => warning[(warning.IndexOf(' ') + 1)..]);
        return leftOut.Concat(warnings).Concat(IdleOptions().Select(entry => $"{entry.Source} has no effect on these figures."));
    }

    private IEnumerable<Entry> IdleOptions() => request.Set.Select(TomlEntries.ParseOverride)
        .Where(entry => Keys.Find(entry.Key) is not { } key || parts.TrueForAll(part => part.Scenario.Settings[key] is null));
}
