using System.Globalization;

namespace Fama.Simulation.Tests;

/// <summary>Small scenarios, and ways to look at their results.</summary>
internal static class Runs
{
    public const string Small = """
        preset = "6ghz-sparse"
        [link]
        users = 6
        [receiver]
        method = "ips"
        rf_chains = 2
        [stop]
        trials = 300
        """;

    /// <summary>The small scenario with assignments, separated by spaces, as for --set.</summary>
    public static Scenario With(string assignments, params IPortSelector[] methods) =>
        Scenario.Parse(Small, "s.toml", assignments.Split(' ', StringSplitOptions.RemoveEmptyEntries), methods);

    /// <summary>A scenario of nothing but such assignments.</summary>
    public static Scenario Of(string assignments) =>
        Scenario.Parse("", "s.toml", assignments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public static Results Results(this Scenario scenario) => scenario.Run(threads: 1, cancellation: TestContext.Current.CancellationToken);

    public static ResultRow One(this Results results, string metric) => Assert.Single(results.Rows, row => row.Metric == metric);

    /// <summary>Each row's metric and numbers to the last bit, without the point's columns.</summary>
    public static string[] Numbers(this IEnumerable<ResultRow> rows) =>
        [.. rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.Metric} {row.Value:R} {row.Low:R} {row.High:R} {row.Trials}"))];

    public static IEnumerable<Dictionary<string, string>> Fixture(string name)
    {
        string[][] lines = [.. File.ReadLines(Repository.File($"tests/Fama.Simulation.Tests/Fixtures/{name}")).Select(line => line.Split(','))];
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
