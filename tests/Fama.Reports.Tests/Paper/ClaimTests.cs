using Fama.Reports.Paper;
using Fama.Reports.Paper.Figures;
using Fama.Simulation.Statistics;

namespace Fama.Reports.Tests.Paper;

public class ClaimTests
{
    [Theory]
    [InlineData(8.1, 11.9, Claim.Agrees)]
    [InlineData(7.9, 10, Claim.Undecided)]
    [InlineData(0, 100, Claim.Undecided)]
    [InlineData(12.1, double.PositiveInfinity, Claim.Differs)]
    [InlineData(1, 7.9, Claim.Differs)]
    public void The_whole_interval_decides(double low, double high, string verdict) =>
        Assert.Equal(verdict, new Claim("", Band.About(10), new Estimate(low, low, high)).Verdict);

    [Fact]
    public void A_tie_is_not_above_but_is_at_least()
    {
        Assert.Equal(Claim.Differs, new Claim("", Band.Above(2), Estimate.Exact(2)).Verdict);
        Assert.Equal(Claim.Agrees, new Claim("", Band.AtLeast(2), Estimate.Exact(2)).Verdict);
    }

    [Fact]
    public void Arithmetic_takes_the_worst_case()
    {
        Assert.Equal(new Estimate(2, -1, 5), new Estimate(4, 2, 6).Minus(new Estimate(2, 1, 3)));
        Assert.Equal(new Estimate(2, 0.5, 6), new Estimate(4, 2, 6).Over(new Estimate(2, 1, 4)));
        Assert.Equal(new Estimate(1, 0, double.PositiveInfinity), new Estimate(0, 0, 0.1).Over(new Estimate(0, 0, 0.1)));
        Assert.Equal(new Estimate(2, 0, 5), new Estimate(-2, -5, 1).Abs());
        Assert.True(double.IsNaN(Intervals.Largest([Estimate.Exact(1), Intervals.Missing]).Value));
    }

    [Fact]
    public void A_crossing_is_interpolated_on_a_logarithmic_axis()
    {
        var crossing = Intervals.Crossing([(8, new(0.1, 0.01, 1)), (4, new(0.001, 0.0001, 0.005))], 0.01);
        Assert.Equal(6, crossing.Value, 1e-12);
        Assert.Equal(4 + 4 * Math.Log(2) / Math.Log(200), crossing.Low, 1e-12);
        Assert.Equal(8, crossing.High, 1e-12);
    }

    [Fact]
    public void A_crossing_that_the_points_do_not_enclose_has_an_open_end()
    {
        Assert.Equal(
            new Estimate(2, 2, double.PositiveInfinity),
            Intervals.Crossing([(1, new(0, 0, 0.001)), (2, new(0, 0, 0.001))], 0.01));
        Assert.Equal(new Estimate(1, 0, 1), Intervals.Crossing([(1, new(0.5, 0.4, 0.6)), (2, new(0.9, 0.8, 1))], 0.01));
    }

    [Fact]
    public void Claims_follow_the_results_and_need_their_one_point()
    {
        static string Row(string chains, double value, string seed = "1") =>
            $"6ghz-compact,ips,{chains},0,{seed},multiplexing_gain,{value},{value - 1},{value + 1},100";
        static string[] Verdicts(params string[] rows)
        {
            var claims = Gain.Create(new Effort(Full: false)).Test(Made.Results("panel,method,rf_chains,mcs,seed", rows));
            return [.. claims.Select(claim => $"{claim.Paper.Words} {claim.Verdict}")];
        }

        Assert.Equal(["above 40 agrees", "above 10 differs"], Verdicts(Row("8", 45), Row("2", 5)));
        Assert.Equal(["above 40 differs"], Verdicts(Row("8", 30), Row("2", 15), Row("2", 16, seed: "2")));
    }
}
