using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>What is left of stored work after the corrections that have been made since.</summary>
internal static class Corrections
{
    /// <summary>The rows that a checkpoint gives today. The points of a corrected model or method have none.</summary>
    public static Results StandingResults(Checkpoint saved)
    {
        var standing = saved.Tallies.Where(tally => !Revisions.Outdated(tally.Value.Revisions).Any());
        return new Plan(saved.Scenario, saved.Shard, new(standing)).Results();
    }

    /// <summary>Whether a folder's rows hold a value that its checkpoint no longer gives. False without a sound one.</summary>
    public static bool HaveOutdated(IEnumerable<ResultRow> rows, string folder)
    {
        try
        {
            if (FolderStore.Load(folder) is not { } saved)
                return false;

            // Both are in the order of the sweep. Cells are not compared, since the user may have renamed a method in the file.
            var today = new Queue<ResultRow>(StandingResults(saved).Rows);
            return !rows.All(row => TakeUpTo(row, today));
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static bool TakeUpTo(ResultRow stored, Queue<ResultRow> today)
    {
        // The file has nine digits.
        while (today.TryDequeue(out ResultRow? row))
        {
            if (row.Metric == stored.Metric && (row.Value.Equals(stored.Value) || Math.Abs(row.Value / stored.Value - 1) < 1e-6))
                return true;
        }

        return false;
    }
}
