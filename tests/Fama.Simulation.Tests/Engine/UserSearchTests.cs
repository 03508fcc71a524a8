using Fama.Simulation.Engine;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Tests.Engine;

public class UserSearchTests
{
    // A block fails with the chance 1/(1 + 9·(boundary/U)^steepness), which is 0.1 at the boundary. 0 stands for fixed trials.
    [Theory]
    [InlineData(3.05, 8, 3, 0.1)]
    [InlineData(50.5, 20, 30, 0)]
    [InlineData(50.02, 20, 50, 0.05)]
    [InlineData(74.9, 3, 200, 0)]
    [InlineData(74.9, 3, 74, 0.15)]
    public void The_intervals_cover_the_true_boundary_and_gain(double boundary, double steepness, int guess, double precision)
    {
        double Bler(int users) => 1 / (1 + 9 * Math.Pow(boundary / users, steepness));
        int most = (int)boundary, coversUsers = 0, coversGain = 0;
        double gain = Enumerable.Range(1, most).Max(users => users * (1 - Bler(users))), error = 0;
        const int Runs = 300;
        for (int seed = 0; seed < Runs; seed++)
        {
            var found = Search(Bler, seed, guess, precision > 0 ? new StopRule(4000, precision) : new StopRule(500));
            coversUsers += found.MaxUsers.Low <= most && most <= found.MaxUsers.High ? 1 : 0;
            coversGain += found.Gain.Low <= gain && gain <= found.Gain.High ? 1 : 0;
            error += (found.Gain.Value / gain - 1) / Runs;
            Assert.True(precision == 0 || found.Trials == 4000 || found.MaxUsers.HalfWidth <= Math.Max(0.5, precision * found.MaxUsers.Value));
        }
        TestContext.Current.TestOutputHelper!.WriteLine($"users {coversUsers}, gain {coversGain} of {Runs}; bias {error:P1}");
        Assert.InRange(coversUsers, 0.93 * Runs, Runs);
        Assert.InRange(coversGain, 0.93 * Runs, Runs);
        Assert.InRange(error, boundary < 10 ? -0.1 : -0.02, 0.02);
    }

    [Fact]
    public void The_gain_may_lie_below_the_boundary()
    {
        var found = Search(users => users > 40 ? 1 : users > 38 ? 0.08 : 0, 1, 20, new StopRule(5000));
        Assert.Equal((40, 38), (found.MaxUsers.Value, found.Gain.Value));
    }

    [Fact]
    public void No_user_may_pass_or_all()
    {
        Assert.Equal(new SearchResult(default, default, 8), Search(_ => 1, 1, 12, new StopRule(100)));
        Assert.Equal(new Estimate(1024, 1024, double.NaN), Search(_ => 0, 1, 12, new StopRule(100)).MaxUsers);
    }

    [Fact]
    public void The_answer_is_where_a_plain_sweep_of_the_same_trials_crosses_the_target()
    {
        const string Link = "link.modulation=qpsk receiver.rf_chains=4 stop.trials=800";
        int expected = Runs.With($"{Link} link.users=1:14").Run().Rows.Count(row => row.Metric == "ser" && row.Value < 0.05);
        var found = Runs.With($"{Link} link.users=max measure.target=0.05").Run().One("max_users");
        Assert.Equal((expected, $"{expected}", 800), ((int)found.Value, found["users"], found.Trials));
    }

    [Fact]
    public void Gains_agree_with_the_reference()
    {
        foreach (var expected in Runs.Fixture("gain.csv").Where(row => row["method"] == "ips" && row["rf_chains"] != "8"))
        {
            var results = Runs.With(
                $"preset={expected["preset"]} receiver.rf_chains={expected["rf_chains"]} "
                + "link.mcs=0 link.users=max stop.precision=0.08").Run();
            foreach (string metric in (string[])["max_users", "multiplexing_gain"])
                Assert.InRange(results.One(metric).Value / expected.Number(metric), 0.85, 1.18);
        }
    }

    // The draws are paired as in a run: a trial that fails with some users fails with more.
    private static SearchResult Search(Func<int, double> bler, int seed, int guess, StopRule stop)
    {
        var random = new Random(seed);
        double[] luck = [.. Enumerable.Range(0, (int)stop.Trials).Select(_ => random.NextDouble())];
        ErrorTally? ErrorsAt(int users, long trials)
        {
            ErrorTally tally = default;
            double rate = bler(users);
            foreach (double draw in luck.AsSpan(0, (int)trials))
                tally.Add(draw < rate ? 1 : 0, 1);
            return tally;
        }
        return new UserSearch(ErrorsAt, trials => trials, 0.1, stop, Limits.Users).Run(guess, wantsGain: true)!;
    }
}
