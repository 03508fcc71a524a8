using Fama.Formats;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Folder = (string Path, Fama.Simulation.Storage.Checkpoint Saved);

namespace Fama.Simulation.Storage;

/// <summary>Joins the folders of a run's shards into the folder that an unsplit run would have written.</summary>
internal static class ShardMerger
{
    /// <summary>Merges. <paramref name="plotted"/> gives the metrics that the caller will plot there, whose names must be free.</summary>
    public static Results Merge(
        IReadOnlyList<string> folders,
        string outFolder,
        bool fresh = false,
        Action<string>? note = null,
        Func<Scenario, IEnumerable<string>>? plotted = null)
    {
        List<Folder> shards = [.. folders.Select(folder => (folder, Open(folder, outFolder, note)))];
        Scenario scenario = CheckTheSet(shards).Scenario;
        Dictionary<string, Tally> tallies = Join(scenario, shards);
        Dictionary<PluginId, FunctionRecord> functions = JoinFunctions(scenario, shards);

        using var store = new FolderStore(outFolder, note);
        new RunFiles(outFolder).CheckRun(plotted?.Invoke(scenario) ?? []);
        Checkpoint? before = fresh ? null : RunFolder.Accept(store.LoadOwn(note), scenario, outFolder, Shard.Whole);
        var times = MachineTime.Join(shards.SelectMany(shard => shard.Saved.MachineTimes));
        var merged = Continuation.Beside(before, new Checkpoint(scenario, Shard.Whole, times, tallies) { Functions = functions });
        Results results = Corrections.StandingResults(merged);
        if (!results.Finished)
        {
            string[] corrected = [.. tallies.Values.SelectMany(tally => Revisions.Outdated(tally.Revisions)).Distinct()];
            string cause = corrected.Length == 0
                ? "the shards' last bits differ, so a search needs more trials"
                : $"the points from before a correction of the {string.Join(" and the ", corrected)} are left out";
            note?.Invoke($"warning: {cause}. fama run into {outFolder} completes the results.");
        }

        foreach (string lasting in merged.Notes)
            note?.Invoke(lasting);

        using var bytes = new MemoryStream();
        merged.Write(bytes);
        store.Save(bytes);
        store.RemoveResults();
        store.Publish(merged, results);
        return results;
    }

    private static Checkpoint Open(string folder, string outFolder, Action<string>? note)
    {
        if (folder.Length > 0 && outFolder.Length > 0 && AtomicFile.SamePath(folder, outFolder))
            throw new InputException($"{folder} is both a shard and --out. Give --out a folder of its own.");
        string cause = Directory.Exists(folder) ? "holds no checkpoint" : "is not a folder";
        return FolderStore.Load(folder, note)
            ?? throw new InputException($"{folder} {cause}. Give the folders that fama run --shard wrote.");
    }

    // Refuses a foreign, repeated or missing shard, and returns one that stands for all.
    private static Checkpoint CheckTheSet(List<Folder> shards)
    {
        // The odd one out is named, wherever it stands in the list.
        bool othersAgree = shards.Count > 2 && Foreign(shards[1].Saved, shards[2].Saved) is null;
        (string first, Checkpoint reference) = othersAgree ? shards[1] : shards[0];
        var seen = new Dictionary<int, string>();
        foreach ((string folder, Checkpoint saved) in shards)
        {
            if (Foreign(saved, reference) is { } difference)
                throw new InputException($"{folder} is foreign to {first}: {difference}. Leave it out, or run it again like the others.");
            if (!seen.TryAdd(saved.Shard.Number, folder))
                throw new InputException(
                    $"shard {saved.Shard} is repeated: {seen[saved.Shard.Number]} and {folder}. Give each shard once.");
        }

        int count = reference.Shard.Count;
        var missing = Enumerable.Range(1, count).Where(number => !seen.ContainsKey(number)).Take(20).ToList();
        if (missing.Count == 0)
            return reference;
        string list = string.Join(", ", missing.Select(number => new Shard(number, count)));
        throw new InputException(
            $"missing: shard {list}{(count - seen.Count > missing.Count ? " and more" : "")}. Give the folders of all {count} shards.");
    }

    private static Dictionary<string, Tally> Join(Scenario scenario, List<Folder> shards)
    {
        var tallies = new Dictionary<string, Tally>();
        var revisions = new Dictionary<string, (int Revision, string Folder)>();
        foreach ((string folder, Checkpoint saved) in shards)
        {
            var plan = new Plan(scenario, saved.Shard, saved.Tallies);
            if (!plan.Finished)
            {
                throw new InputException(
                    $"shard {saved.Shard} in {folder} is unfinished, or a default has changed since. Run it again to its end, then merge.");
            }

            // A shard may hold further tallies of earlier runs, of which the other shards need not have their part.
            foreach ((string name, Measurement measurement) in plan.Measurements.InUse)
            {
                Tally tally = measurement.Tally;
                foreach ((string component, int revision) in tally.Revisions)
                {
                    if (!revisions.TryAdd(component, (revision, folder)) && revisions[component] is var other && other.Revision != revision)
                    {
                        throw new InputException(
                            $"{folder} is foreign to {other.Folder}: it comes from another revision of the {component}. "
                            + "Run both again with one Fama, which redoes only those points.");
                    }
                }

                // Shards split by point may hold the same trials of a measurement that two of their points use.
                if (scenario.ShardsByTrial && tallies.TryGetValue(name, out Tally? sum))
                    sum.Merge(tally);
                else if (!(tallies.GetValueOrDefault(name)?.Done >= tally.Done))
                    tallies[name] = tally;
            }
        }

        return tallies;
    }

    // Work of different versions of a user's function is never mixed.
    private static Dictionary<PluginId, FunctionRecord> JoinFunctions(Scenario scenario, List<Folder> shards)
    {
        var joined = new Dictionary<PluginId, FunctionRecord>();
        foreach (PluginId function in PluginId.InUse(scenario))
        {
            foreach ((string folder, Checkpoint saved) in shards)
            {
                FunctionRecord record = saved.Functions[function], others = joined.GetValueOrDefault(function, record);
                if (record.Difference(others) is { } difference)
                {
                    throw new InputException(
                        $"{folder} may come from another version of {function} than the shards before it: {difference}. "
                        + "Run each shard again with one version, which redoes only that function's points where it has changed.");
                }
                joined[function] = others.Join(record);
            }
        }

        return joined;
    }

    private static string? Foreign(Checkpoint one, Checkpoint other)
    {
        if (one.Shard.Count != other.Shard.Count)
            return $"it is shard {one.Shard}, not one of {other.Shard.Count}";
        if (Continuation.Difference(one.Scenario, other.Scenario) is { } difference)
            return $"seen from the other, {difference}";
        if (Continuation.Difference(other.Scenario, one.Scenario) is { } reverse)
            return $"seen from it, {reverse}";

        // Points are dealt out in the order of the sweep.
        static IEnumerable<string> Order(Checkpoint shard) => shard.Scenario.Points.Select(Continuation.Identity);
        return Order(one).SequenceEqual(Order(other)) ? null : "its sweep is in another order";
    }
}
