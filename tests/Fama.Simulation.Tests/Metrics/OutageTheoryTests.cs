namespace Fama.Simulation.Tests.Metrics;

public class OutageTheoryTests
{
    private const string BestPort = "receiver.method=ss receiver.rf_chains=1 measure.extra=outage_theory stop.trials=1 ";
    private const string Blocks = BestPort + "channel.model=block antenna.ports=12 channel.blocks=6+5+1 link.users=3 measure.outage_db=0 ";

    // The values come from Marcum's function and Bessel sums, integrated by other programs.
    [Theory]
    [InlineData("block channel.blocks=18+18+11+11+9+9+8+8+7+2", 101, 3, 0, 0.0084404)]
    [InlineData("block channel.blocks=18+18+11+11+9+9+8+8+7+2", 101, 3, 5, 0.28743)]
    [InlineData("block channel.blocks=13+13+9+8+6+1", 50, 1, 0, 0.017553)]
    [InlineData("block antenna.size=2", 50, 1, -9, 9.6747e-10)]
    [InlineData("block antenna.size=1", 100, 3, -15, 2.75e-10)]
    [InlineData("constant antenna.size=4", 100, 3, 10, 0.44059)]
    [InlineData("constant antenna.size=2", 50, 1, 3, 0.0021903)]
    [InlineData("constant antenna.size=2", 50, 1, 0, 2.102e-9)]
    [InlineData("constant antenna.size=1", 100, 3, -3, 4.39e-8)]
    [InlineData("independent", 20, 3, -4, 5.967e-7)]
    [InlineData("independent", 20, 3, -6.2, 7.4007e-10)]
    public void The_closed_form_has_four_right_digits(string model, int ports, int users, double thresholdDb, double expected)
    {
        int snrDb = users > 1 ? 150 : 0;
        Scenario scenario = Runs.Of(BestPort + FormattableString.Invariant(
            $"channel.model={model} antenna.ports={ports} link.users={users} measure.outage_db={thresholdDb} link.snr_db={snrDb}"));
        ResultRow row = scenario.Results().One("outage_theory");

        Assert.Equal(1, row.Value / expected, 1e-4);
        Assert.Equal((row.Value, row.Value, 0), (row.Low, row.High, row.Trials));
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("link.interferer_db=-6 link.users=12")]
    [InlineData("channel.mu2=1")]
    [InlineData("receiver.method=fast link.users=20 link.interferer_db=-2")]
    [InlineData("channel.mu2=0 measure.outage_db=4")]
    [InlineData("channel.mu2=0.9999 receiver.method=ips receiver.combiner=mrc")]
    [InlineData("channel.mu2=0 link.snr_db=2 measure.outage_db=0")]
    [InlineData("channel.mu2=0 link.snr_db=2 measure.outage_db=3 receiver.method=fast")]
    [InlineData("channel.mu2=0.4 link.users=1 link.snr_db=7 measure.outage_db=10")]
    public void The_closed_form_runs_through_the_simulated_points(string settings)
    {
        Results results = Runs.Of($"{Blocks} link.snr_db=100 stop.trials=20000 {settings}").Results();
        double theory = results.One("outage_theory").Value;

        Assert.InRange(theory, 0.05, 0.95);
        Assert.Equal(theory, results.One("outage").Value, 4 * Math.Sqrt(theory * (1 - theory) / 20000));
    }

    [Theory]
    [InlineData(1, 0.97)]
    [InlineData(2, 0.001)]
    [InlineData(1024, 0.97)]
    public void Over_the_whole_range_of_thresholds_it_rises_from_0_to_1(int users, double mu2)
    {
        string sweep =
            FormattableString.Invariant($"link.users={users} channel.mu2={mu2} link.snr_db=0 measure.outage_db=-400,-60:12:60,400");
        double[] outages =
            [.. Runs.Of(Blocks + sweep).Results().Rows.Where(row => row.Metric == "outage_theory").Select(row => row.Value)];

        Assert.All(outages.Zip(outages.Skip(1)), pair => Assert.InRange(pair.First, 0, pair.Second + 1e-9));
        Assert.Equal((0, 1), (Math.Round(outages[0], 9), Math.Round(outages[^1], 9)));
    }

    [Theory]
    [InlineData("channel.model=block,rich-scattering antenna.size=1", "for model = rich-scattering")]
    [InlineData("receiver.method=cuma", "for method = cuma")]
    [InlineData("receiver.method=fast link.modulation=16qam", "for method = fast")]
    [InlineData("receiver.rf_chains=2", "for several RF chains")]
    [InlineData("receiver.covariance=sample", "with receiver.covariance = sample")]
    [InlineData("antenna.size=1 sounding.observed_ports=4", "with sounding.observed_ports = 4")]
    [InlineData("channel.doppler_hz=50 receiver.delay_ms=1", "with ")]
    [InlineData("channel.mu2=0.99999", "for μ² between")]
    [InlineData("link.users=max stop.trials=40", "under users = \"max\"")]
    public void Where_there_is_no_closed_form_a_warning_says_why(string settings, string reason)
    {
        Scenario scenario = Runs.Of(Blocks + settings);
        Assert.Contains(scenario.Warnings, warning => warning.Contains($"there is no outage_theory {reason}"));
        Assert.DoesNotContain(scenario.Results().Rows, row => row.Metric == "outage_theory" && row.Cell("model") != "block");
    }

    // One port fails with the chance 1 − e^(−gσ²)/(1 + gP), with g = 1000, σ² = 10^−3.5 and P = 0.01.
    [Fact]
    public void On_independent_ports_it_has_the_noise()
    {
        const string Keys = "channel.model=independent antenna.ports=100 link.users=2 link.interferer_db=-20 measure.outage_db=30";
        double expected = Math.Pow(1 - Math.Exp(-1000 * Math.Pow(10, -3.5)) / 11, 100);
        Assert.Equal(1.05e-3, expected, 1e-5);
        Assert.Equal(1, Runs.Of(BestPort + Keys).Results().One("outage_theory").Value / expected, 1e-9);
    }

    [Fact]
    public void On_correlated_ports_it_is_given_only_where_the_noise_does_not_matter()
    {
        Scenario scenario = Runs.Of($"{Blocks} link.snr_db=8,15,35 stop.trials=40000");
        var rows = scenario.Results().Rows;
        ResultRow theory = Assert.Single(rows, row => row.Metric == "outage_theory");
        ResultRow[] simulated = [.. rows.Where(row => row.Metric == "outage")];

        Assert.Equal("35", theory["snr_db"]);
        Assert.Equal(theory.Value, simulated[2].Value, 2 * simulated[2].Estimate.HalfWidth);
        Assert.True(simulated[0].Low > 1.05 * theory.Value);
        Assert.Contains(scenario.Warnings, warning => warning.Contains("no outage_theory where the noise matters"));
    }
}
