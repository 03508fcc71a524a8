using Fama.Simulation.Engine;
using Fama.Simulation.Trials;
using Fama.Threading;

namespace Fama.Simulation.Tests.Engine;

public sealed class LongRunTests
{
    // The trial gets no token, so only a look from inside one of its steps can end it.
    [Theory]
    [InlineData("antenna.ports=64x64 link.users=16")]
    [InlineData("antenna.ports=4x4 link.users=200 receiver.covariance=sample")]
    [InlineData("antenna.ports=16x16 link.users=100 receiver.covariance=residual receiver.training_symbols=150")]
    [InlineData("antenna.ports=16x16 link.users=120 receiver.method=dps")]
    [InlineData("antenna.ports=20x20 link.users=2 receiver.method=fixed receiver.rf_chains=400")]
    [InlineData("channel.model=cdl-c carrier.prbs=2 antenna.ports=16x16 link.users=16")]
    public void A_large_trial_can_be_stopped_from_within(string sweep)
    {
        var scenario = Runs.With(sweep);
        var replay = new Replay(scenario, scenario.Points[0]);
        using var watch = new LongStepWatch(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => replay.Run(0));
    }

    [Fact]
    public void A_signal_ends_the_closed_forms_and_leaves_the_results_unfinished()
    {
        var scenario = Runs.Of("channel.model=independent antenna.ports=4 link.users=2 receiver.method=ss receiver.rf_chains=1 "
            + "measure.outage_db=0 measure.extra=outage_theory stop.trials=5");
        var plan = new Plan(scenario, Shard.Whole, []);
        new Scheduler(plan, 1).Run(null, () => { }, TestContext.Current.CancellationToken);
        Assert.Equal(1.0 / 16, plan.Results(TestContext.Current.CancellationToken).One("outage_theory").Value, 1e-3);

        Results cut = plan.Results(new CancellationToken(canceled: true));
        Assert.False(cut.Finished);
        Assert.Equal(5, cut.One("outage").Trials);
        Assert.DoesNotContain(cut.Rows, row => row.Metric == "outage_theory");
    }

    [Fact]
    public void Ranges_beyond_the_limit_are_refused_before_they_are_all_expanded()
    {
        string ranges = string.Join(',', Enumerable.Repeat("\"1:90000\"", 5000));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.Throws<InputException>(() => Runs.With($"seed=[{ranges}]"));
        Assert.Contains("seed lists more values than the limit", refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000L * Limits.SweepPoints);
    }

    [Fact]
    public void Each_model_of_a_sweep_is_sounded_under_its_own_prior()
    {
        const string Sounded = "channel.model=constant sounding.observed_ports=4 sounding.prior=model stop.trials=20";
        Assert.Equal(
            Runs.With($"{Sounded} channel.mu2=0.9").Run(1).Rows.Numbers(),
            Runs.With($"{Sounded} channel.mu2=0.2,0.9").Run(1).Rows.Where(row => row["mu2"] == "0.9").Numbers());
    }
}
