using System.Diagnostics;
using Fama.Cli.Terminal;
using Fama.Formats;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;

namespace Fama.Cli.Reproduction;

/// <summary>Runs or merges the scenarios of the figures asked for, each in a folder of its own.</summary>
internal sealed class Reproducer
{
    private readonly Request request;
    private readonly string folder;
    private readonly IReadOnlyList<Figure> figures;
    private readonly List<PartScenario> parts;

    /// <summary>Checks every scenario, so that a refusal comes before any work.</summary>
    public Reproducer(Request request, string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"--out '{folder}' is not a folder. Give a folder, which need not exist yet.");
        (this.request, this.folder, figures) = (request, folder, request.Resolve());
        parts = [.. figures.SelectMany(figure => figure.Parts.Select(part => PartScenario.Create(figure, part, request.Set)))];
    }

    public void Run(int threads, bool fresh, CancellationToken token)
    {
        var shard = request.ParseShard();
        var pending = parts.Where(part => fresh || !RunFolder.IsFinished(part.Scenario, Within(part), shard)).ToList();
        Warn();
        if (pending.Count > 0 && pending.Count < parts.Count)
            Messages.Note($"Going on from {folder}, which holds {parts.Count - pending.Count} of {Plural.Of(parts.Count, "scenario")}.");

        // All old work goes now, so that after an interruption the same command without --fresh can go on.
        foreach (var part in parts.Where(part => fresh && Directory.Exists(Within(part))))
        {
            using var store = new FolderStore(Within(part));
            store.Discard();
        }
        var publisher = Start(request, fresh);

        using var bar = new ProgressBar("");
        var pace = new Pace(bar, parts.Sum(part => part.Part.Seconds), pending.Sum(part => part.Part.Seconds));
        foreach (var figure in figures)
        {
            foreach (var part in pending.Where(part => part.Figure == figure))
            {
                bar.Label = part.Folder;
                pace.Begin(part.Part.Seconds);
                var options = new RunOptions
                {
                    Threads = threads,
                    Shard = shard,
                    Progress = pace,
                    Interrupted = _ => Messages.Note($"Saved in {folder}. The same command{(fresh ? " without --fresh" : "")} goes on from there."),
                };
                RunFolder.Run(part.Scenario, Within(part), options, token);
            }
            if (shard == Shard.Whole)
                publisher.Add(figure);
            token.ThrowIfCancellationRequested();
        }
        bar.Dispose();

        if (shard == Shard.Whole)
            publisher.Summarize();
        else
            Messages.Note($"Shard {shard} is done, in {folder}. fama merge joins the shards and draws the figures.");
    }

    /// <summary>Joins the folders of <c>fama reproduce --shard</c>, and publishes what an unsplit run would have.</summary>
    public static void Merge(IReadOnlyList<string> shards, string folder, bool fresh)
    {
        if (shards.FirstOrDefault(shard => !Request.IsIn(shard)) is { } stranger)
            throw new InputException($"{stranger} is foreign: it is no folder of fama reproduce, as the others are. Leave it out.");
        var request = Request.Read(shards[0]) with { Shard = Shard.Whole.ToString() };
        foreach (string shard in shards)
        {
            if (AtomicFile.SamePath(shard, folder))
                throw new InputException($"{shard} is both a shard and --out. Give --out a folder of its own.");
            if (Request.Read(shard) is var other && !(other.IsLike(request) && other.Figures.SequenceEqual(request.Figures)))
                throw new InputException($"{shard} is foreign to {shards[0]}: it comes from '{other.CommandLine()}', not '{request.CommandLine()}'. Run it again like the others.");
        }

        var merged = new Reproducer(request, folder);
        foreach (var part in merged.parts)
        {
            if (shards.FirstOrDefault(shard => !RunFolder.IsFinished(part.Scenario, Path.Combine(shard, part.Folder), Request.Read(shard).ParseShard())) is { } unfinished)
                throw new InputException($"the shard in {unfinished} is unfinished. Run it again to its end, then merge.");
        }
        foreach (var part in merged.parts)
            ShardMerger.Merge([.. shards.Select(shard => Path.Combine(shard, part.Folder))], merged.Within(part), fresh, Messages.Note);

        // This finds nothing left to simulate, unless the shards' last bits differ so that a search needs a few more trials.
        merged.Run(threads: 0, fresh: false, CancellationToken.None);
    }

    private string Within(PartScenario part) => Path.Combine(folder, part.Folder);

    private Publisher Start(Request asked, bool fresh)
    {
        // Figures of an earlier command with the same settings stay in the report.
        var before = !fresh && Request.IsIn(folder) ? Request.Read(folder) : null;
        var all = before is not null && before.IsLike(asked) && before.Shard == asked.Shard ? asked with { Figures = [.. asked.Figures.Union(before.Figures).Order(StringComparer.Ordinal)] } : asked;
        Directory.CreateDirectory(folder);
        all.Write(folder);
        var publisher = new Publisher(all, folder);
        foreach (var figure in figures)
            publisher.Withdraw(figure);
        foreach (var part in parts)
            AtomicFile.WriteText($"{Within(part)}.toml", part.Toml);
        return publisher;
    }

    private void Warn()
    {
        foreach (string warning in parts.SelectMany(part => part.Scenario.Warnings).DistinctBy(warning => warning[(warning.IndexOf(' ') + 1)..]))
            Messages.Warning(warning);
        foreach (var entry in request.Set.Select(TomlEntries.ParseOverride))
        {
            if (Keys.Find(entry.Key) is not { } key || parts.All(part => part.Scenario.Settings[key] is null))
                Messages.Warning($"{entry.Source} has no effect on these figures.");
        }
    }

    /// <summary>Turns one scenario's progress into the whole run's, by the scenarios' expected times and the pace so far.</summary>
    private sealed class Pace(ProgressBar bar, double total, double pending) : IProgress<double>
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private double after = pending, weight, worked;
        private double? last;

        public void Begin(double seconds)
        {
            worked += weight * (1 - (last ?? 1));
            (after, weight, last) = (after - seconds, seconds, null);
        }

        // A scenario's first report is what an earlier run did, which says nothing of the pace.
        public void Report(double value)
        {
            worked += weight * (value - (last ?? value));
            last = value;
            double left = after + weight * (1 - value);
            bar.Report(1 - left / total);

            // The expected times stand in for the pace until some has been measured.
            const double prior = 10;
            bar.Remaining = TimeSpan.FromSeconds(Math.Max(0, left) * (clock.Elapsed.TotalSeconds + prior / Environment.ProcessorCount) / (Math.Max(0, worked) + prior));
        }
    }
}
