using System.Text.Json;
using Fama.Reports.Charts;
using Fama.Reports.Export;
using Fama.Simulation;

namespace Fama.Reports.Tests;

/// <summary>Rows that are no plain number must not pass for one in any table or plot.</summary>
public class UnknownValueTests
{
    private static readonly Results Capped = Made.Results(
        "users,snr_db", "1,0,max_users,1,1,1,100", "2,10,max_users,2,2,,100", "2,20,max_users,2,2,,100");

    private static readonly Results Blocked = Made.Results(
        "snr_db", "0,sinr_db_mean,-Infinity,,,9", "0,rate,1.25,1,1.5,9", "9,sinr_db_mean,3.5,3,4,9", "9,rate,2.25,2,2.5,9");

    [Fact]
    public void A_search_that_ran_out_of_users_gives_at_least_that_many()
    {
        Assert.Matches(@"\n +0 +1 \[1, 1\]\n +10 +at least 2\n +20 +at least 2\n", Report.Table(Capped).Replace("\n", "\n "));
        var chart = ChartBuilder.Build(Capped, new() { Intervals = false });
        var (panel, curve) = (chart.Panels[0], chart.Panels[0].Curves[0]);
        Assert.Empty(panel.LinesOf(curve));
        Assert.Equal([new(10, 2, 0, 1, IsLower: true), new Limit(20, 2, 20, 2, IsLower: true)], panel.LimitsOf(curve));
        Assert.InRange(panel.Y.Scale.Max, 2.2, 4);

        Assert.Contains("\n10,2,,,max_users: at least 2.\n", ChartCsv.Write(chart));
        Assert.Contains("yshift=8bp]axis cs:10,2", new ChartTex(chart).Write());
        var drawn = JsonElement.Parse(ChartJson.Write(chart)).GetProperty("panels")[0].GetProperty("curves")[0];
        Assert.Equal((2, 0), (drawn.GetProperty("lower_limits").GetArrayLength(), drawn.GetProperty("upper_limits").GetArrayLength()));
    }

    [Fact]
    public void The_rate_stands_in_for_a_mean_of_minus_infinity()
    {
        Assert.DoesNotContain("SINR", Report.Table(Blocked));
        Assert.Contains("1.25 [1.00, 1.50]", Report.Table(Blocked));
        Assert.Equal(["rate"], ChartBuilder.BuildAll(Blocked, new()).Select(chart => chart.Metric));

        var asked = ChartBuilder.Build(Blocked, new() { Y = "sinr_db_mean", Footer = false });
        Assert.Equal("Not drawn: 1 point at minus infinity.", asked.Note);
        Assert.DoesNotContain("Infinity", new ChartTex(asked).Write() + ChartJson.Write(asked));
    }

    [Theory]
    [InlineData("outage")]
    [InlineData("max_users")]
    [InlineData("rate")]
    public void A_point_without_a_value_is_named_and_breaks_the_line(string metric)
    {
        var results = Made.Results("snr_db", $"0,{metric},1,0.9,1,9", $"5,{metric},,,,9", $"9,{metric},1,0.9,1,9");
        Assert.Matches(@"5 +no value\n", Report.Table(results));
        var chart = ChartBuilder.Build(results, new());
        Assert.Contains("Not drawn: 1 point with no value.", chart.Note);
        Assert.Empty(chart.Panels[0].LinesOf(chart.Panels[0].Curves[0]));

        using var folder = new TempFolder();
        foreach (string ending in (string[])["png", "svg", "pdf", "tex", "csv", "json"])
            Report.Plot(results.Where(row => double.IsNaN(row.Value)), folder[$"a.{ending}"]);
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["a.tex"]) + File.ReadAllText(folder["a.csv"]));
    }

    [Fact]
    public void A_rate_with_only_an_upper_limit_is_an_arrow()
    {
        var results = Made.Results("snr_db", "0,outage,1e-3,9e-4,2e-3,9", "5,outage,,0,1e-6,9");
        Assert.Contains("no value [0, 1.0e-6]", Report.Table(results));
        Assert.Equal([new Limit(5, 1e-6, 0, 1e-3)], ChartBuilder.Build(results, new()).Panels[0].Curves[0].Limits);
    }

    [Theory]
    [InlineData("svg")]
    [InlineData("tex")]
    [InlineData("csv")]
    [InlineData("json")]
    public void An_interrupted_run_shows_in_every_export(string ending)
    {
        using var folder = new TempFolder();
        Blocked.WriteCsv(folder["results.csv"]);
        string Export(string complete)
        {
            folder.Write("run.json", $$"""{ "complete": {{complete}} }""");
            Report.Plot(Results.Read(folder.Path), folder[$"a.{ending}"], new() { Footer = false });
            return File.ReadAllText(folder[$"a.{ending}"]);
        }

        Assert.Contains("Partial results", Export("false"));
        Assert.DoesNotContain("Partial", Export("true"));
    }

    [Fact]
    public void Rows_from_before_a_correction_say_so_wherever_they_are_shown()
    {
        using var folder = new TempFolder();
        Blocked.WriteCsv(folder["results.csv"]);
        folder.Write("run.json", """{ "revisions": { "model file": 1, "method of my own": 7 } }""");
        var results = Results.Read(folder.Path);
        var chart = ChartBuilder.Build(results, new() { Footer = false });
        Assert.All([Report.Table(results), chart.Note, ChartCsv.Write(chart)], text => Assert.Contains("Outdated results", text));
    }
}
