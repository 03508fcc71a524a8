using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Simulation.Storage;

/// <summary>Decides whether a scenario belongs in a folder, and which of the folder's work it goes on from.</summary>
internal static class Continuation
{
    /// <summary>Why the scenario cannot go on from the checkpoint, as words that follow "holds"; null if it can.</summary>
    public static string? Obstacle(Checkpoint saved, Scenario scenario, Shard shard)
    {
        if (saved.Shard != shard)
            return $"{Name(saved.Shard)}, not {Name(shard)}";

        bool related = saved.Runs.Any(run => IsPartOf(run.Scenario, scenario) || IsPartOf(scenario, run.Scenario));
        string? difference = related ? null : MissingPoints(saved.Scenario, scenario);
        difference ??= saved.Runs.Select(run => ChangedInput(run.Scenario, scenario)).FirstOrDefault(change => change is not null);
        if (saved.Scenario.Stop.Precision is null != scenario.Stop.Precision is null)
            difference ??= WeakerStop(saved.Scenario.Stop, scenario.Stop);
        if (difference is not null)
            return $"another scenario: {difference}";

        bool splitAlike = shard.Count == 1 || saved.Scenario.ShardsByTrial == scenario.ShardsByTrial;
        return splitAlike ? null : "a shard that was split another way (by trial, or by point)";
    }

    /// <summary>
    /// Copies the tallies that a scenario goes on from. A tally cannot be taken back to fewer trials, so the work of a stricter
    /// stop rule is left aside, and so is that of a component which has been corrected since.
    /// </summary>
    public static Dictionary<string, Tally> Tallies(Checkpoint? saved, Scenario scenario)
    {
        var tallies = new Dictionary<string, Tally>();

        // A short run has measured the powers of a user's channel on fewer draws than a longer one does.
        int leastTrials = scenario.Points.Max(scenario.TrialsForPower);
        var usable = (saved?.Runs ?? [])
            .Where(run => run.Scenario.Stop.StopsNoLaterThan(scenario.Stop) && run.Scenario.Stop.Trials >= leastTrials);
        foreach ((string name, Tally tally) in usable.SelectMany(run => run.Tallies))
        {
            if (!Revisions.Outdated(tally.Revisions).Any() && !(tallies.GetValueOrDefault(name)?.Done >= tally.Done))
                tallies[name] = tally.Copy();
        }

        return tallies;
    }

    /// <summary>The folder's runs that ask for something which this scenario does not, and so must be kept beside it.</summary>
    public static List<SavedRun> Kept(Checkpoint? saved, Scenario scenario) =>
        [.. (saved?.Runs ?? []).Where(run => Difference(run.Scenario, scenario) is not null).Select(WithItsOwnMethods)];

    /// <summary>Merged shards, with what their folder held besides. Work of another version of a user's function is dropped.</summary>
    public static Checkpoint Beside(Checkpoint? saved, Checkpoint merged)
    {
        if (saved is null || Kept(saved, merged.Scenario).Count == 0)
            return merged;

        var joined = new Dictionary<PluginId, FunctionRecord>(merged.Functions);
        foreach (PluginId function in PluginId.InUse(merged.Scenario))
        {
            if (saved.Functions.GetValueOrDefault(function) is { } before && before.Difference(joined[function]) is null)
                joined[function] = joined[function].Join(before);
            else
                saved = saved.Without(function.Shapes);
        }

        return merged with
        {
            Earlier = Kept(saved, merged.Scenario),
            Functions = joined.UnionBy(saved.Functions, each => each.Key).ToDictionary(),
        };
    }

    /// <summary>What <paramref name="there"/> asks for that <paramref name="here"/> does not; null if here is the same or more.</summary>
    public static string? Difference(Scenario there, Scenario here) =>
        MissingPoints(there, here)
        ?? ChangedInput(there, here)
        ?? WeakerStop(there.Stop, here.Stop)
        ?? MissingValues(Keys.Extra, there, here);

    /// <summary>Names all that decides a point's rows.</summary>
    public static string Identity(Point point) => Ignored.Aggregate(point, (rest, key) => rest.With(key, null)).Identity(Stage.None);

    // A preset counts by the values that it stands for, and the other two only say what is refused.
    private static Key[] Ignored => [Keys.Preset, Keys.Of(ExhaustiveSelector.MaxSetsParameter), Keys.Of(ModelParameters.Prefix)];

    // A run has copied all the folder's tallies. Those of other methods would pile up with each new method that is tried.
    private static SavedRun WithItsOwnMethods(SavedRun run)
    {
        Setting[] methods = [.. run.Scenario.Values(Keys.Method)];
        bool IsItsOwn(string name) => methods.Any(method => Point.Names(name, Keys.Method, method.Text));
        return run with { Tallies = new(run.Tallies.Where(tally => IsItsOwn(tally.Key))) };
    }

    // Methods may come and go, each with its own settings, as long as they are compared on the same points.
    private static bool IsPartOf(Scenario part, Scenario whole)
    {
        // A user's own method of format 2 lacks the antenna's keys that it takes today.
        if (part.Values(Keys.Method).ToHashSet().SetEquals(whole.Values(Keys.Method)) && !PluginId.InUse(part).Any(own => own.IsMethod))
            return MissingPoints(part, whole) is null;

        static bool IsMethodsAlone(Point point, Key key) =>
            key.BelongsToComponents && point.Components.All(component => component == point.Method || !component.Takes(key.Parameter));
        static string ButForMethod(Point point) => Identity(point.Table.OfPoints
            .Where(key => key == Keys.Method || (point[key] is not null && IsMethodsAlone(point, key)))
            .Aggregate(point, (rest, key) => rest.With(key, null)));
        return MissingValues(Keys.Outage, part, whole) is null
            && part.Points.Select(ButForMethod).ToHashSet().IsSubsetOf(whole.Points.Select(ButForMethod));
    }

    private static string? MissingPoints(Scenario there, Scenario here)
    {
        Key[] keys = [.. there.Settings.Table.OfPoints.Union(here.Settings.Table.OfPoints).Except(Ignored)];
        var missing = keys.Append(Keys.Outage).Select(key => MissingValues(key, there, here));
        if (missing.FirstOrDefault(words => words is not null) is { } values)
            return values;

        var points = here.Points.Select(Identity).ToHashSet();
        if (there.Points.FirstOrDefault(point => !points.Contains(Identity(point))) is not { } lost)
            return null;
        Key? added = Array.Find(keys, key => there.Values(key).Count == 0 && here.Values(key).Count > 0);
        return added is null ? $"it has the point {lost.Describe(there.Varying)}" : Changed(added, [], here.Values(added));
    }

    private static string? MissingValues(Key key, Scenario there, Scenario here)
    {
        (IReadOnlyList<Setting> before, IReadOnlyList<Setting> now) = (there.Values(key), here.Values(key));
        return before.Except(now).Any() ? Changed(key, before, now) : null;
    }

    // What keeps its name while its content changes: a channel file or an array.
    private static string? ChangedInput(Scenario there, Scenario here)
    {
        foreach ((string name, FileFacts before) in there.Files.Facts)
        {
            if (here.Files.Facts.TryGetValue(name, out FileFacts? now) && now.Digest != before.Digest)
                return $"{FileFacts.Words(name)} has changed";
        }

        return null;
    }

    private static string? WeakerStop(StopRule before, StopRule now)
    {
        if (before.Precision is null != now.Precision is null || now.Precision > before.Precision)
            return Changed(Keys.Precision, before.Precision, now.Precision);
        if (now.Trials < before.Trials)
            return Changed(now.Precision is null ? Keys.Trials : Keys.MaxTrials, before.Trials, now.Trials);
        return (now.Floor ?? 0) > (before.Floor ?? 0) ? Changed(Keys.Floor, before.Floor, now.Floor) : null;
    }

    private static string Name(Shard shard) => shard.Count == 1 ? "a whole run" : $"shard {shard}";

    private static string Changed(Key key, double? before, double? now) =>
        Changed(key, before is { } was ? [Setting.Of(was)] : [], now is { } value ? [Setting.Of(value)] : []);

    private static string Changed(Key key, IReadOnlyList<Setting> before, IReadOnlyList<Setting> now) =>
        $"{key} is {Show(before)} there and {Show(now)} here";

    private static string Show(IReadOnlyList<Setting> values) => values.Count switch
    {
        0 => "not set",
        1 => values[0].Text,
        <= 8 => $"[{string.Join(", ", values)}]",
        _ => $"[{string.Join(", ", values.Take(4))}, ..., {values[^1]}] ({Plural.Of(values.Count, "value")})",
    };
}
