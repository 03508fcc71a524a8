using System.Numerics;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Tests.Scenarios;

/// <summary>Scenarios whose defaults could answer another question than the one asked.</summary>
public class RightOrRefusedTests
{
    private const string Line = """
        antenna = { ports = 32, size = 2 }
        link.users = 4
        receiver = { method = "ips", rf_chains = 2 }

        """;

    private const string OnePort = "antenna.ports=1 antenna.size=0 receiver.method=ips receiver.rf_chains=1 stop.trials=40 ";
    private const string LateTaps = OnePort + "channel.model=tdl-c carrier.prbs=1 carrier.spacing_khz=60 channel.delay_spread_ns=1000 ";

    [Theory]
    [InlineData("channel.model=rich-scattering channel.rice_factor=10", "channel.rice_factor would have no effect")]
    [InlineData("channel.delay_spread_ns=100", "it is for the cdl models")]
    [InlineData("carrier.prbs=10", "or a coded link")]
    [InlineData("receiver.training_symbols=1000", "every covariance but")]
    [InlineData("receiver.delay_ms=0,1", "a channel that moves")]
    [InlineData("channel.doppler_hz=10", "it is for ageing")]
    [InlineData("sounding.prior=none", "it is for sounding")]
    [InlineData("link.coherence_symbols=100", "spends time on pilots")]
    [InlineData("link.users=max link.modulation=qpsk measure.outage_db=0", "measure.outage_db would have no effect")]
    [InlineData("antenna.ports=100 antenna.size=2x2", "100 is a line, so of the size 2x2 only the 2 wavelengths count")]
    [InlineData("link.mcs=0 carrier.prbs=52,106 carrier.bandwidth_mhz=10", "106 PRBs at 15 kHz does not fit in 10 MHz")]
    [InlineData("link.users=max link.modulation=qpsk measure.target=0.1,1e-3", "300 trials cannot show an error rate below")]
    public void What_would_not_be_simulated_is_refused(string assignments, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Runs.With(assignments)).Message);

    [Theory]
    [InlineData("channel = { model = 'rician', rice_factor = 10 }", "channel.model=isotropic")]
    [InlineData("preset = '6ghz-sparse'\nchannel.paths = 5", "channel.model=isotropic")]
    [InlineData("preset = '6ghz-sparse'\nlink.mcs = 3\ncarrier.prbs = 5", "link.modulation=qpsk")]
    [InlineData("preset = '6ghz-sparse'\ncuma.rho = 0.5", "link.users=5")]
    [InlineData("channel = { model = 'isotropic', rice_factor = 0 }", "link.users=5")]
    [InlineData("channel.model = 'independent'", "link.users=5")]
    public void A_key_that_an_override_made_idle_or_that_asks_for_nothing_may_stay(string toml, string assignment) =>
        Assert.Contains("has no effect", Assert.Single(Scenario.Parse(Line + toml, overrides: [assignment]).Warnings));

    [Theory]
    [InlineData("link.users=5")]
    [InlineData("channel.model=isotropic")]
    public void An_override_does_not_excuse_a_key_that_was_idle_before(string assignment)
    {
        const string Toml = Line + "channel = { model = 'rich-scattering', rice_factor = 10 }";
        Assert.Contains("rice_factor", Assert.Throws<InputException>(() => Scenario.Parse(Toml, overrides: [assignment])).Message);
    }

    // The sizes are those of TS 38.214 for MCS 9. A slot is 1 ms at 15 kHz.
    [Theory]
    [InlineData("carrier.prbs=52", 10760 / 10e3)]
    [InlineData("carrier.prbs=6", 1256 / (6 * 180.0))]
    [InlineData("carrier.prbs=106", 22032 / (106 * 180.0))]
    [InlineData("carrier.spacing_khz=30", 10760 / (52 * 180.0))]
    [InlineData("carrier.prbs=6 carrier.bandwidth_mhz=1.4", 1256 / 1400.0)]
    public void A_presets_bandwidth_goes_with_its_own_carrier_only(string carrier, double expected) =>
        Assert.Equal(expected, Runs.With($"link.mcs=9 stop.trials=1 {carrier}").Results().One("spectral_efficiency").Value, 1e-9);

    // Σ p·(1 − c²) over the 24 taps of TDL-C, worked out from the table of TR 38.901, is −17.1 dB here.
    [Theory]
    [InlineData("link.users=1 link.snr_db=7", false)]
    [InlineData("link.users=1 link.snr_db=8", true)]
    [InlineData("link.users=2 link.snr_db=7", true)]
    [InlineData("link.users=2 link.snr_db=7 link.interferer_db=-20", false)]
    [InlineData("link.users=1 carrier.prefix=ideal", false)]
    [InlineData("link.users=1024 link.snr_db=300 channel.delay_spread_ns=135", false)]
    public void Taps_beyond_the_prefix_may_leak_a_tenth_of_the_noise(string keys, bool refused)
    {
        Exception? refusal = Record.Exception(() => Runs.Of(LateTaps + keys));
        Assert.Equal(refused, refusal is not null);
        Assert.True(refusal?.Message.Contains("carrier.prefix = \"ideal\"") ?? true);
    }

    [Fact]
    public void A_search_tries_no_more_users_than_the_prefix_allows()
    {
        const string Search = LateTaps + "link.users=max link.snr_db=2 measure.outage_db=-20 ";
        ResultRow limited = Runs.Of(Search).Results().One("max_users");
        Assert.Equal((3, double.NaN), (limited.Value, limited.High));
        Assert.True(Runs.Of(Search + "carrier.prefix=ideal").Results().One("max_users").Value > 3);
    }

    // With every port observed at 35 dB, the receiver should lose next to nothing against one that knows the channel.
    [Theory]
    [InlineData("independent")]
    [InlineData("block channel.blocks=20+12")]
    [InlineData("constant channel.mu2=0.5")]
    [InlineData("reference-port antenna.size=2")]
    public void Sounding_takes_the_models_own_correlation_where_no_spatial_prior_fits(string model)
    {
        string keys = $"channel.model={model} antenna.ports=32 link.users=4 receiver.method=ips receiver.rf_chains=2 stop.trials=300";
        double known = Runs.Of(keys).Results().One("sinr_db_mean").Value;
        Assert.InRange(Runs.Of($"{keys} sounding.observed_ports=32").Results().One("sinr_db_mean").Value, known - 0.4, known + 0.05);
    }

    [Theory]
    [InlineData("independent")]
    [InlineData("awgn")]
    [InlineData("block channel.blocks=3+2")]
    [InlineData("constant channel.mu2=0.5")]
    [InlineData("reference-port antenna.size=0.7")]
    [InlineData("rich-scattering antenna.size=0.7")]
    [InlineData("isotropic antenna.size=0.7")]
    public void A_models_own_correlation_is_that_of_its_draws(string keys)
    {
        Point point = Runs.Of($"channel.model={keys} antenna.ports=5 link.users=1 receiver.method=ips receiver.rf_chains=1").Points[0];
        ChannelModel model = point.Create<ChannelModel>();
        Channel[] draws = [.. Enumerable.Range(0, 10).Select(trial => model.Draw(users: 1000, seed: 1, trial))];
        for (int pair = 0; pair < 25; pair++)
        {
            (int a, int b) = Math.DivRem(pair, 5);
            var products = draws.SelectMany(h => Enumerable.Range(0, 1000).Select(user => h[a, user] * Complex.Conjugate(h[b, user])));
            Assert.Equal(products.Average(product => product.Real), model.CorrelationOfPorts()![a, b], 0.04);
        }
    }

    // The other ports are estimated as exactly 0, which no search may stumble over.
    [Fact]
    public void Every_method_runs_when_most_independent_ports_are_not_observed()
    {
        Results results = Runs.Of(
            "channel.model=independent antenna.ports=12 link.users=3 receiver.rf_chains=2,4 sounding.observed_ports=3 stop.trials=200 "
            + "receiver.method=eps,ips,dps,ss,cuma,geport,swap,multistart,greedy-sum,random").Results();
        var means = results.Rows.Where(row => row.Metric == "sinr_db_mean" && row["rf_chains"] == "2").ToList();
        Assert.All(results.Rows, row => Assert.True(double.IsFinite(row.Value)));
        Assert.True(means.Single(row => row["method"] == "ips").Low > means.Single(row => row["method"] == "random").High);
    }
}
