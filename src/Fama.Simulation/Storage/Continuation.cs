using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Simulation.Storage;

/// <summary>Decides whether saved work is part of what a scenario asks for.</summary>
internal static class Continuation
{
    /// <summary>Why the scenario cannot go on from the checkpoint, as words that follow "holds"; null if it can.</summary>
    public static string? Obstacle(Checkpoint saved, Scenario scenario, Shard shard)
    {
        if (saved.Revision != Checkpoint.CurrentRevision)
            return $"work from a Fama whose models or random streams differ (revision {saved.Revision}, now {Checkpoint.CurrentRevision})";
        if (saved.Shard != shard)
            return $"{Name(saved.Shard)}, not {Name(shard)}";
        if (Difference(saved.Scenario, scenario) is { } difference)
            return $"another scenario: {difference}";
        return shard.Count > 1 && saved.Scenario.ShardsByTrial != scenario.ShardsByTrial ? "a shard that was split another way (by trial, or by point)" : null;
    }

    /// <summary>What <paramref name="there"/> asks for that <paramref name="here"/> does not; null if here is the same or an extension.</summary>
    public static string? Difference(Scenario there, Scenario here)
    {
        // A preset counts by the values that it stands for, and the limit on an exhaustive search changes no result.
        foreach (var key in Keys.OfPoints.Append(Keys.Outage).Except([Keys.Preset, Keys.MaxSets]))
        {
            var (before, now) = (there.Values(key), here.Values(key));
            if (before.Except(now).Any())
                return $"{key} is {Show(before)} there and {Show(now)} here";
        }

        var points = here.Points.Select(Identity).ToHashSet();
        if (there.Points.FirstOrDefault(point => !points.Contains(Identity(point))) is { } lost)
        {
            var added = Keys.OfPoints.FirstOrDefault(key => key != Keys.Preset && lost[key] is null && there.Values(key).Count == 0 && here.Values(key).Count > 0);
            return added is null ? $"it has the point {lost.Describe(there.Varying)}" : $"{added} is not set there and {Show(here.Values(added))} here";
        }

        foreach (var (name, facts) in there.Files.Facts)
        {
            if (here.Files.Facts.GetValueOrDefault(name) != facts)
                return $"the channel file {name.Split('\n')[0]} has changed";
        }

        var (old, stop) = (there.Stop, here.Stop);
        return old.Precision is null != stop.Precision is null || stop.Precision > old.Precision ? Changed(Keys.Precision, old.Precision, stop.Precision)
            : stop.Trials < old.Trials ? Changed(stop.Precision is null ? Keys.Trials : Keys.MaxTrials, old.Trials, stop.Trials)
            : (stop.Floor ?? 0) > (old.Floor ?? 0) ? Changed(Keys.Floor, old.Floor, stop.Floor)
            : null;
    }

    /// <summary>Names all that decides a point's rows.</summary>
    public static string Identity(Point point) => point.With(Keys.Preset, null).With(Keys.MaxSets, null).Identity(Stage.None);

    private static string Name(Shard shard) => shard.Count == 1 ? "a whole run" : $"shard {shard}";

    private static string Changed(Key key, double? before, double? now) => $"{key} is {Show(before)} there and {Show(now)} here";

    private static string Show(double? number) => number is { } value ? NumberList.Format(value) : "not set";

    private static string Show(IReadOnlyList<Setting> values) => values.Count switch
    {
        0 => "not set",
        1 => values[0].Text,
        <= 8 => $"[{string.Join(", ", values)}]",
        _ => $"[{string.Join(", ", values.Take(4))}, ..., {values[^1]}] ({values.Count} values)",
    };
}
