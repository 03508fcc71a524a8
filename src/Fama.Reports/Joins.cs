using Fama.Simulation;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;

namespace Fama.Reports;

/// <summary>Makes one set of results from several.</summary>
internal static class Joins
{
    /// <summary>The column that says which of several compared runs a row comes from.</summary>
    public const string RunColumn = "run";

    /// <summary>The column of a figure's joined results that says which panel a row belongs to. It usually holds a preset's name.</summary>
    public const string PanelColumn = "panel";

    /// <summary>Several runs, each under its label.</summary>
    public static Results Compare(IReadOnlyList<(string Label, Results Results)> runs)
    {
        if (runs.Count == 0 || runs.Any(run => string.IsNullOrWhiteSpace(run.Label)))
            throw new InputException("Give one or more runs, each with a label that is not empty.");
        if (runs.CountBy(run => run.Label).FirstOrDefault(label => label.Value > 1).Key is { } twice)
            throw new InputException($"two runs have the label '{twice}'. Give each a label of its own.");

        // A key that one run sweeps and another holds still is a column of both.
        var columns = runs.SelectMany(run => run.Results.Columns).Distinct().ToList();
        Results WithAllColumns(Results results) => columns.Aggregate(
            results,
            (wider, column) => wider.WithColumn(column, results.Settings.GetValueOrDefault(column, "")));
        return Union([.. runs.Select(run => WithAllColumns(run.Results).WithColumn(RunColumn, run.Label))]);
    }

    /// <summary>The same rows with one value in a further column. A column that they have already stays as it is.</summary>
    public static Results WithColumn(this Results results, string column, string value)
    {
        if (results.Columns.Contains(column))
            return results;
        string[] columns = [.. results.Columns, column];
        var rows = results.Rows.Select(row => new ResultRow(columns, [.. row.Cells, value], row.Metric, row.Estimate, row.Trials));
        return results.With(columns, [.. rows]);
    }

    /// <summary>The rows of all the parts, under the columns of all. Of two rows for one point, that with more trials stays.</summary>
    public static Results Union(IReadOnlyList<Results> parts)
    {
        string[] columns = [.. parts.SelectMany(part => part.Columns).Distinct()];
        string[] butUsers = [.. columns.Except([Keys.Users.Column])];
        var rows = parts
            .SelectMany(part => part.Rows.Zip(FoundBySearch(part)))
            .GroupBy(row => (row.First.Identity(row.Second ? butUsers : columns), row.First.Metric), row => row.First)
            .Select(point => point.MaxBy(row => row.Trials)!)
            .Select(row => new ResultRow(columns, [.. columns.Select(row.Cell)], row.Metric, row.Estimate, row.Trials));
        return new Results(columns, [.. rows])
        {
            Complete = parts.All(part => part.Complete),
            Notes = [.. parts.SelectMany(part => part.Notes).Distinct()],
            Inputs = [.. parts.SelectMany(part => part.Inputs)],
            Settings = SharedSettings(parts),
        };
    }

    /// <summary>For each row, whether its users are what a search found, and so no setting of its point.</summary>
    public static IEnumerable<bool> FoundBySearch(Results results)
    {
        bool searched = false;
        foreach (var row in results.Rows)
        {
            // A metric that both kinds of point have, such as the spectral efficiency, follows a row of its own point.
            var metric = Declared.Metric(row.Metric);
            searched = metric.IsSearched() || (searched && metric.Sources.Contains(Statistic.Search));
            yield return searched;
        }
    }

    private static Dictionary<string, string> SharedSettings(IReadOnlyList<Results> parts)
    {
        if (parts.Count == 0)
            return [];
        var first = parts[0].Settings;
        var shared = first.Where(setting => parts.All(part => part.Settings.Contains(setting))).ToDictionary();

        // What different presets happen to agree on is no choice of the user's.
        return shared.ContainsKey(Keys.Preset.Column)
            ? shared
            : shared.Where(setting => Labels.IsWorthNaming(setting.Key, first)).ToDictionary();
    }
}
