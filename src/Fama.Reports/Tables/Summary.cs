using Fama.Formats;
using Fama.Simulation;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;

namespace Fama.Reports.Tables;

/// <summary>A run as text: a line that names the set-up and the seed, and a table for each main metric.</summary>
internal static class Summary
{
    public const int Width = 100;

    // A supporting metric is shown only if all then fits a terminal of 24 lines, with the command and its last message.
    private const int ScreenLines = 21;

    private const int MostLines = 44;

    public static string Of(Results results)
    {
        var tables = Pivot.MainMetrics(Pivot.Telling(results))
            .ConvertAll(metric => new MetricTable(new Pivot(results, metric.Name, [])));
        if (tables.Count == 0)
            return "";

        var lines = SetUp(results, tables);
        int main = Math.Max(1, tables.Count(table => table.Pivot.Metric.Prominence < Prominence.Supporting));
        int shown = 0, all = 0;
        foreach (var (i, table) in tables.Index())
        {
            var (text, count) = table.Write(most: (MostLines - lines.Count) / Math.Max(1, main - i));
            if (i >= main && (lines.Count + text.Count > ScreenLines || count < table.Pivot.Rows.Count))
                break;
            lines.AddRange(text is [var single] && (i == 0 || tables[i - 1].Pivot.Rows.Count > 1) ? ["", single] : text);
            (shown, all) = (shown + count, all + table.Pivot.Rows.Count);
        }
        if (shown < all)
            lines.AddRange(["", FormattableString.Invariant($"These are {shown:N0} of {all:N0} values. All are in {ResultsFile.Name}.")]);
        lines.AddRange(results.Outdated);
        return string.Concat(lines.Select(line => line + "\n"));
    }

    private static List<string> SetUp(Results results, List<MetricTable> tables)
    {
        var first = tables[0].Pivot;
        var parts = Labels.SetUp(results, first.Rows, [Keys.Outage.Column, .. first.Idle]);
        if (results.Settings.TryGetValue(Keys.Seed.Column, out string? seed))
            parts.Add(Labels.Value(Keys.Seed.Column, seed));
        if (!results.Complete)
            parts.Insert(0, Labels.Partial);

        // Lines break between settings.
        var lines = new List<string>();
        foreach (string part in parts.Select(PlainText.Printable))
        {
            if (lines.Count == 0)
                lines.Add(Labels.Capitalized(part));
            else if (lines[^1].Length + part.Length + 3 <= Width)
                lines[^1] += $", {part}";
            else
                lines = [.. lines[..^1], lines[^1] + ",", part];
        }
        return lines;
    }
}
