using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Tests.Receivers;

/// <summary>Sounding, ageing and spacing in whole runs.</summary>
public class ReceiverTests
{
    private const string Moving = "channel.doppler_hz=100 ", AllPorts = "sounding.observed_ports=15 sounding.pilot_symbols=1e15";

    public static TheoryData<string, string, double, double> Figures =>
        [.. Runs.Fixture("receiver.csv").Select(row => (row["scenario"], row["metric"], row.Number("value"), row.Number("se")))];

    public static TheoryData<string> AllMethods => [.. Methods.All.Select(method => method.Name)];

    // The file's figures come from programs that share no code with Fama. Its last column names each source.
    [Theory]
    [MemberData(nameof(Figures))]
    public void Independent_figures_are_reproduced(string scenario, string metric, double expected, double error)
    {
        ResultRow row = Runs.Of($"{scenario} stop.trials={(metric is "outage" or "ser" ? 20_000 : 1000)}").Results().One(metric);
        Assert.Equal(expected, row.Value, 4 * double.Hypot(error, (row.High - row.Low) / 3.92));
    }

    [Theory]
    [InlineData("channel.doppler_hz=100 receiver.delay_ms=0 receiver.weights=stale")]
    [InlineData("channel.doppler_hz=0 receiver.delay_ms=5")]
    [InlineData("receiver.min_spacing=0")]
    public void No_delay_and_no_spacing_change_nothing(string idle)
    {
        const string Plain = "link.modulation=16qam receiver.method=ips,cuma receiver.covariance=perfect,sample stop.trials=50";
        Assert.Equal(Runs.With(Plain).Results().Rows.Numbers(), Runs.With($"{Plain} {idle}").Results().Rows.Numbers());
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void All_ports_with_endless_pilots_give_the_numbers_of_full_knowledge(string method)
    {
        string plain = $"receiver.method={method} link.modulation=16qam stop.trials=40";
        Results expected = Runs.With(plain).Results();
        foreach (string prior in (string[])["isotropic", "none"])
        {
            Results sounded = Runs.With($"{plain} {AllPorts} sounding.prior={prior}").Results();
            Assert.Equal(expected.One("sinr_db_mean").Value, sounded.One("sinr_db_mean").Value, 1e-4);
            Assert.Equal(expected.One("ser").Value, sounded.One("ser").Value, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Without_a_prior_only_observed_ports_are_chosen(string method)
    {
        bool spaced = Methods.Find(method)!.Has(Feature.KeptSpacing);
        Scenario scenario = Runs.With(
            $"receiver.method={method} antenna.ports=30x3 sounding.observed_ports=11 sounding.prior=none "
            + $"receiver.min_spacing={(spaced ? 1 : 0)}");
        var antenna = new FluidAntenna((30, 3), (3, 1.6));
        int[] observed = PortInterpolator.PortsToObserve(antenna, 11, Noise.FromSnrDb(35, 1 / 6.0));
        var replay = new Replay(scenario, scenario.Points[0], TestContext.Current.CancellationToken);
        for (int trial = 0; trial < 20; trial++)
        {
            replay.Run(trial);
            Assert.Empty(replay.Choice.Ports.Except(observed));
            var (first, last) = (antenna.Position(replay.Choice.Ports[0]), antenna.Position(replay.Choice.Ports[^1]));
            Assert.True(!spaced || double.Hypot(first.X - last.X, first.Y - last.Y) >= 1);
        }
    }

    // Selection looks at other subcarriers than under full knowledge, so the two are close and not equal.
    [Fact]
    public void On_a_band_few_ports_lose_blocks_and_all_ports_lose_nothing()
    {
        const string Band = "channel.model=cdl-c carrier.prbs=4 link.mcs=5 receiver.rf_chains=3 stop.trials=200 ";
        Results plain = Runs.With(Band).Results(), few = Runs.With(Band + "sounding.observed_ports=3").Results();
        Results all = Runs.With(Band + AllPorts).Results();

        Assert.Equal(plain.One("sinr_db_mean").Value, all.One("sinr_db_mean").Value, 0.02);
        Assert.Equal(plain.One("bler").Value, all.One("bler").Value, 0.02);
        Assert.True(few.One("bler").Low > plain.One("bler").High);
    }

    // After a delay of J0(a) = 0 the ports are as good as any: 2 chains against 5 interferers have the SINR BetaPrime(2, 4),
    // whose mean in dB is (ψ(2) − ψ(4))·10/ln 10. Stale weights are as good as any too, which is BetaPrime(1, 5).
    [Theory]
    [InlineData("")]
    [InlineData("sounding.observed_ports=6 antenna.size=3x1.6")]
    [InlineData("receiver.covariance=residual receiver.training_symbols=2000")]
    public void Fresh_weights_are_from_after_the_delay_and_stale_ones_from_before(string knowledge)
    {
        string aged = $"channel.model=independent link.snr_db=60 {Moving} receiver.delay_ms=3.8274 stop.trials=2000 {knowledge}";
        foreach ((string weights, double digammas) in ((string, double)[])[("fresh", -5 / 6.0), ("stale", -25 / 12.0)])
        {
            ResultRow sinr = Runs.With($"{aged} receiver.weights={weights}").Results().One("sinr_db_mean");
            Assert.Equal(digammas * 10 / Math.Log(10), sinr.Value, sinr.High - sinr.Low);
        }
    }

    [Theory]
    [InlineData("finite-scattering")]
    [InlineData("tdl-d carrier.prbs=2")]
    public void A_point_has_the_same_numbers_in_a_sweep_as_alone(string model)
    {
        string fixedKeys = $"channel.model={model} {Moving} receiver.weights=stale stop.trials=20 ";
        const string Axes = "link.users=3,5 link.snr_db=5,20 receiver.delay_ms=0,0.3,1 sounding.observed_ports=4,9";
        Results sweep = Runs.With(fixedKeys + Axes).Results();
        foreach (var point in sweep.Rows.GroupBy(row =>
            $"link.users={row["users"]} link.snr_db={row["snr_db"]} receiver.delay_ms={row["delay_ms"]} "
            + $"sounding.observed_ports={row["observed_ports"]}"))
        {
            Assert.Equal(Runs.With(fixedKeys + point.Key).Results().Rows.Numbers(), point.Numbers());
        }
    }

    // Five observed ports take three slots of two chains, and the weights a fourth.
    [Theory]
    [InlineData("sounding.observed_ports=5 link.coherence_symbols=100", 1 - 4 * 6 / 100.0)]
    [InlineData("sounding.observed_ports=4 sounding.pilot_symbols=10 link.coherence_symbols=100", 0.7)]
    [InlineData("sounding.observed_ports=5 link.coherence_symbols=20", 0)]
    [InlineData("receiver.covariance=residual link.coherence_symbols=100", 0)]
    [InlineData("receiver.covariance=sample receiver.training_symbols=50 link.coherence_symbols=200", 0.75)]
    public void The_net_rate_charges_for_the_pilots(string keys, double share)
    {
        Results results = Runs.With(keys).Results();
        (ResultRow rate, ResultRow net) = (results.One("rate"), results.One("net_rate"));
        Assert.Equal(share * rate.Value, net.Value, 1e-12);
        Assert.Equal(share * rate.High, net.High, 1e-12);
    }

    [Fact]
    public void A_search_tries_no_more_users_than_there_are_pilots()
    {
        const string Search = "link.users=max measure.outage_db=-10 sounding.observed_ports=15 ";
        Assert.InRange(Runs.With(Search).Results().One("max_users").Value, 8, 100);
        Assert.Equal(7, Runs.With(Search + "sounding.pilot_symbols=7").Results().One("max_users").Value);
    }

    [Theory]
    [InlineData("link.snr_db=10,20 sounding.observed_ports=8 receiver.delay_ms=0,1 receiver.min_spacing=0.8 receiver.method=ips,swap")]
    [InlineData("link.snr_db=10,20 sounding.observed_ports=8 sounding.prior=none receiver.min_spacing=0.8 receiver.delay_ms=0")]
    [InlineData("channel.model=cdl-d carrier.prbs=2 sounding.observed_ports=8 receiver.delay_ms=1 receiver.method=cuma,fixed")]
    [InlineData("receiver.covariance=sample receiver.delay_ms=1")]
    [InlineData("channel.model=cdl-d carrier.prbs=2 receiver.csi_error_db=-20 receiver.delay_ms=1")]
    public void A_trial_allocates_nothing(string keys)
    {
        Scenario scenario = Runs.With(Moving + keys);
        var (trial, steps) = (new Trial(scenario, TestContext.Current.CancellationToken), new Recipes());
        Recipe[] recipes = [.. scenario.Points.Select((Point point) => steps.For(point, sends: true))];
        long before = 0;
        for (int number = 0; number < 40; number++)
        {
            if (number == 20) before = GC.GetAllocatedBytesForCurrentThread();
            trial.Start(number);
            foreach (Recipe recipe in recipes) trial.Run(recipe);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("sounding.observed_ports=8 sounding.pilot_symbols=5", "fewer than the 6 users", "Raise it")]
    [InlineData("sounding.observed_ports=1 sounding.prior=none", "fewer than the 2 RF chains", "Observe more ports")]
    [InlineData("sounding.observed_ports=16", "more than the 15 ports", "Lower it")]
    [InlineData("sounding.observed_ports=4000 antenna.ports=128x128", "over the limit of 2048", "Lower it")]
    [InlineData("sounding.observed_ports=4 sounding.pattern=even", "a grid of 5x3", "Use the pattern \"variance\"")]
    [InlineData("sounding.observed_ports=4 receiver.covariance=sample", "an estimated covariance", "Leave out receiver.covariance")]
    [InlineData("sounding.observed_ports=4 sounding.prior=isotropic channel.model=independent antenna.ports=9",
        "where the ports are", "Add antenna.size")]
    [InlineData("sounding.observed_ports=4 sounding.prior=model", "correlation is known", "Take the prior \"isotropic\"")]
    [InlineData("sounding.observed_ports=4 receiver.method=fast receiver.rf_chains=1", "does not support sounding", "use ss")]
    [InlineData(Moving + "receiver.delay_ms=1 receiver.method=fast receiver.rf_chains=1", "does not support ageing", "use ss")]
    [InlineData("receiver.min_spacing=0.5 receiver.method=dps", "dps cannot keep", "eps, ips, ss, swap, multistart, random")]
    [InlineData("receiver.min_spacing=2", "may not fit 2 wavelengths apart", "Lower receiver.min_spacing")]
    [InlineData(
        "receiver.min_spacing=1 sounding.observed_ports=4 sounding.prior=none receiver.rf_chains=4 antenna.ports=40 antenna.size=2",
        "of the 4 that can be chosen",
        "Lower")]
    public void What_cannot_run_is_refused_with_its_cause_and_the_fix(string keys, string cause, string fix)
    {
        string message = Assert.Throws<InputException>(() => Runs.With(keys)).Message;
        Assert.Contains(cause, message);
        Assert.Contains(fix, message);
    }

    [Fact]
    public void A_point_with_too_few_pilots_is_skipped_with_a_word()
    {
        Scenario scenario = Runs.With("link.users=4,8 sounding.observed_ports=4 sounding.pilot_symbols=6");
        Assert.Contains("1 point skipped", Assert.Single(scenario.Warnings));
    }
}
