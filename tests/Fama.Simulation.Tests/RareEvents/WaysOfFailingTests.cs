namespace Fama.Simulation.Tests.RareEvents;

/// <summary>Closed forms of rates that come about in several separate ways, of which a pilot may meet only one.</summary>
public class WaysOfFailingTests
{
    private const string OneUser =
        "measure.sampling=rare channel.model=independent antenna.ports=4 link.users=1 link.snr_db=0 receiver.rf_chains=1";

    private const string Aged = "receiver.method=ss receiver.delay_ms=1";

    private const string Band = "channel.model=tdl-a channel.delay_spread_ns=300 carrier.prbs=4 antenna.ports=2 antenna.size=0.38274 "
        + "link.snr_db=45 link.modulation=qpsk receiver.method=fixed receiver.rf_chains=2";

    // A port that is chosen blindly fades below x with the chance 1 − exp(−x). Where the receiver's guess explains the share a of a
    // port's power, the best of N guesses does so with the chance Σ C(N, k)·(−1)^(k+1)·(1 − exp(−x / (a/k + 1 − a))).
    // In the last row a is 0.98235: the likeliest way changes with depth, from four weak ports to a guess that is wrong.
    [Theory]
    [InlineData("seed=2 receiver.method=random measure.outage_db=-90", 1e-9)]
    [InlineData($"seed=4 {Aged} antenna.ports=10 channel.doppler_hz=382.74 measure.outage_db=-70", 1e-7)]
    [InlineData("seed=11 receiver.method=ss antenna.size=2 sounding.observed_ports=4 sounding.prior=none measure.outage_db=-85", 1.265e-9)]
    [InlineData($"{Aged} channel.doppler_hz=30 measure.outage_db=-50", 1.190e-9)]
    public void Every_port_has_its_share(string keys, double exact) => AssertNear(exact, Runs.Of($"{OneUser} {keys}").Results().One("outage"));

    // The last port says which of the others is taken: in 90%, 9% and 1% of the draws.
    [Fact]
    public void Unequal_ways_add_up()
    {
        var rule = new Rule(powers => powers[3] < 2.3 ? 0 : powers[3] < 4.6 ? 1 : 2);
        AssertNear(1e-8, Run(rule, "measure.outage_db=-80").One("outage"));
    }

    // In one draw of 10,000 the rule takes the weakest port. That is 0.04% of the outages at 1 dB, and 71% at −13 dB.
    [Fact]
    public void A_way_that_begins_with_a_jump_is_found()
    {
        var rule = new Rule(powers => Array.IndexOf(powers, powers[0] > 9.2 ? powers.Min() : powers.Max()));
        double x = Math.Pow(10, -1.3), exact = Math.Pow(1 - Math.Exp(-x), 4) + Math.Exp(-9.2) * (1 - Math.Exp(-3 * x));
        AssertNear(exact, Run(rule, "measure.outage_db=-13").One("outage"));

        var brief = Run(rule, "measure.outage_db=-13 stop.precision=0.2 stop.max_trials=3e5 seed=1:5").Rows;
        Assert.All(brief.Where(row => !double.IsNaN(row.Value)), row => Assert.InRange(exact, row.Low / 1.2, row.High * 1.2));
    }

    // Any of a draw's symbols may fail. At each port |h|²/|noise|² is below r with the chance r / (r + SNR), and the error's phase
    // is uniform. The value is QPSK's error rate, integrated over the law of the best port.
    [Fact]
    public void Fast_FAMA_has_the_errors_of_every_symbol()
    {
        string keys = "antenna.ports=12 link.snr_db=8 link.modulation=qpsk receiver.method=fast";
        AssertNear(6.908e-9, Runs.Of($"{OneUser} {keys}").Results().One("ser"));
    }

    // Any of 48 subcarriers may fade. The ports lie at a zero of J0, so each subcarrier has QPSK's error rate on two Rayleigh branches.
    [Fact]
    public void A_band_has_the_errors_of_every_subcarrier() => AssertNear(1.443e-9, Runs.Of($"{OneUser} {Band}").Results().One("ser"));

    // The levels then go by the band's SINR, and errors are met by chance.
    [Fact]
    public void Errors_that_the_levels_do_not_lead_to_have_no_value()
    {
        Results results = Runs.Of($"{OneUser} {Band} measure.outage_db=40 stop.trials=6e5").Results();
        Assert.True(results.One("ser").Value is double.NaN);
        Assert.True(results.One("outage").Value > 0);
        Assert.Contains("have not settled", Assert.Single(results.Notes));
    }

    private static void AssertNear(double exact, ResultRow row)
    {
        Assert.InRange(row.Estimate.HalfWidth / row.Value, 0.01, 0.2);
        Assert.Equal(exact, row.Value, 1.6 * row.Estimate.HalfWidth);
    }

    private static Results Run(Rule rule, string keys) =>
        Scenario.Parse("", "s.toml", $"{OneUser} receiver.method=rule {keys}".Split(' '), [rule]).Results();

    private sealed class Rule(Func<double[], int> choose) : IPortSelector
    {
        public string Name => "rule";

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
        {
            double[] powers = new double[channel.Ports];
            for (int port = 0; port < powers.Length; port++)
                powers[port] = (channel[port, 0] * System.Numerics.Complex.Conjugate(channel[port, 0])).Real;
            ports[0] = choose(powers);
        }
    }
}
