using Fama.Simulation.Scenarios;
using static Fama.Simulation.Tests.Plugins.Functions;

namespace Fama.Simulation.Tests.Plugins;

public class BatchFunctionTests
{
    private static readonly Plugin Mine = Method("mine", BestSingle);

    [Theory]
    [InlineData("link.users=2,6 link.snr_db=0,30 receiver.rf_chains=1,3 link.modulation=qpsk measure.outage_db=3 link.interferer_db=-3")]
    [InlineData("receiver.covariance=perfect,sample,residual receiver.training_symbols=4,50 receiver.combiner=irc,mrc")]
    [InlineData("sounding.observed_ports=6 sounding.prior=isotropic,none link.users=3,6 link.snr_db=10,30 link.modulation=qpsk")]
    [InlineData("sounding.observed_ports=6 sounding.prior=isotropic,none channel.model=cdl-a carrier.prbs=2")]
    [InlineData("receiver.delay_ms=0,2 channel.doppler_hz=50 receiver.weights=fresh,stale receiver.covariance=perfect,residual")]
    [InlineData("link.mcs=2,9 carrier.prbs=2")]
    [InlineData("channel.model=cdl-c carrier.prbs=3 link.mcs=4 receiver.covariance=perfect,residual receiver.rf_chains=1,2")]
    [InlineData("link.users=max link.modulation=qpsk measure.target=0.1")]
    [InlineData("stop.precision=0.1 stop.max_trials=600 link.modulation=qpsk")]
    [InlineData("stop.trials=12000 measure.sampling=rare link.modulation=qpsk measure.outage_db=3")]
    public void Single_port_selection_as_a_function_gives_the_built_in_rows(string more)
    {
        Scenario scenario = Scenario($"receiver.method=ss,mine {(more.Contains("stop.") ? "" : "stop.trials=60")} {more}", Mine);
        Results results = scenario.Run(threads: 3, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(results.Of("method", "ss"), results.Of("method", "mine"));
        Assert.Equal(results.Rows.Numbers(), scenario.Results().Rows.Numbers());
    }

    [Fact]
    public void A_function_that_draws_a_built_in_model_gives_its_rows()
    {
        var copy = Channel("copy", (batch, sample) =>
            new IndependentFading(batch.Antenna!).Draw(batch.Shape.Users, batch.Seed, batch.Trials[sample]));
        const string Sweep = "receiver.method=ips,mine link.users=3,5 receiver.covariance=perfect,sample link.modulation=qpsk seed=5";
        Results results = Scenario($"channel.model=independent,copy stop.trials=80 {Sweep}", Mine, copy).Results();
        Assert.Equal(results.Of("model", "independent"), results.Of("model", "copy"));
    }

    [Fact]
    public void Switches_sum_ports_and_their_noise()
    {
        // Without fading all gains are 1, so a sum of 5 ports has 5²/5 times a port's SNR.
        var five = OnBatches("five", batch => batch.Answer.Set(
            [.. Enumerable.Range(0, batch.Trials.Length * 15).Select(at => (byte)(at % 15 < 5 ? 1 : 0))], batch.Trials.Length, true));
        var scenario = Scenario("channel.model=awgn link.users=1 link.snr_db=10 receiver.rf_chains=1 receiver.method=five", five);
        Assert.Equal(10 + 10 * Math.Log10(5), scenario.Results().One("sinr_db_mean").Value, 1e-4);
    }

    [Theory]
    [InlineData(3, 3, "The ports 3 3 must all differ")]
    [InlineData(3, 15, "There is no port 15")]
    [InlineData(-1, 2, "There is no port -1")]
    public void A_bad_choice_is_refused_with_its_trial(int first, int second, string reason)
    {
        var bad = Method("bad", (batch, sample) => batch.Trials[sample] == 123 ? [first, second] : [0, 1]);
        string message = Assert.Throws<InputException>(() => Scenario("receiver.method=bad", bad).Results()).Message;
        Assert.Contains($"'bad' chose badly in trial 123 (counting from 0). {reason}", message);
    }

    [Theory]
    [InlineData("sounding.observed_ports=3 sounding.pattern=even sounding.prior=none", "Port 1 was not observed")]
    [InlineData("receiver.min_spacing=1.5", "port 1 is closer than receiver.min_spacing")]
    public void Ports_that_the_receiver_may_not_take_are_refused(string rule, string reason)
    {
        Results Run(int other) =>
            Scenario($"antenna.ports=15 antenna.size=14 receiver.method=two {rule}", Method("two", (_, _) => [0, other])).Results();
        Assert.Equal(300, Run(14).One("rate").Trials);
        Assert.Contains(reason, Assert.Throws<InputException>(() => Run(1)).Message);
    }

    [Fact]
    public void Batches_are_large_where_they_can_be_and_within_their_memory_where_they_cannot()
    {
        var batches = new List<(int Samples, long Entries)>();
        var noting = Method("noting", (batch, _) =>
        {
            batches.Add((batch.Trials.Length, batch.Known!.Length));
            return [0, 1];
        });
        Scenario("receiver.method=noting stop.trials=200", noting).Results();
        Assert.All(batches, batch => Assert.Equal(200, batch.Samples));

        batches.Clear();
        Scenario("receiver.method=noting channel.model=awgn antenna.ports=16384 link.users=20 stop.trials=4", noting).Results();
        Assert.Equal(4, batches.Count);
        Assert.All(batches, batch => Assert.InRange(16 * batch.Entries, 16 * 16384 * 20, 8 << 20));
    }
}
