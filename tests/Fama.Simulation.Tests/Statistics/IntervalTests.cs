using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Fama.Simulation.Tests.Statistics;

public class IntervalTests
{
    // Limits from scipy.stats.beta.ppf.
    [Theory]
    [InlineData(0, 100, 0, 0.036216693)]
    [InlineData(5, 100, 0.016431879, 0.112834911)]
    [InlineData(20, 20, 0.831566529, 1)]
    [InlineData(1, 1, 0.025, 1)]
    [InlineData(300, 1000, 0.271721112, 0.329461679)]
    [InlineData(3, 1_000_000_000_000, 6.18672123e-13, 8.76727307e-12)]
    public void Blocks_get_the_Clopper_Pearson_interval(long failed, long blocks, double low, double high)
    {
        // The draws are put together from powers of two.
        ErrorTally tally = default;
        foreach ((int wrong, long count) in new[] { (1, failed), (0, blocks - failed) })
        {
            ErrorTally power = default;
            power.Add(wrong, 1);
            for (long rest = count; rest > 0; rest /= 2, power.Merge(power with { }))
                tally.Merge(rest % 2 == 1 ? power : default);
        }

        var rate = tally.Estimate(blocks);
        Assert.Equal(low, rate.Low, 1e-4 * low);
        Assert.Equal(high, rate.High, 1e-4 * high);
    }

    [Theory]
    [InlineData(1, 12.7062047)]
    [InlineData(9, 2.26215716)]
    [InlineData(30, 2.04227246)]
    [InlineData(1e9, 1.95996399)]
    public void Students_quantile_is_the_tabled_one(double degrees, double expected) => Assert.Equal(expected, Quantiles.Student(degrees), 1e-5);

    [Fact]
    public void Quantiles_and_means_are_those_of_the_values_in_any_split()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 5001).Select(_ => Normal.Sample(random, 20, 6))];
        SinrTally whole = new(), even = new(), odd = new();
        for (int i = 0; i < values.Length; i++)
        {
            whole.Add(values[i], 1e-9 * i);
            (i % 2 == 0 ? even : odd).Add(values[i], 1e-9 * i);
        }
        odd.Merge(even);

        Array.Sort(values);
        Assert.Equal(values.Average(), whole.MeanDb(5001).Value, 1e-12);
        Assert.Equal(2.5e-6, whole.Rate(5001).Value, 1e-15);
        Assert.Equal(values[2500], whole.QuantileDb(0.5, 5001).Value, 0.02);
        Assert.Equal(values[500], whole.QuantileDb(0.1, 5001).Value, 0.02);
        Assert.Equal((whole.MeanDb(5001), whole.Rate(5001), whole.QuantileDb(0.1, 5001)), (odd.MeanDb(5001), odd.Rate(5001), odd.QuantileDb(0.1, 5001)));
    }

    // QPSK on one Rayleigh port, whose errors come in bursts of every size. 0 stands for a fixed number of trials.
    [Theory]
    [InlineData(5, 200, 0, 0.93, 0.98)]
    [InlineData(20, 3000, 0, 0.93, 0.98)]
    [InlineData(30, 1000, 0, 0.94, 1)]
    [InlineData(40, 1000, 0, 0.94, 1)]
    [InlineData(10, 100_000, 0.1, 0.93, 0.98)]
    [InlineData(25, 100_000, 0.5, 0.93, 0.99)]
    public void Symbol_error_intervals_cover_the_truth(double snrDb, int trials, double precision, double least, double most)
    {
        double snr = Math.Pow(10, snrDb / 10), mu = Math.Sqrt(snr / (2 + snr));
        double truth = 1 - mu - (1 - 4 / Math.PI * mu * Math.Atan(1 / mu)) / 4;
        var random = new Random(7);
        var stop = new StopRule(trials, precision > 0 ? precision : null);
        double covered = Coverage(1000, () =>
        {
            ErrorTally tally = default;
            do
            {
                for (long look = stop.NextLook(tally.Draws); tally.Draws < look;)
                {
                    double sinr = -snr * Math.Log(1 - random.NextDouble()), axis = sinr > 60 ? 0 : SpecialFunctions.Erfc(Math.Sqrt(sinr / 2)) / 2;
                    tally.Add(Burst(random, axis * (2 - axis)), 256);
                }
            }
            while (tally.Draws < trials && tally.Estimate(tally.Draws).HalfWidth > precision * tally.Rate);
            return Holds(tally.Estimate(tally.Draws), truth);
        });
        Assert.InRange(covered, least, most);
    }

    // Most draws send a few things. One in ten sends many, and a share of them that is uniform up to `largest` goes wrong.
    [Theory]
    [InlineData(40, 1000, 0.6, 0.94, 1)]
    [InlineData(400, 1000, 0.6, 0.94, 0.995)]
    [InlineData(3000, 100, 0.6, 0.93, 0.98)]
    [InlineData(3000, 1000, 0.02, 0.93, 1)]
    public void Intervals_of_a_varying_denominator_cover_the_truth(int draws, int many, double largest, double least, double most)
    {
        double truth = (0.1 * many * largest / 2 + 0.9 * 1.5 * 0.05) / (0.1 * many + 0.9 * 1.5);
        var random = new Random(7);
        double covered = Coverage(1000, () =>
        {
            ErrorTally tally = default;
            for (int draw = 0; draw < draws; draw++)
            {
                (int sent, double rate) = random.Next(10) == 0 ? (many, largest * random.NextDouble()) : (random.Next(4), 0.05);
                tally.Add((int)(sent * rate + random.NextDouble()), sent);
            }

            return Holds(tally.Estimate(draws), truth);
        });
        Assert.InRange(covered, least, most);
    }

    [Fact]
    public void Draws_that_send_nothing_leave_the_Clopper_Pearson_interval_of_the_others()
    {
        ErrorTally tally = default;
        for (int draw = 0; draw < 400; draw++)
            tally.Add(draw % 80 == 3 ? 1 : 0, draw % 4 == 3 ? 1 : 0);
        Assert.Equal(0.016431879, tally.Estimate(400).Low, 1e-6);
        Assert.Equal(0.112834911, tally.Estimate(400).High, 1e-6);
    }

    // One user on one Rayleigh port: the SINR is exponential, so every metric has a closed form.
    [Theory]
    [InlineData("stop.trials=20", 0.91, 1)]
    [InlineData("stop.trials=300", 0.92, 0.98)]
    [InlineData("stop.precision=0.25", 0.92, 0.985)]
    public void Whole_runs_cover_the_closed_forms_over_many_seeds(string stop, double least, double most)
    {
        const double Snr = 10;
        double mu = Math.Sqrt(Snr / (2 + Snr));
        var truth = new Dictionary<string, double>
        {
            ["sinr_db_mean"] = 10 * Math.Log10(Snr) - 10 * Constants.EulerMascheroni / Math.Log(10),
            ["sinr_db_median"] = 10 * Math.Log10(Snr * Math.Log(2)),
            ["sinr_db_p10"] = 10 * Math.Log10(-Snr * Math.Log(0.9)),
            ["rate"] = Math.Exp(1 / Snr) * SpecialFunctions.ExponentialIntegral(1 / Snr, 1) / Math.Log(2),
            ["ser"] = 1 - mu - (1 - 4 / Math.PI * mu * Math.Atan(1 / mu)) / 4,
            ["outage"] = 1 - Math.Exp(-1 / Snr),
        };
        var results = Runs.With(
            "seed=1:800 channel.model=independent antenna.ports=1 link.users=1 receiver.rf_chains=1 "
            + $"link.snr_db=10 link.modulation=qpsk measure.outage_db=0 {stop}").Run();
        foreach (var (metric, value) in truth)
        {
            double covered = results.Rows.Where(row => row.Metric == metric).Average(row => row.Low <= value && value <= row.High ? 1.0 : 0);
            TestContext.Current.TestOutputHelper!.WriteLine($"{metric}: {covered}");
            Assert.True(covered >= least && covered <= most, $"{metric} is covered {covered:P1} of the time");
        }
    }

    [Fact]
    public void A_reused_sample_counts_once()
    {
        var file = new FileFacts(4, 2, 1, Samples: 50, "");
        Assert.Equal([20, 50, 50], new long[] { 20, 50, 5000 }.Select(file.Independent));
        Assert.Equal(45, file.Independent(75));
    }

    private static bool Holds(Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High;

    private static double Coverage(int runs, Func<bool> covers)
    {
        double covered = Enumerable.Range(0, runs).Count(_ => covers()) / (double)runs;
        TestContext.Current.TestOutputHelper!.WriteLine($"covered: {covered}");
        return covered;
    }

    // The errors among 256 symbols, by their geometric gaps.
    private static int Burst(Random random, double rate)
    {
        int errors = 0;
        for (double at = 0; rate > 1e-15 && (at += Math.Ceiling(Math.Log(1 - random.NextDouble()) / Math.Log(1 - rate))) <= 256;)
            errors++;
        return errors;
    }
}
