using Fama.Simulation.Statistics;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.RareEvents;

/// <summary>What rare-event sampling gives where it cannot be trusted.</summary>
public class NoValueTests
{
    // The best of eight ports fades below x with the chance (1 − exp(−x))⁸.
    private const string EightPorts =
        "measure.sampling=rare channel.model=independent antenna.ports=8 link.users=1 link.snr_db=40 receiver.method=ips receiver.rf_chains=1";

    [Fact]
    public void Too_few_replicates_say_how_many_trials_would_do()
    {
        string keys = $"{EightPorts} measure.outage_db=36";
        Results few = Runs.Of($"{keys} stop.trials=100").Results();
        AssertNoValue(few.One("outage"));

        string enough = Assert.Single(few.Notes).TrimEnd('.').Split(' ')[^1];
        Assert.True(Runs.Of($"{keys} stop.trials={enough}").Results() is { Rows: [{ Low: > 0 }], Notes: [] });
    }

    [Theory]
    [InlineData(20, 0, 0, false)]
    [InlineData(20, 1, 100, false)]
    [InlineData(20, 1, 6, false)]
    [InlineData(20, 1, 3, true)]
    [InlineData(400, 10, 60, false)]
    [InlineData(4000, 100, 60, true)]
    public void Replicates_that_a_few_outweigh_have_not_settled(int replicates, int heavy, double weight, bool settled)
    {
        var sums = default(ReplicateSums);
        for (int i = 0; i < replicates; i++)
            sums.Add(1e-9 * (i < heavy ? weight : Math.Sign(weight)));
        Estimate estimate = sums.Estimate(replicates, 1e4);
        Assert.All([estimate.Value, estimate.Low, estimate.High], number => Assert.Equal(settled, number > 0));
    }

    [Theory]
    [InlineData("measure.outage_db=0", "outage")]
    [InlineData("link.snr_db=60 link.modulation=qpsk", "ser")]
    [InlineData("channel.model=awgn measure.outage_db=0", "outage")]
    public void A_rate_below_the_last_level_is_named_at_once(string keys, string metric)
    {
        Results results = Runs.Of($"{EightPorts} {keys}").Results();
        AssertNoValue(results.One(metric));
        Assert.InRange(results.One(metric).Trials, 1, 5e4);
        Assert.Contains("below the last level", Assert.Single(results.Notes));
    }

    [Fact]
    public void The_other_thresholds_keep_their_values_in_a_folder_too()
    {
        using var folder = new TempFolder();
        Scenario scenario = Runs.Of($"{EightPorts} measure.outage_db=0,35");
        Results run = scenario.RunInto(folder["run"], cancellation: TestContext.Current.CancellationToken);
        AssertNoValue(run.Rows[0]);
        Assert.Equal(Math.Pow(1 - Math.Exp(-Math.Pow(10, -0.5)), 8), run.Rows[1].Value, 1.6 * run.Rows[1].Estimate.HalfWidth);

        Results stored = ShardMerger.Merge([folder["run"]], folder["merged"]);
        Assert.Equal(run.Rows.Numbers(), stored.Rows.Numbers());
        Assert.Contains("below the last level", Assert.Single(stored.Notes));
    }

    [Fact]
    public void A_rate_below_the_last_level_ends_a_curve()
    {
        var rows = Runs.Of($"{EightPorts} link.snr_db=0,40,50 measure.outage_db=0 stop.floor=1e-9").Results().Rows;
        Assert.Equal(["0", "40"], rows.Select(row => row["snr_db"]));
    }

    [Fact]
    public void No_error_at_all_is_not_a_rate_of_0()
    {
        Results results = Runs.Of($"{EightPorts} channel.model=awgn link.modulation=qpsk stop.trials=5000").Results();
        AssertNoValue(results.One("ser"));
        Assert.Contains("no replicate met an error", Assert.Single(results.Notes));
    }

    private static void AssertNoValue(ResultRow row) => Assert.True(row is { Value: double.NaN, Low: double.NaN, High: double.NaN });
}
