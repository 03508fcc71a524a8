using System.Globalization;
using Fama.Simulation;

namespace Fama.Cli.Terminal;

/// <summary>The table of a run on screen: one line a point, with its main metrics.</summary>
internal static class ResultSummary
{
    private const int MostLines = 200;

    public static void Write(Results results, TextWriter writer)
    {
        var present = results.Rows.Select(row => row.Metric).ToHashSet();
        bool searched = present.Contains("max_users"), sends = present.Contains("ser") || present.Contains("bler");
        string[] shown = ["spectral_efficiency", "sinr_db_mean", .. sends ? [] : (string[])["sinr_db_p10", "rate"], "outage", "ser", "bler", "max_users", "multiplexing_gain"];
        var rows = results.Rows.Where(row => shown.Contains(row.Metric)).ToList();
        string[] headings = [.. rows.OrderBy(row => Array.IndexOf(shown, row.Metric)).Select(Heading).Distinct()];

        // A point's rows follow each other, and the first metric starts the next point.
        var points = new List<List<ResultRow>>();
        foreach (var row in rows)
        {
            if (row.Metric is "sinr_db_mean" or "max_users" || points.Count == 0 || (row.Metric == "outage" && points[^1].Exists(other => Heading(other) == Heading(row))))
                points.Add([]);
            points[^1].Add(row);
        }
        if (points.Count == 0)
            return;

        string[] keys = [.. results.Columns.Where(column => column != "outage_db" && (column != "users" || !searched || present.Contains("sinr_db_mean"))
            && (column is "users" or "method" or "rf_chains" || points.Exists(point => point[0][column] != points[0][0][column])))];
        var table = new TextTable([.. keys, .. headings.SelectMany(heading => HasInterval(heading) ? [heading, "95% interval"] : (string[])[heading]), "trials"]);
        foreach (var point in points.Take(MostLines))
        {
            var cells = headings.SelectMany(heading => Cells(point.Find(row => Heading(row) == heading), HasInterval(heading)));
            table.Add([.. keys.Select(key => point[0][key]), .. cells, point[0].Trials.ToString(CultureInfo.InvariantCulture)]);
        }
        table.WriteTo(writer);
        if (points.Count > MostLines)
            writer.WriteLine($"... and {points.Count - MostLines} more points in results.csv");

        bool HasInterval(string heading) => heading is "ser" or "bler" or "max_users" or "multiplexing_gain" || (heading == "sinr_db_mean" && !sends);
    }

    private static string Heading(ResultRow row) => row.Metric == "outage" ? $"outage({row["outage_db"]} dB)" : row.Metric;

    private static string[] Cells(ResultRow? row, bool interval)
    {
        string value = row is null ? "" : Format(row, row.Value);
        return !interval ? [value] : [value, row is null || double.IsNaN(row.Low) ? "" : $"{Format(row, row.Low)} to {Format(row, row.High)}"];
    }

    private static string Format(ResultRow row, double value) => double.IsNaN(value) ? "?" : value.ToString(
        row.Metric switch
        {
            "ser" or "bler" or "outage" => value == 0 ? "0" : "0.00e+0",
            "max_users" => "0",
            "multiplexing_gain" => "0.0",
            "spectral_efficiency" or "rate" => "0.000",
            _ => "0.00",
        },
        CultureInfo.InvariantCulture);
}
