using Fama.Simulation.Engine;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Tests.Engine;

/// <summary>Statistics that no metric has yet, run by the engine beside a scenario's own.</summary>
public class MeasurementTests
{
    private static readonly Statistic Difference = new("difference")
    {
        Sinr = outcomes => (outcomes[0].SinrDb - outcomes[1].SinrDb, outcomes[0].Rate - outcomes[1].Rate),
    };

    // Between none and some dozens of things are sent, by the SINR, and the link's symbol errors say how many of them go wrong.
    private static readonly Statistic Varying = new("varying")
    {
        Sends = true,
        Errors = (outcomes, _) => (Math.Min(outcomes[0].Link.Errors, Sent(outcomes[0])), Sent(outcomes[0])),
    };

    // One by one, side by side, and with two numbers of users.
    [Theory]
    [InlineData("receiver.method=ips,cuma")]
    [InlineData("channel.model=rich-scattering receiver.rf_chains=1 receiver.method=ss link.snr_db=10,0")]
    [InlineData("link.users=4,6")]
    public void A_paired_difference_is_that_of_two_plain_runs_and_has_a_tighter_interval(string sweep)
    {
        var scenario = Runs.With(sweep);
        var (plan, paired) = Measure(scenario, Difference, Shard.Whole, [], [.. scenario.Points]);
        new Scheduler(plan, 2).Run(null, null, default);

        ResultRow[] apart = [.. scenario.Results().Rows.Where(row => row.Metric == "sinr_db_mean")];
        Estimate gain = paired.Tally.Sinr.MeanDb(300);
        Assert.Equal(300, paired.Tally.Done);
        Assert.Equal(apart[0].Value - apart[1].Value, gain.Value, 1e-12);
        Assert.InRange(gain.HalfWidth, 1e-3, double.Hypot(apart[0].Estimate.HalfWidth, apart[1].Estimate.HalfWidth));
        Assert.Equal(scenario.Results().Rows.Numbers(), plan.Results().Rows.Numbers());
    }

    [Fact]
    public void A_recipe_that_several_measurements_read_is_run_once_in_a_trial()
    {
        var counted = new CountedCalls();
        var scenario = Runs.With("receiver.method=ss,counted,ips measure.outage_db=0,5", counted);
        var (plan, _) = Measure(scenario, Difference, Shard.Whole, [], scenario.Points[0], scenario.Points[1]);
        PlainMeasurement.Find(plan.Measurements, new(Difference), scenario.Points[2], scenario.Points[1]).NewJob(plan.Measurements).Update();
        new Scheduler(plan, 1).Run(null, null, default);

        Assert.All(plan.Measurements.InUse.Values, measurement => Assert.Equal(300, measurement.Tally.Done));
        Assert.Equal(300, counted.Calls);
    }

    [Fact]
    public void A_varying_denominator_gives_all_errors_over_all_that_was_sent_also_when_stored_shards_are_joined()
    {
        var scenario = Runs.With("link.modulation=16qam");
        var replay = new Replay(scenario, scenario.Points[0]);
        var counts = Enumerable.Range(0, 300).Select(trial => Varying.Errors!([replay.Run(trial)], 0)).ToList();
        Assert.Contains(counts, count => count.Of == 0);
        Assert.Contains(counts, count => count.Of > 5);

        PlainTally Run(Shard shard)
        {
            var (plan, measurement) = Measure(scenario, Varying, shard, [], scenario.Points[0]);
            new Scheduler(plan, 2).Run(null, null, default);
            return measurement.Tally;
        }

        // A copy goes through the stored form.
        (PlainTally whole, PlainTally joined) = (Run(Shard.Whole), (PlainTally)Run(new(1, 2)).Copy());
        joined.Merge(Run(new(2, 2)).Copy());
        Assert.Equal(300, whole.Done);
        Assert.Equal((double)counts.Sum(count => count.Wrong) / counts.Sum(count => count.Of), whole.Errors.Rate);
        Assert.Equal(whole.Errors, joined.Errors);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 1, 1)]
    [InlineData(2, 2, 3)]
    public void A_sink_gets_each_outcome_once_and_in_order_also_after_a_resume(int threads, int number, int shards)
    {
        var (shard, tallies, seen) = (new Shard(number, shards), new Dictionary<string, Tally>(), new List<(long, Outcome)>());
        Scenario scenario = null!;
        foreach (int trials in new[] { 1000, 3000 })
        {
            scenario = Runs.With($"link.modulation=qpsk stop.trials={trials}");
            var (plan, measurement) = Measure(scenario, Statistic.Point, shard, tallies, scenario.Points[0]);
            measurement.Sink = (trial, outcomes) => seen.Add((trial, outcomes[0]));
            new Scheduler(plan, threads).Run(null, null, default);
        }

        var replay = new Replay(scenario, scenario.Points[0]);
        Assert.Equal(Enumerable.Range(0, 3000).Where(trial => trial % shards == number - 1).Select(trial => ((long)trial, replay.Run(trial))), seen);
    }

    private static int Sent(in Outcome outcome) => (int)Math.Max(0, outcome.SinrDb);

    private static (Plan, PlainMeasurement) Measure(
        Scenario scenario, Statistic statistic, Shard shard, Dictionary<string, Tally> tallies, params Point[] points)
    {
        var plan = new Plan(scenario, shard, tallies);
        var measurement = PlainMeasurement.Find(plan.Measurements, new(statistic), points);
        measurement.NewJob(plan.Measurements).Update();
        return (plan, measurement);
    }

    private sealed class CountedCalls : IPortSelector
    {
        public int Calls { get; private set; }

        public string Name => "counted";

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports) => (ports[0], ports[1], Calls) = (0, 1, Calls + 1);
    }
}
