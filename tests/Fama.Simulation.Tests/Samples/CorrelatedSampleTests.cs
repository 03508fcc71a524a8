using System.Numerics;
using Fama.Simulation.Engine;
using Fama.Simulation.Samples;
using Fama.Simulation.Storage;
using MathNet.Numerics;
using static Fama.Simulation.Tests.Samples.OwnArrays;

namespace Fama.Simulation.Tests.Samples;

public class CorrelatedSampleTests
{
    private const int Seeds = 60;

    // One user on one Rayleigh port at 10 dB: the SINR is exponential, so every metric has a closed form.
    [Theory]
    [InlineData(0.99, 2000, 1, 2000)]
    [InlineData(0.99, 2000, 1, 100)]
    [InlineData(0.9, 300, 1, 1000)]
    [InlineData(0.99, 2000, 40, 2000)]
    public void Intervals_on_a_route_hold_the_closed_forms(double correlation, int samples, int routesInTurn, int trials)
    {
        var truth = new Dictionary<string, double>
        {
            ["sinr_db_mean"] = 10 - 10 * Constants.EulerMascheroni / Math.Log(10),
            ["sinr_db_median"] = 10 * Math.Log10(10 * Math.Log(2)),
            ["sinr_db_p10"] = 10 * Math.Log10(-10 * Math.Log(0.9)),
            ["rate"] = Math.Exp(0.1) * SpecialFunctions.ExponentialIntegral(0.1, 1) / Math.Log(2),
            ["ser"] = RayleighSer(10),
            ["outage"] = 1 - Math.Exp(-0.1),
        };
        var random = new Random(1);
        string keys = $"channel.scaling=none link.snr_db=10 link.modulation=qpsk measure.outage_db=0 stop.trials={trials}";
        var rows = Enumerable.Range(0, Seeds)
            .SelectMany(seed => On($"seed={seed} {keys}", Route(random, new(samples, 1, 1, 1), correlation, routesInTurn)).Results().Rows)
            .ToLookup(row => row.Metric);
        Assert.All(truth, metric => Assert.InRange(Covered(rows[metric.Key], metric.Value), 0.88, 1));

        // Nor are they needlessly wide: the means themselves scatter by about half of a half-width.
        double scatter = Math.Sqrt(rows["rate"].Average(row => Math.Pow(row.Value - truth["rate"], 2)));
        Assert.InRange(rows["rate"].Average(row => row.High - row.Value) / (1.96 * scatter), 0.9, 1.7);
    }

    [Fact]
    public void A_slow_shadowing_under_fast_fading_is_found()
    {
        var random = new Random(2);
        var rows = Enumerable.Range(0, Seeds).Select(_ =>
        {
            double[] shadowDb = [.. Enumerable.Range(0, 40).Select(_ => 4 * random.Gaussian().Real)];
            var samples = Of(new(2000, 1, 2, 1), (i, _, user, _) => random.Gaussian() * Math.Pow(10, user * shadowDb[i / 50] / 20));
            return On("link.snr_db=100 stop.trials=2000", samples).Results().One("sinr_db_mean");
        });
        Assert.InRange(Covered(rows, 0), 0.88, 1);
    }

    [Fact]
    public void The_most_users_on_a_route_hold_the_closed_form()
    {
        // With U − 1 Rayleigh interferers the outage at −10 dB is 1 − 1.1^(1 − U): 0.379 for 6 users, and 0.436 for 7.
        var random = new Random(3);
        const string Keys = "link.users=max link.snr_db=100 measure.outage_db=-10 measure.target=0.4 stop.trials=600";
        var rows = Enumerable.Range(0, 30).Select(_ => On(Keys, Route(random, new(600, 1, 30, 1), 0.85)).Results().One("max_users"));
        Assert.InRange(Covered(rows, 6), 0.88, 1);

        // As many independent samples would show this target.
        var refusal = Assert.Throws<InputException>(() => On($"{Keys} measure.target=0.01", Route(random, new(600, 1, 30, 1), 0.85)));
        Assert.Contains("independent ones, cannot show", refusal.Message);
    }

    [Theory]
    [InlineData(0.9999, 2000)]
    [InlineData(0.99, 12)]
    public void A_route_that_is_too_short_gives_no_interval(double correlation, int samples)
    {
        var scenario = On("measure.outage_db=0 stop.trials=2000", Route(new Random(4), new(samples, 2, 2, 1), correlation));
        Assert.All(scenario.Results().Rows, row =>
            Assert.Equal((true, double.NaN, double.NaN), (double.IsFinite(row.Value), row.Low, row.High)));
        Assert.Contains(scenario.Results().Notes, note => note.Contains("too little to give an interval"));
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(100, 0)]
    [InlineData(1000, 0.01)]
    [InlineData(1000, 0.3)]
    public void Independent_samples_each_count(int samples, double blockedShare)
    {
        var random = new Random(5);
        bool blocked = false;
        Complex Entry(int sample, int port, int user, int _) =>
            (blocked = port + user == 0 ? random.NextDouble() < blockedShare : blocked) && user == 0 ? 0 : random.Gaussian();
        Assert.InRange(Enumerable.Range(0, 200).Count(_ => Of(new(samples, 2, 3, 1), Entry).Links.SamplesAsOne != 1), 0, 5);
    }

    [Fact]
    public void A_fixed_line_of_sight_is_no_route()
    {
        var random = new Random(10);
        MemorySamples Rician() => Of(new(25, 2, 2, 1), (_, _, _, _) => 3 + random.Gaussian());
        Assert.InRange(Enumerable.Range(0, 100).Count(_ => Rician().Links.SamplesAsOne != 1), 0, 6);
    }

    [Fact]
    public void A_long_route_has_the_correlation_time_of_its_power_whatever_the_threads()
    {
        // The power's correlation is ρ² a step, so (1 + ρ²)/(1 − ρ²) = 9.5 samples count as one. For its logarithm they are 7.
        double SamplesAsOne(int threads)
        {
            var (random, gain) = (new Random(6), Complex.Zero);
            Complex Next(int sample, int port, int user, int f) => gain = 0.9 * gain + random.Gaussian();
            return Of(new(200_000, 1, 1, 1), Next, new() { Threads = threads }).Links.SamplesAsOne;
        }

        Assert.InRange(SamplesAsOne(1), 6.5, 15);
        Assert.Equal(SamplesAsOne(1), SamplesAsOne(3));
    }

    [Fact]
    public void A_route_that_is_sampled_finely_is_worth_as_much_as_one_that_is_sampled_coarsely()
    {
        // Clarke's fading over 100 wavelengths.
        var random = new Random(9);
        var waves = Enumerable.Range(0, 32)
            .Select(_ => (Gain: random.Gaussian(), Cosine: Math.Cos(Math.PI * random.NextDouble()))).ToList();
        double Worth(int samples) => samples / Of(new(samples, 1, 1, 1), (i, _, _, _) => waves
            .Select(wave => wave.Gain * Complex.FromPolarCoordinates(1, 200 * Math.PI * wave.Cosine * i / samples))
            .Aggregate(Complex.Add)).Links.SamplesAsOne;
        Assert.InRange(Worth(1000), 20, 200);
        Assert.InRange(Worth(50_000) / Worth(1000), 0.9, 1.1);
    }

    [Fact]
    public void Shards_of_a_route_merge_into_the_intervals_of_one_run()
    {
        using var folder = new TempFolder();
        var scenario = On("link.modulation=qpsk stop.trials=700", Route(new Random(7), new(500, 2, 2, 1), 0.9));
        for (int number = 1; number <= 2; number++)
            RunFolder.Run(scenario, folder[$"{number}"], new RunOptions { Shard = new Shard(number, 2) }, default);
        Assert.Equal(scenario.Results().Rows.Numbers(), ShardMerger.Merge([folder["1"], folder["2"]], folder["out"]).Rows.Numbers());
        Assert.Contains("independent ones", File.ReadAllText(folder["out/run.json"]));
    }

    [Fact]
    public void The_SER_of_few_samples_that_are_used_many_times_is_covered()
    {
        var random = new Random(8);
        const string Keys = "channel.scaling=none link.snr_db=20 link.modulation=qpsk stop.trials=1500";
        var rows = Enumerable.Range(0, 150).Select(_ => On(Keys, Route(random, new(30, 1, 1, 1), 0)).Results().One("ser"));
        Assert.InRange(Covered(rows, RayleighSer(100)), 0.92, 1);
    }

    private static double RayleighSer(double snr)
    {
        double mu = Math.Sqrt(snr / (2 + snr));
        return 1 - mu - (1 - 4 / Math.PI * mu * Math.Atan(1 / mu)) / 4;
    }

    private static double Covered(IEnumerable<ResultRow> rows, double truth) =>
        rows.Average(row => row.Low <= truth && truth <= row.High ? 1.0 : 0);
}
