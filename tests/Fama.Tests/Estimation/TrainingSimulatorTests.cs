using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.Csi;
using Fama.Numerics;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Estimation;

public class TrainingSimulatorTests
{
    // Mean SINR in dB of IPS with 10 users at 35 dB, from literal N × T samples in a program that shares no code with Fama.
    [Theory]
    [InlineData(5, 4, Estimator.Sample, 20, 1.423, 0.037)]
    [InlineData(5, 4, Estimator.Sample, 200, 4.032, 0.040)]
    [InlineData(5, 4, Estimator.Sample, 2000, 4.477, 0.043)]
    [InlineData(5, 4, Estimator.Residual, 20, 3.268, 0.046)]
    [InlineData(5, 4, Estimator.Residual, 200, 4.413, 0.043)]
    [InlineData(5, 4, Estimator.Residual, 2000, 4.580, 0.043)]
    [InlineData(150, 8, Estimator.Sample, 50, 7.727, 0.127)]
    [InlineData(150, 8, Estimator.Sample, 200, 13.214, 0.131)]
    [InlineData(150, 8, Estimator.Sample, 1000, 18.961, 0.154)]
    [InlineData(150, 8, Estimator.Residual, 50, 25.674, 0.410)]
    [InlineData(150, 8, Estimator.Residual, 200, 25.786, 0.383)]
    [InlineData(150, 8, Estimator.Residual, 1000, 26.802, 0.401)]
    public void The_presets_reach_the_reference_SINR(int rows, int chains, Estimator estimator, int symbols, double meanDb, double error)
    {
        double noise = Noise.FromSnrDb(35).Power;
        ChannelSampler sampler = new FiniteScattering(new FluidAntenna((rows, 3), (3, 1.6)), 0, 50).CreateSampler();
        var (simulator, search, frontEnd, combiner) = (new TrainingSimulator(), new IncrementalSelector(chains).CreateSearch(), new FrontEnd(), new Combiner());
        double[] powers = [.. Enumerable.Repeat(1.0, 10)];
        Sample.Of(Enumerable.Range(0, rows == 5 ? 2000 : 300).Select(trial =>
        {
            Channel actual = sampler.Draw(1, trial, powers), known = simulator.Estimate(actual, estimator, symbols, noise, new(1, trial));
            search.Run(new SearchProblem(known, noise, 1, trial), frontEnd);
            return 10 * Math.Log10(combiner.Combine(known, actual, frontEnd, noise).EffectiveSinr);
        })).AssertAgrees(new Sample(meanDb, error));
    }

    // The small antennas leave some of G's directions below the noise, where G̃ is mostly noise itself.
    [Theory]
    [InlineData(Estimator.Sample, 40, 4.0, 4, 100, 20, 0)]
    [InlineData(Estimator.Residual, 40, 4.0, 4, 100, 0, 0)]
    [InlineData(Estimator.Residual, 64, 0.1, 4, 90, 5, 0)]
    [InlineData(Estimator.Sample, 30, 0.3, 7, 12, 10, 0)]
    [InlineData(Estimator.Sample, 12, 2.0, 7, 3, 10, 0)]
    [InlineData(Estimator.Residual, 3, 1.0, 7, 40, -5, 0)]
    [InlineData(Estimator.Sample, 24, 2.0, 3, 70, 15, 1000)]
    [InlineData(Estimator.Residual, 24, 2.0, 3, 7, 5, 1000)]
    public void The_shortcut_has_the_distribution_of_literal_samples(
        Estimator estimator, int ports, double size, int users, int symbols, double snrDb, double delaySpreadNs)
    {
        var antenna = new FluidAntenna(ports, size);
        ChannelModel model = delaySpreadNs > 0
            ? new TappedDelayLine(antenna, new OfdmCarrier(1, 30), DelayProfile.A, delaySpreadNs)
            : new RichScattering(antenna);
        Channel actual = model.Draw(users, seed: 5);
        double noise = Noise.FromSnrDb(snrDb).Power;
        double[][] Draw(TrainingPath path, int seed)
        {
            var simulator = new TrainingSimulator(path);
            Channel Estimate(int trial) => simulator.Estimate(actual, estimator, symbols, noise, new(seed, trial));
            return [.. Enumerable.Range(0, 1000).Select(trial => Statistics(Estimate(trial), actual, noise))];
        }

        double[][] literal = Draw(TrainingPath.Literal, 1), shortcut = Draw(TrainingPath.Shortcut, 2);
        for (int k = 0; k < literal[0].Length; k++)
        {
            double median = literal.Concat(shortcut).Select(row => row[k]).Order().ElementAt(literal.Length);
            Sample.Of(shortcut.Select(row => row[k])).AssertAgrees(Sample.Of(literal.Select(row => row[k])), $"Statistic {k}");
            Sample.Of(shortcut.Select(row => Math.Abs(row[k] - median)))
                .AssertAgrees(Sample.Of(literal.Select(row => Math.Abs(row[k] - median))), $"The spread of statistic {k}");
        }
    }

    [Theory]
    [InlineData(Estimator.Sample, 35, 0.5)]
    [InlineData(Estimator.Residual, 35, 0.01)]
    [InlineData(Estimator.Residual, 200, 0.01)]
    public void Very_long_training_finds_the_true_covariance(Estimator estimator, double snrDb, double toleranceDb)
    {
        Noise noise = Noise.FromSnrDb(snrDb);
        Channel actual = new FiniteScattering(new FluidAntenna((40, 3), (3, 1.6)), 0, 50).Draw(4, seed: 1);
        Channel known = Training.Simulate(actual, estimator, 10_000_000, noise, seed: 1);
        PortChoice choice = new IncrementalSelector(6).Select(known, noise);
        Assert.Equal(0, 10 * Math.Log10(Training.AchievedSinr(choice, actual, noise) / actual.Sinr([.. choice.Ports], noise)), toleranceDb);
    }

    [Theory]
    [InlineData(Estimator.Sample)]
    [InlineData(Estimator.Residual)]
    public void A_models_PRB_estimates_the_mean_covariance_of_its_subcarriers_and_an_arrays_subcarrier_its_own(Estimator estimator)
    {
        // With no more ports than interferers, no eigenpair is cut.
        var model = new ClusteredDelayLine(new FluidAntenna(3, 1), new OfdmCarrier(3, 30), DelayProfile.B, 1000);
        Channel tapped = model.Draw(5, seed: 2);
        var gains = new Complex[3, 5, 29];
        foreach (int i in Enumerable.Range(0, gains.Length)) gains[i % 3, i / 3 % 5, i / 15] = tapped[i % 3, i / 3 % 5, i / 15];
        foreach (Channel actual in new[] { tapped, Channel.FromWidebandArray(gains) })
        {
            Channel known = Training.Simulate(actual, estimator, 2_000_000, Noise.FromSnrDb(10), seed: 1);
            int width = actual == tapped ? 12 : 1;
            for (int f = 0; f < actual.Subcarriers; f++)
            {
                Complex Covariance(Channel channel, int k) => Enumerable.Range(1, channel.Users - 1)
                    .Aggregate(Complex.Zero, (sum, u) => sum + channel[0, u, k] * Complex.Conjugate(channel[2, u, k]));
                Complex[] own = [.. Enumerable.Range(0, actual.Subcarriers).Where(k => k / width == f / width).Select(k => Covariance(actual, k))];
                Assert.Equal(0, (Covariance(known, f) - own.Aggregate(Complex.Add) / own.Length).Magnitude, 0.02);
                Assert.Equal(0, (known[1, 0, f] - actual[1, 0, f]).Magnitude, 1e-13);
            }
        }
    }

    [Fact]
    public void Any_shape_power_and_SNR_gives_weights_no_better_than_perfect_ones_whatever_the_worker_did_before()
    {
        var (simulator, frontEnd, combiner) = (new TrainingSimulator(), new FrontEnd(), new Combiner());
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var problem = Problem.Random(seed, maxPorts: 40, maxSubcarriers: seed % 3 == 0 ? 30 : 1, minSnrDb: -100, maxSnrDb: 250);
            for (int i = 0; seed % 5 == 0 && i < problem.Ports * problem.Subcarriers; i++)
                problem.Gains[i % problem.Ports, problem.Users - 1, i / problem.Ports] = 0;
            (Estimator estimator, int symbols) = ((Estimator)random.Next(2), (int)Math.Pow(3000, random.NextDouble()));
            Channel actual = problem.Channel, known = simulator.Estimate(actual, estimator, symbols, problem.NoisePower, new(1, seed));
            PortChoice choice = new IncrementalSelector(problem.Chains).Select(known, problem.Noise);
            frontEnd.SetPorts([.. choice.Ports]);
            double achieved = combiner.Combine(known, actual, frontEnd, problem.NoisePower).EffectiveSinr;
            Assert.InRange(achieved, 0, actual.Sinr([.. choice.Ports], problem.Noise) * 1.01);

            Channel fresh = Training.Simulate(actual, estimator, symbols, problem.Noise, 1, seed);
            Assert.Equal(fresh.Sinr([.. choice.Ports], problem.Noise), choice.Sinr);
            if (problem.NoisePower > 1e-8 * actual.MeanPower()) Assert.Equal(achieved, Training.AchievedSinr(choice, actual, problem.Noise), 1e-6 * achieved);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    [InlineData(2049)]
    public void The_pilots_factor_is_that_of_unit_power_symbols_that_are_independent(int symbols)
    {
        // S·S† has T on its diagonal, and beside it sums of T fourth roots of unity.
        var pilots = new Pilots();
        Complex[] sums = [.. Enumerable.Range(0, 2000).Select(trial =>
        {
            var random = new RandomStream(1, trial, 0, Purpose.Training);
            ComplexRows factor = pilots.DrawFactor(ref random, users: 2, symbols, scale: 1);
            Complex Entry(int a, int b) => Enumerable.Range(0, factor.Count)
                .Aggregate(Complex.Zero, (sum, j) => sum + factor[j][a] * Complex.Conjugate(factor[j][b]));
            Assert.Equal(symbols, Entry(1, 1).Real, 1e-9);
            Assert.Equal(0, Math.IEEERemainder(Entry(0, 1).Real + Entry(0, 1).Imaginary + symbols, 2), 1e-9);
            return Entry(0, 1);
        })];
        Sample.Of(sums.Select(sum => sum.Real + sum.Imaginary)).AssertAgrees(new Sample(0, 0));
        Sample.Of(sums.Select(sum => sum.Real * sum.Real)).AssertAgrees(new Sample(symbols / 2.0, 0));
        Sample.Of(sums.Select(sum => sum.Imaginary * sum.Imaginary)).AssertAgrees(new Sample(symbols / 2.0, 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(8000)]
    public void A_folded_length_has_the_gamma_distribution(int shape)
    {
        var random = new RandomStream(1, 0, 0, Purpose.Training);
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => BandedSamples.Gamma(ref random, shape))];
        Sample.Of(draws).AssertAgrees(new Sample(shape, 0));
        Sample.Of(draws.Select(x => (x - shape) * (x - shape))).AssertAgrees(new Sample(shape, 0));
    }

    [Fact]
    public void A_wideband_estimate_can_be_cancelled()
    {
        Channel actual = new TappedDelayLine(new FluidAntenna(4, 1), new OfdmCarrier(2, 15), DelayProfile.A, 30).Draw(users: 3, seed: 1);
        Assert.Throws<OperationCanceledException>(() =>
            new TrainingSimulator().Estimate(actual, Estimator.Residual, 10, 1e-3, new(1, 0), new CancellationToken(true)));
    }

    // What does not depend on the columns' phases: each eigenvalue, each column's overlap with a true interferer,
    // the power at a port, and the SINR that the estimate promises.
    private static double[] Statistics(Channel known, Channel actual, double noise)
    {
        List<double> values = [Math.Log(known.Sinr([0, 1, known.Ports - 1], Noise.FromPower(noise))), 0];
        for (int user = 1; user < known.Users; user++)
        {
            ComplexRow column = known.Dense.Link(0, user);
            values.Add(Math.Sqrt(RowMath.SquaredNorm(column, known.Ports)));
            values.Add(RowMath.Dot(column, actual.Dense.Link(0, 1), known.Ports).Magnitude);
            values.Add(column[known.Ports / 2].Magnitude);
            values[1] += (column[0] * Complex.Conjugate(column[1])).Imaginary;
        }

        return [.. values];
    }
}
