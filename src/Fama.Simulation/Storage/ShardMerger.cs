using Fama.Formats;
using Fama.Simulation.Engine;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Storage;

/// <summary>Joins the folders of a run's shards into the folder that an unsplit run would have written.</summary>
internal static class ShardMerger
{
    public static Results Merge(IReadOnlyList<string> folders, string outFolder, bool fresh = false, Action<string>? note = null)
    {
        var shards = folders.Select(folder => (Folder: folder, Saved: Open(folder, outFolder, note))).ToList();

        // The odd one out is named, wherever it stands in the list.
        var (first, reference) = shards.Count > 2 && Foreign(shards[1].Saved, shards[2].Saved) is null ? shards[1] : shards[0];
        var seen = new Dictionary<int, string>();
        foreach (var (folder, saved) in shards)
        {
            if (Foreign(saved, reference) is { } difference)
                throw new InputException($"{folder} is foreign to {first}: {difference}. Leave it out, or run it again like the others.");
            if (!seen.TryAdd(saved.Shard.Number, folder))
                throw new InputException($"shard {saved.Shard} is repeated: {seen[saved.Shard.Number]} and {folder}. Give each shard once.");
        }

        int count = reference.Shard.Count;
        var missing = Enumerable.Range(1, count).Where(number => !seen.ContainsKey(number)).Select(number => new Shard(number, count)).Take(20).ToList();
        if (missing.Count > 0)
            throw new InputException($"missing: shard {string.Join(", ", missing)}{(count - seen.Count > missing.Count ? " and more" : "")}. Give the folders of all {count} shards.");

        var scenario = reference.Scenario;
        var tallies = new Dictionary<string, Tally>();
        foreach (var (folder, saved) in shards)
        {
            if (!new Plan(scenario, saved.Shard, saved.Tallies).Finished)
                throw new InputException($"shard {saved.Shard} in {folder} is unfinished. Run it again to its end, then merge.");
            foreach (var (name, tally) in saved.Tallies)
            {
                // Shards split by point may hold the same trials of a measurement that two of their points use.
                if (scenario.ShardsByTrial && tallies.TryGetValue(name, out var sum))
                    sum.Merge(tally);
                else if (!tallies.TryGetValue(name, out var other) || other.Done < tally.Done)
                    tallies[name] = tally;
            }
        }

        using var store = new FolderStore(outFolder, note);
        var before = fresh ? null : RunFolder.Accept(store.LoadOwn(note), scenario, outFolder, Shard.Whole);
        var merged = new Checkpoint(scenario, Shard.Whole, Sitting.Join(shards.SelectMany(shard => shard.Saved.Sittings)), tallies) { Revision = reference.Revision };
        var results = new Plan(scenario, Shard.Whole, tallies).Results();
        using var bytes = new MemoryStream();
        merged.Write(bytes);
        store.Save(bytes);
        if (before is null)
            store.RemoveResults();
        store.Publish(merged, results);
        return results;
    }

    private static Checkpoint Open(string folder, string outFolder, Action<string>? note)
    {
        if (folder.Length > 0 && outFolder.Length > 0 && AtomicFile.SamePath(folder, outFolder))
            throw new InputException($"{folder} is both a shard and --out. Give --out a folder of its own.");
        return FolderStore.Load(folder, note)
            ?? throw new InputException($"{folder} {(Directory.Exists(folder) ? "holds no checkpoint" : "is not a folder")}. Give the folders that fama run --shard wrote.");
    }

    private static string? Foreign(Checkpoint one, Checkpoint other)
    {
        if (one.Revision != other.Revision)
            return "it comes from a Fama whose models or random streams differ";
        if (one.Shard.Count != other.Shard.Count)
            return $"it is shard {one.Shard}, not one of {other.Shard.Count}";
        if (Continuation.Difference(one.Scenario, other.Scenario) is { } difference)
            return difference.Replace(" there and ", " in it and ", StringComparison.Ordinal).Replace(" here", " in the other", StringComparison.Ordinal);
        if (Continuation.Difference(other.Scenario, one.Scenario) is { } reverse)
            return reverse.Replace(" there and ", " in the other and ", StringComparison.Ordinal).Replace(" here", " in it", StringComparison.Ordinal);

        // Points are dealt out in the order of the sweep.
        return one.Scenario.Points.Select(Continuation.Identity).SequenceEqual(other.Scenario.Points.Select(Continuation.Identity)) ? null : "its sweep is in another order";
    }
}
