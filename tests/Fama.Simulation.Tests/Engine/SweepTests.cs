using Fama.Simulation.Engine;
using Fama.Simulation.Trials;
using Fama.Threading;

namespace Fama.Simulation.Tests.Engine;

public class SweepTests
{
    private const string Wide = "link.users=2,6,9 link.snr_db=10,35 receiver.method=ips,dps,cuma receiver.rf_chains=2,4 "
        + "link.modulation=qpsk,16qam measure.outage_db=3";

    [Theory]
    [InlineData("6ghz-sparse", 4000)]
    [InlineData("6ghz-compact", 1000)]
    [InlineData("26ghz-sparse", 1000)]
    [InlineData("26ghz-compact", 500)]
    public void The_presets_give_the_reference_figures(string preset, int trials)
    {
        foreach (var expected in Runs.Fixture("uncoded.csv").Where(row => row["preset"] == preset))
        {
            var results = Runs.With(
                $"preset={preset} link.users={expected["users"]} receiver.rf_chains={expected["rf_chains"]} "
                + $"receiver.method={expected["method"]} link.modulation=qpsk stop.trials={trials}").Run();
            double widen = 4 * Math.Sqrt(1 + expected.Number("trials") / trials), deviation = expected.Number("sinr_db_mean_se");
            Assert.Equal(expected.Number("sinr_db_mean"), results.One("sinr_db_mean").Value, widen * deviation);
            Assert.Equal(expected.Number("sinr_db_p10"), results.One("sinr_db_p10").Value, 2.5 * widen * deviation);

            // The reference's error leaves out the counting of single symbols.
            double ser = expected.Number("ser");
            double tolerance = double.Hypot(widen * expected.Number("ser_se"), 4 * Math.Sqrt(ser / 256 / trials)) + 1e-5;
            Assert.Equal(ser, results.One("ser").Value, tolerance);
        }
    }

    [Theory]
    [InlineData("stop.trials=200")]
    [InlineData("stop.precision=0.15 stop.max_trials=700")]
    public void A_points_rows_depend_on_neither_the_threads_nor_the_rest_of_the_sweep(string stop)
    {
        var sweep = Runs.With($"{Wide} {stop}").Run(threads: 1);
        Assert.Equal(sweep.Rows.Numbers(), Runs.With($"{Wide} {stop}").Run(threads: 7).Rows.Numbers());

        string point = "link.users=6 link.snr_db=35 receiver.method=cuma receiver.rf_chains=4 link.modulation=16qam measure.outage_db=3";
        var alone = Runs.With($"{point} {stop}").Run();
        var sameInSweep = sweep.Rows.Where(row => row.Cells.Take(5).SequenceEqual(["6", "35", "cuma", "4", "16qam"]));
        Assert.Equal(alone.Rows.Numbers(), sameInSweep.Numbers());
    }

    [Theory]
    [InlineData("finite-scattering")]
    [InlineData("rich-scattering")]
    [InlineData("cdl-c channel.delay_spread_ns=300")]
    [InlineData("tdl-e channel.delay_spread_ns=300 carrier.prefix=ideal")]
    public void Shared_draws_estimates_and_scratch_leave_no_trace_in_a_point(string model)
    {
        string channel = $"channel.model={model} carrier.prbs=8 stop.trials=3";
        var sweep = Runs.With(
            $"{channel} link.users=3,7,20 link.snr_db=15,35 receiver.covariance=perfect,sample,residual "
            + "receiver.training_symbols=10,200 receiver.method=cuma,ips receiver.rf_chains=8,2 link.mcs=1,11").Run();
        var points = new[] { ("3", "residual", "200"), ("7", "perfect", ""), ("20", "perfect", ""), ("20", "sample", "200") };
        foreach (var (users, covariance, symbols) in points)
        {
            string training = symbols == "" ? "" : $"receiver.training_symbols={symbols}";
            var alone = Runs.With($"{channel} link.users={users} receiver.covariance={covariance} {training} link.mcs=11").Run();
            Assert.Equal(
                alone.Rows.Numbers(),
                sweep.Rows.Where(row => row.Cells.SequenceEqual([users, "35", "ips", "2", "", "11", "", covariance, symbols])).Numbers());
        }
    }

    // On 6ghz-compact with 10 users, 8 chains and 200 symbols, the reference computation gives these to the nearest dB.
    [Fact]
    public void Each_covariance_reaches_its_known_SINR()
    {
        var results = Runs.With(
            "preset=6ghz-compact link.users=10 receiver.rf_chains=8 receiver.covariance=sample,residual,perfect "
            + "receiver.training_symbols=200 stop.trials=200").Run();
        var means = results.Rows.Where(row => row.Metric == "sinr_db_mean");
        Assert.All(means.Zip([13, 26, 27]), pair => Assert.Equal(pair.Second, pair.First.Value, 1.5));
    }

    [Fact]
    public void Another_seed_gives_other_draws() =>
        Assert.NotEqual(Runs.With("").Run().One("rate").Value, Runs.With("seed=2").Run().One("rate").Value);

    [Fact]
    public void A_trial_is_the_librarys_draw_and_selection()
    {
        var scenario = Runs.With("seed=5 link.snr_db=20 link.interferer_db=-10 link.users=3 stop.trials=10");
        var model = new FiniteScattering(new FluidAntenna((5, 3), (3, 1.6)), 0, 50);
        var choices = Enumerable.Range(0, 10)
            .Select(trial => new IncrementalSelector(2).Select(model.Draw(3, 5, trial, [1, 0.1, 0.1]), Noise.FromSnrDb(20)))
            .ToList();
        Assert.Equal(choices.Average(choice => choice.SinrDb), scenario.Run().One("sinr_db_mean").Value, 1e-9);

        var replay = new Replay(scenario, scenario.Points[0]);
        Assert.Equal(choices[7].SinrDb, replay.Run(7).SinrDb, 1e-9);
        Assert.Equal(choices[7].Ports, replay.Choice.Ports);
    }

    [Fact]
    public void A_precision_stop_gives_each_point_the_trials_that_it_needs()
    {
        var rows = Runs.With("link.users=1,5,9 link.modulation=qpsk stop.precision=0.1 stop.max_trials=3000").Run()
            .Rows.Where(row => row.Metric == "ser").ToList();
        Assert.True(rows[0] is { Value: 0, High: > 0, Trials: 3000 });
        Assert.All(rows.Skip(1), row => Assert.InRange((row.High - row.Low) / 2 / row.Value, 0.01, 0.1));
        Assert.True(rows[1].Trials > rows[2].Trials);
    }

    [Theory]
    [InlineData("link.snr_db=20:-2:-4 link.users=1", "snr_db", true)]
    [InlineData("link.users=1:9", "users", false)]
    public void A_floor_ends_a_curve_at_its_first_point_below(string curve, string axis, bool rising)
    {
        string sweep = $"{curve} link.modulation=qpsk stop.trials=600";
        var whole = Runs.With(sweep).Run().Rows.Where(row => row.Metric == "ser")
            .OrderBy(row => double.Parse(row[axis], System.Globalization.CultureInfo.InvariantCulture) * (rising ? 1 : -1))
            .ToList();
        var kept = whole[..(whole.FindIndex(row => row.Value < 0.01) + 1)];
        Assert.InRange(kept.Count, 2, whole.Count - 2);
        var floored = Runs.With($"{sweep} stop.floor=0.01").Run().Rows.Where(row => row.Metric == "ser");
        Assert.Equal(kept.Numbers().Order(), floored.Numbers().Order());
    }

    // One port in AWGN makes no error in 100 trials from 15 dB on, which shows a rate below 0.036 and no less.
    [Theory]
    [InlineData(1e-6, 4)]
    [InlineData(0.05, 1)]
    public void A_point_without_errors_ends_a_curve_only_if_it_shows_the_floor(double floor, int points)
    {
        string sweep = "channel.model=awgn link.users=1 link.snr_db=15:5:30 link.modulation=qpsk measure.outage_db=3 stop.trials=100";
        var rows = Runs.With(FormattableString.Invariant($"{sweep} stop.floor={floor}")).Run().Rows;
        Assert.Equal(points, rows.Count(row => row is { Metric: "ser", Value: 0 }));
        Assert.Equal(points, rows.Count(row => row.Metric == "outage"));
    }

    [Fact]
    public void A_sweep_with_more_kinds_than_a_worker_keeps_is_split_so_that_none_is_rebuilt()
    {
        var scenario = Runs.With("receiver.method=cuma cuma.rho=0.001:0.001:0.28 stop.trials=40");
        var groups = new Plan(scenario, Shard.Whole, []).Measurements.Ready;
        var (runner, members) = (new Worker(scenario), 0);
        foreach (DrawGroup group in groups)
        {
            Chunk chunk = group.Issue(null, Shard.Whole, 1);
            members += chunk.Members.Count;
            chunk.Cover(0, 20);
            runner.Run(chunk);
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.Run(chunk);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(280, members);
    }

    [Fact]
    public void The_first_trial_of_a_large_antenna_goes_before_the_rest()
    {
        var ready = new Plan(Runs.With("antenna.ports=5x3,64x64"), Shard.Whole, []).Measurements.Ready;
        Assert.Equal([1, 0], ready.Select(group => group.Order));
    }

    [Theory]
    [InlineData("isotropic")]
    [InlineData("tdl-a")]
    [InlineData("block")]
    public void A_run_can_be_cancelled_while_it_factors_a_correlation(string model)
    {
        using var source = new CancellationTokenSource();
        using var watch = new LongStepWatch(CancellationToken.None);
        var cancelOnceFactoring = new Watcher(() => (watch.Step is null ? null : source)?.Cancel());
        var scenario = Runs.With($"channel.model={model} antenna.ports=128x128 antenna.size=60x60");
        Assert.Throws<OperationCanceledException>(() => scenario.Run(2, cancelOnceFactoring, source.Token));
        Assert.Null(watch.Step);
    }

    [Fact]
    public void A_users_own_method_runs_once_a_draw_beside_the_built_in_ones()
    {
        var own = new LikeSs();
        var results = Runs.With("receiver.method=ss,Mine link.mcs=0,9,20 carrier.prbs=2 stop.trials=40", own).Run();
        Assert.Equal(
            results.Rows.Where(row => row["method"] == "ss").Numbers(),
            results.Rows.Where(row => row["method"] == "mine").Numbers());
        Assert.Equal(40, own.Calls);
        Assert.Contains("cannot be called 'mine'", Assert.Throws<InputException>(() => Runs.With("", own, own)).Message);
    }

    [Fact]
    public void What_a_users_method_throws_reaches_the_caller() =>
        Assert.Throws<DivideByZeroException>(() => Runs.With("receiver.method=mine", new LikeSs { FailsAt = 100 }).Run());

    [Fact]
    public void A_run_can_be_cancelled()
    {
        using var source = new CancellationTokenSource(50);
        Assert.Throws<OperationCanceledException>(() => Runs.With("stop.trials=1e12").Run(cancellation: source.Token));
    }

    [Fact]
    public void The_spectral_efficiency_is_the_block_over_the_band_and_the_subframe()
    {
        var rows = Runs.With("preset=6ghz-sparse,26ghz-sparse link.mcs=0 stop.trials=1").Run().Rows
            .Where(row => row.Metric == "spectral_efficiency").ToList();
        Assert.Equal(1928 / (10e6 * 1e-3), rows[0].Value, 1e-12);
        Assert.Equal(2408 / (50e6 * 0.25e-3), rows[1].Value, 1e-12);
    }

    [Theory]
    [InlineData(Wide)]
    [InlineData("link.mcs=0,20 carrier.prbs=4 receiver.method=eps,ss,geport")]
    [InlineData("channel.model=cdl-c carrier.prbs=2 link.users=3,6 link.modulation=qpsk receiver.covariance=perfect,sample")]
    public void A_trial_allocates_nothing(string sweep)
    {
        var scenario = Runs.With(sweep);
        Chunk chunk = new Plan(scenario, Shard.Whole, []).Measurements.Ready.Min!.Issue(null, Shard.Whole, 1);
        var runner = new Worker(scenario);
        chunk.Cover(0, 20);
        runner.Run(chunk);

        chunk.Cover(20, 20);
        long before = GC.GetAllocatedBytesForCurrentThread();
        runner.Run(chunk);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private sealed class Watcher(Action look) : IProgress<double>
    {
        public void Report(double value) => look();
    }

    private sealed class LikeSs : IPortSelector
    {
        private int calls;

        public string Name => "mine";

        public int Calls => calls;

        public int FailsAt { get; init; }

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
        {
            if (Interlocked.Increment(ref calls) == FailsAt)
                throw new DivideByZeroException();
            var bestFirst = Enumerable.Range(0, channel.Ports).OrderByDescending(port => channel.Sinr([port], noise));
            bestFirst.Take(ports.Length).ToArray().CopyTo(ports);
        }
    }
}
