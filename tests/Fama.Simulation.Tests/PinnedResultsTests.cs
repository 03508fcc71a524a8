using System.Globalization;

namespace Fama.Simulation.Tests;

/// <summary>A scenario and a seed keep their numbers. Each NAME.csv holds what the first release that ran NAME.toml gave.</summary>
public class PinnedResultsTests
{
    private const string Advice =
        "If a model, method or random stream was corrected on purpose, raise its revision and record its rows again.";

    // The files hold nine digits, and other vector widths round differently in the last bits.
    private const double Tolerance = 1e-7;

    private static readonly string Folder = Repository.File("tests/Fama.Simulation.Tests/Fixtures/pinned");

    [Theory]
    [InlineData("models")]
    [InlineData("methods")]
    [InlineData("large")]
    [InlineData("estimators")]
    [InlineData("modulations")]
    [InlineData("decoders")]
    [InlineData("max-users")]
    [InlineData("streams")]
    [InlineData("sounding")]
    [InlineData("ageing")]
    [InlineData("csi-error")]
    [InlineData("field")]
    [InlineData("fast")]
    [InlineData("sums")]
    [InlineData("rare")]
    public void The_results_are_those_of_their_first_release(string name)
    {
        Results results = Scenario.Load(Path.Combine(Folder, name + ".toml"))
            .Run(threads: 1, cancellation: TestContext.Current.CancellationToken);
        string[] lines = File.ReadAllLines(Path.Combine(Folder, name + ".csv"));

        // Rows are found by their settings and metric, so a later release may add rows and columns.
        string[] settings = lines[0].Split(',')[..^5];
        var rows = results.Rows.ToLookup(row => string.Join(',', settings.Select(column => row[column]).Append(row.Metric)));

        var changes = new List<string>();
        foreach (string line in lines[1..])
        {
            string[] cells = line.Split(',');
            ResultRow row = Assert.Single(rows[string.Join(',', cells[..^4])]);
            double[] now = [row.Value, row.Low, row.High, row.Trials];

            // A probability keeps its digits however small it is. A level in dB may lie near 0 by chance.
            double leastScale = row.Metric is "outage" or "ser" or "ber" or "bler" ? 0 : 1;
            if (!cells[^4..].Zip(now, (cell, number) => IsClose(cell, number, leastScale)).All(close => close))
                changes.Add($"{line} is now {string.Join(", ", now)}");
        }

        Assert.NotEmpty(lines[1..]);
        Assert.True(changes.Count == 0, $"{changes.Count} rows changed. {Advice}\n{string.Join('\n', changes.Take(10))}");
    }

    private static bool IsClose(string cell, double now, double leastScale)
    {
        if (cell == "") return double.IsNaN(now);
        double was = double.Parse(cell, CultureInfo.InvariantCulture);
        return Math.Abs(was - now) <= Tolerance * Math.Max(leastScale, Math.Abs(was));
    }
}
