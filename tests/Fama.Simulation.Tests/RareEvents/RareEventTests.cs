using Fama.Numerics;
using Fama.Simulation.Engine;
using Fama.Simulation.Measuring;
using Fama.Simulation.Storage;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Tests.RareEvents;

public class RareEventTests
{
    private const string Rare = "measure.sampling=rare";

    // The best of four independent ports fails with the chance (g / (1 + g))⁴ beside one interferer.
    private const string FourPorts =
        "channel.model=independent antenna.ports=4 link.users=2 link.snr_db=150 receiver.method=ss receiver.rf_chains=1";

    private const string Jakes = "channel.model=rich-scattering antenna.ports=30 antenna.size=2 receiver.method=ss receiver.rf_chains=1";

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(7)]
    public void The_far_tail_is_that_of_the_closed_form(int line)
    {
        var expected = Runs.Fixture("rare.csv").ElementAt(line);
        ResultRow row = Runs.Of($"{expected["scenario"]} {Rare} stop.trials=4e5").Results().One(expected["metric"]);
        Assert.InRange(row.Value / expected.Number("value"), 0.7, 1.4);
        Assert.InRange(row.Trials, 2e5, 4e5);
    }

    // Rays are made of uniform variates. At one port their sum is Rayleigh, so beside one interferer the outage is g / (1 + g).
    // The second value is from 1e8 plain trials, with a standard error of 9%.
    [Theory]
    [InlineData("channel.paths=5 antenna.ports=1 link.users=2 link.snr_db=200 receiver.rf_chains=1 measure.outage_db=-70", 1e-7)]
    [InlineData("channel.paths=10 link.users=6 receiver.rf_chains=2 measure.outage_db=-10", 1.19e-6)]
    public void The_far_tail_of_rays_is_reached(string keys, double expected)
    {
        ResultRow row = Runs.Of($"preset=6ghz-sparse receiver.method=ips {keys} {Rare} stop.trials=8e5").Results().One("outage");
        Assert.InRange(row.Value / expected, 0.6, 1.6);
    }

    // A deep fade pins one variate among many free ones. Its chance is x for Rayleigh fading, and (1 + K)·exp(−K)·x for Rice's.
    [Theory]
    [InlineData("channel.model=finite-scattering channel.paths=1", 1e-7)]
    [InlineData("channel.model=rician channel.rice_factor=1", 7.358e-8)]
    [InlineData("channel.model=constant channel.mu2=0.5", 1e-7)]
    public void The_deep_fade_of_a_fixed_port_is_reached(string model, double expected)
    {
        string keys = $"{Jakes} {model} receiver.method=fixed link.users=1 link.snr_db=0 measure.outage_db=-70";
        ResultRow row = Runs.Of($"{keys} {Rare} stop.trials=8e5").Results().One("outage");
        Assert.InRange(row.Value / expected, 0.6, 1.6);
        Assert.InRange(row.High / row.Low, 1, 2.5);
    }

    [Fact]
    public void One_run_serves_every_threshold()
    {
        var rows = Runs.Of($"{FourPorts} {Rare} measure.outage_db=-20:10:30 stop.precision=0.1").Results().Rows;
        Assert.Equal(6, rows.Count);
        Assert.Single(rows.DistinctBy(row => row.Trials));
        foreach (ResultRow row in rows)
        {
            Assert.Equal("outage", row.Metric);
            Assert.InRange(row.Estimate.HalfWidth / row.Value, 1e-4, 0.1);
            Assert.Equal(OfFourPorts(row.Number("outage_db")), row.Value, 2 * row.Estimate.HalfWidth);
        }
    }

    // These levels are so far apart that most replicates die out, and the spreads are wrong. That may only cost variance.
    [Fact]
    public void Bad_levels_and_moves_leave_the_estimate_unbiased()
    {
        var scenario = Runs.Of($"{FourPorts} {Rare} measure.outage_db=-14");
        var worker = new Worker(scenario);
        var splitting = new Splitting(new MarkovSampler(worker.Trial, new BatchRunner(worker)));
        var rms = new Variates();
        rms.Append(rms.Find(Purpose.Channel, 0, VariateKind.Gaussian), 6).Fill(0.6);
        var spreads = new Spreads(rms, rms);
        Move wanted = new(VariateRole.WantedLink, VariateKind.Gaussian, 0.7), interferer = wanted with { Role = VariateRole.Interferers };
        Move[] moves = [wanted, wanted with { ForHeld = true }, interferer, wanted with { Scales = true }, wanted with { TakesAll = true }];
        var ladder = new Ladder([new(-4.5, 3, spreads) { Moves = moves }, new(-10, 0.5, spreads) { Moves = moves }], FirstOneIn: 4);

        Recipe recipe = new Recipes().For(scenario.Points[0], sends: false);
        double[] estimates = [.. Enumerable.Range(0, 10_000).Select(i => splitting.Run(recipe, ladder, i, [new(OutageMetric.Outages, -14)]).Rates[0])];
        Assert.InRange(estimates.Count(estimate => estimate == 0), 1000, 9000);

        // One replicate's deviation is 3.2 times its mean, so this is four standard errors.
        Assert.Equal(1, estimates.Average() / OfFourPorts(-14), 0.13);
    }

    [Theory]
    [InlineData("link.users=1 link.snr_db=0")]
    [InlineData("link.users=4 link.interferer_db=-7")]
    [InlineData("link.users=3 antenna.size=0")]
    public void Chains_that_step_together_have_the_SINR_of_their_own_draws(string keys)
    {
        var scenario = Runs.Of($"{Jakes} {keys} {Rare} measure.outage_db=-14");
        var worker = new Worker(scenario);
        var (sampler, source) = (new MarkovSampler(worker.Trial, new BatchRunner(worker)), new VariateSource());
        Recipe recipe = new Recipes().For(scenario.Points[0], sends: false);
        sampler.Start(recipe, [], replicate: 0);
        Assert.True(sampler.StepsTogether);

        MarkovChain[] chains = [.. Enumerable.Range(0, 37).Select(_ => sampler.NewChain())];
        sampler.Draw(chains);
        double[] before = [.. chains.Select(chain => chain.Here.Outcome.SinrDb)];
        var level = new Level(double.PositiveInfinity, 1, new Spreads(new Variates(), new Variates()));
        sampler.Step(chains, new Move(VariateRole.WantedLink, VariateKind.Gaussian, 0.5), level, new double[chains.Length]);

        Assert.Equal(2 * chains.Length, sampler.Evaluations);
        for (int i = 0; i < chains.Length; i++)
        {
            using VariateSource.Service serving = source.Serve(chains[i].Here.Variates, scenario.Points[0].Seed, trial: i);
            worker.Trial.Start(i);
            Assert.Equal(worker.Trial.Run(recipe).SinrDb, chains[i].Here.Outcome.SinrDb);
            Assert.NotEqual(before[i], chains[i].Here.Outcome.SinrDb);
        }
    }

    // Half a wavelength apart, isotropic ports are independent, and still of low rank.
    [Fact]
    public void Chains_that_step_together_give_the_closed_form_on_any_threads()
    {
        var scenario = Runs.Of($"{FourPorts} channel.model=isotropic antenna.size=1.5 {Rare} measure.outage_db=-20 stop.precision=0.1");
        ResultRow row = scenario.Run(threads: 1).One("outage");
        Assert.Equal(OfFourPorts(-20), row.Value, 2 * row.Estimate.HalfWidth);
        Assert.Equal(row.Value, scenario.Run(threads: 3).One("outage").Value);
    }

    [Fact]
    public void The_intervals_hold_the_true_value()
    {
        var rows = Runs.Of($"{FourPorts} {Rare} measure.outage_db=-3 stop.trials=22000 seed=1:100").Results().Rows;
        Assert.InRange(rows.Count(row => row.Low <= OfFourPorts(-3) && OfFourPorts(-3) <= row.High), 88, 99);
    }

    [Theory]
    [InlineData("receiver.method=cuma measure.outage_db=-7", "outage")]
    [InlineData("sounding.observed_ports=8 sounding.pilot_symbols=8 receiver.delay_ms=0.1 channel.doppler_hz=100 measure.outage_db=-6", "outage")]
    [InlineData("link.users=3 receiver.covariance=sample receiver.training_symbols=20 link.modulation=qpsk measure.extra=ber", "ber")]
    [InlineData("channel.model=nakagami channel.m=2 link.users=4 link.modulation=qpsk", "ser")]
    [InlineData("channel.model=tdl-d antenna.ports=4 antenna.size=1 carrier.prbs=1 link.users=2 receiver.rf_chains=1 link.mcs=0", "bler")]
    public void It_agrees_with_plain_sampling(string keys, string metric)
    {
        keys += keys.Contains("channel.model") ? "" : " channel.paths=5";
        ResultRow plain = Runs.With($"{keys} stop.trials=3e4").Results().One(metric);
        ResultRow rare = Runs.With($"{keys} {Rare} stop.trials=6e4").Results().One(metric);
        Assert.InRange(plain.Value, 3e-4, 0.05);
        Assert.Equal(plain.Value, rare.Value, 1.6 * double.Hypot(plain.Estimate.HalfWidth, rare.Estimate.HalfWidth));
    }

    // The fixture is never written again: every later release has to open it.
    [Fact]
    public void A_stored_point_of_the_first_revision_opens_and_is_redone()
    {
        string stored = Repository.File("tests/Fama.Simulation.Tests/Fixtures/rare-revision-1");
        using var folder = new TempFolder();
        Assert.Empty(ShardMerger.Merge([stored], folder.Path).Rows);

        var scenario = Scenario.Load(Path.Combine(stored, "scenario.toml"));
        Results redone = scenario.RunInto(folder.Path, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(scenario.Results().Rows.Numbers(), redone.Rows.Numbers());
    }

    [Fact]
    public void A_floor_ends_a_curve()
    {
        string keys = $"{FourPorts} link.users=1 link.snr_db=0:5:30 {Rare} measure.outage_db=0 stop.precision=0.3 stop.floor=1e-5";
        Assert.Equal(["0", "5", "10", "15"], Runs.Of(keys).Results().Rows.Select(row => row["snr_db"]));
    }

    [Theory]
    [InlineData("", "none is asked for")]
    [InlineData("link.users=max measure.outage_db=0", "Sweep the users")]
    public void What_it_cannot_do_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Runs.With($"{Rare} {keys}")).Message);

    [Fact]
    public void A_plain_run_in_the_far_tail_suggests_it()
    {
        string keys = $"{FourPorts} measure.outage_db=-20";
        Assert.Contains("sampling = \"rare\"", Assert.Single(Runs.Of($"{keys} stop.trials=1e5").Results().Notes));
        Assert.Contains("may take 1e9 trials", PlanNotes.Before(Runs.Of($"{keys} stop.trials=1e9")));
        Assert.Null(PlanNotes.Before(Runs.Of($"{FourPorts} stop.trials=1e9")));
    }

    private static double OfFourPorts(double thresholdDb) => Math.Pow(1 + Math.Pow(10, -thresholdDb / 10), -4);
}
