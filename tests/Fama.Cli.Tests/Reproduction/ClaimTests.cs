using Fama.Cli.Plots;
using Fama.Cli.Reproduction;

namespace Fama.Cli.Tests.Reproduction;

public class ClaimTests
{
    [Theory]
    [InlineData(8.1, 11.9, Claim.Agrees)]
    [InlineData(7.9, 10, Claim.Undecided)]
    [InlineData(0, 100, Claim.Undecided)]
    [InlineData(12.1, double.PositiveInfinity, Claim.Differs)]
    [InlineData(1, 7.9, Claim.Differs)]
    public void The_whole_interval_decides(double low, double high, string verdict) =>
        Assert.Equal(verdict, new Claim("1", "", Band.About(10), new Measured(low, low, high)).Verdict);

    [Fact]
    public void A_tie_is_not_above_but_is_at_least()
    {
        Assert.Equal(Claim.Differs, new Claim("1", "", Band.Above(2), Measured.Exact(2)).Verdict);
        Assert.Equal(Claim.Agrees, new Claim("1", "", Band.AtLeast(2), Measured.Exact(2)).Verdict);
    }

    [Fact]
    public void Arithmetic_takes_the_worst_case()
    {
        Assert.Equal(new Measured(2, -1, 5), new Measured(4, 2, 6) - new Measured(2, 1, 3));
        Assert.Equal(new Measured(2, 0.5, 6), new Measured(4, 2, 6) / new Measured(2, 1, 4));
        Assert.Equal(new Measured(1, 0, double.PositiveInfinity), new Measured(0, 0, 0.1) / new Measured(0, 0, 0.1));
        Assert.Equal(new Measured(2, 0, 5), new Measured(-2, -5, 1).Abs());
        Assert.True(double.IsNaN(Measured.Max([Measured.Exact(1), Measured.Missing]).Value));
    }

    [Fact]
    public void A_crossing_is_interpolated_on_a_logarithmic_axis()
    {
        var crossing = Measured.Crossing([(8, new(0.1, 0.01, 1)), (4, new(0.001, 0.0001, 0.005))], 0.01);
        Assert.Equal(6, crossing.Value, 1e-12);
        Assert.Equal(4 + 4 * Math.Log(2) / Math.Log(200), crossing.Low, 1e-12);
        Assert.Equal(8, crossing.High, 1e-12);
    }

    [Fact]
    public void A_crossing_that_the_points_do_not_enclose_has_an_open_end()
    {
        Assert.Equal(new Measured(2, 2, double.PositiveInfinity), Measured.Crossing([(1, new(0, 0, 0.001)), (2, new(0, 0, 0.001))], 0.01));
        Assert.Equal(new Measured(1, 0, 1), Measured.Crossing([(1, new(0.5, 0.4, 0.6)), (2, new(0.9, 0.8, 1))], 0.01));
    }

    [Fact]
    public void Claims_follow_the_results_and_need_their_one_point()
    {
        static ResultLine Gain(string chains, double value, string seed = "1") => new(
            new Dictionary<string, string> { ["panel"] = "6ghz-compact", ["method"] = "ips", ["rf_chains"] = chains, ["mcs"] = "0", ["seed"] = seed },
            "multiplexing_gain", value, value - 1, value + 1, 100);
        static string[] Verdicts(params ResultLine[] rows) => [.. PaperClaims.Of("6", new ResultTable([], rows)).Select(claim => $"{claim.Paper.Words} {claim.Verdict}")];

        Assert.Equal(["above 40 agrees", "above 10 differs"], Verdicts(Gain("8", 45), Gain("2", 5)));
        Assert.Equal(["above 40 differs"], Verdicts(Gain("8", 30), Gain("2", 15), Gain("2", 16, seed: "2")));
    }
}
