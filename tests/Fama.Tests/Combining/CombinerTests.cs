using Fama.Combining;
using Fama.Tests.Reference;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Fama.Tests.Combining;

public class CombinerTests
{
    [Fact]
    public void The_SINR_is_the_papers_direct_and_successive_expression()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Problem problem = Problem.Random(seed, maxSnrDb: 30);
            int[] ports = [.. Enumerable.Range(0, problem.Chains)];
            double sinr = problem.Channel.Sinr(ports, problem.Noise);
            Assert.Equal(1, sinr / PaperSinr.Direct(problem, ports), 1e-9);
            Assert.Equal(1, sinr / PaperSinr.Successive(problem, ports), 1e-5);
            Assert.Equal(1, sinr / PaperSinr.Stable(problem, ports), 1e-10);
        }
    }

    [Fact]
    public void The_SINR_keeps_its_digits_from_minus_100_to_200_dB()
    {
        for (int seed = 0; seed < 600; seed++)
        {
            int subcarriers = 1 + seed % 2 * 18, leastSnrDb = seed % 2 == 0 ? -100 : -30;
            Problem drawn = Problem.Random(seed, maxSubcarriers: subcarriers, maxChains: 19, minSnrDb: leastSnrDb, maxSnrDb: 200);
            Problem problem = drawn with { Objective = Objective.Rate };
            int[] ports = [.. Enumerable.Range(0, problem.Chains)];
            Assert.Equal(problem.ScoreDb(ports), 10 * Math.Log10(problem.Channel.Sinr(ports, problem.Noise)), 1e-6);
        }
    }

    [Fact]
    public void Weights_from_one_channel_are_scored_on_another()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Problem known = Problem.Random(seed, maxSubcarriers: 11, maxSnrDb: 40), actual = known with { Gains = (Complex[,,])known.Gains.Clone() };
            for (int f = 0; f < known.Subcarriers; f++)
            {
                for (int user = 1; user < known.Users; user++) actual.Gains[0, user, f] *= new Complex(0.5, 1);
            }

            int[] ports = [.. Enumerable.Range(0, known.Chains)];
            var frontEnd = new FrontEnd();
            frontEnd.SetPorts(ports);
            var combiner = new Combiner();
            Reception output = combiner.Combine(known.Channel, actual.Channel, frontEnd, known.NoisePower);
            for (int f = 0; f < known.Subcarriers; f++)
            {
                Matrix<Complex> h = PaperSinr.Wanted(known, ports, f), w = PaperSinr.Covariance(known, ports, f).Solve(h).ConjugateTranspose();
                double assumed = (w * h)[0, 0].Real;
                Matrix<Complex> leaks = w * PaperSinr.Interferers(actual, ports, f) / assumed;
                for (int chain = 0; chain < ports.Length; chain++)
                    Assert.Equal(0, (output.Weights[chain][f] - w[0, chain]).Magnitude / w.FrobeniusNorm(), 1e-8);
                for (int u = 0; u < known.Users - 1; u++) Assert.Equal(0, (output.ResidualInterference[u][f] - leaks[0, u]).Magnitude, 1e-7);
                Assert.Equal(1, output.AssumedSinr[f] / assumed, 1e-8);
                Assert.Equal(1, output.NoiseVariance[f] / (known.NoisePower * Math.Pow(w.FrobeniusNorm() / assumed, 2)), 1e-8);
                Assert.Equal(1, output.Sinr[f] * (w * PaperSinr.Covariance(actual, ports, f) * w.ConjugateTranspose())[0, 0].Real / (assumed * assumed), 1e-7);
            }

        }
    }

    // The chains are A·r for a matrix A of zeros and ones. They share ports, and often one repeats another.
    [Fact]
    public void MRC_weights_each_chain_by_its_wanted_gain()
    {
        var combiner = new Combiner(WeightRule.Mrc);
        for (int seed = 0; seed < 200; seed++)
        {
            Problem problem = Problem.Random(seed, maxPorts: 5, maxSubcarriers: 1 + seed % 2 * 10, maxSnrDb: 40);
            var (random, frontEnd) = (new Random(seed), new FrontEnd());
            int[] ports = [.. Enumerable.Range(0, problem.Ports)];
            for (int chain = 0; chain < 4; chain++) frontEnd.AddChain([.. ports.Where(_ => random.Next(2) == 0).DefaultIfEmpty(0)]);
            var sums = Matrix<Complex>.Build.Dense(4, problem.Ports, (chain, port) => frontEnd[chain].Contains(port) ? 1 : 0);

            Channel channel = problem.Channel;
            Reception output = combiner.Combine(channel, channel, frontEnd, problem.NoisePower);
            for (int f = 0; f < problem.Subcarriers; f++)
            {
                Matrix<Complex> h = PaperSinr.Wanted(problem, ports, f), w = (sums * h).ConjugateTranspose() * sums;
                double signal = Math.Pow((w * h)[0, 0].Magnitude, 2);
                double disturbance = (w * PaperSinr.Covariance(problem, ports, f) * w.ConjugateTranspose())[0, 0].Real;
                Assert.Equal(1, output.Sinr[f] / (signal / disturbance), 1e-8);
                Assert.Equal(1, output.NoiseVariance[f] * signal / (problem.NoisePower * Math.Pow(w.FrobeniusNorm(), 2)), 1e-8);
                Assert.Equal(0, (output.WantedGain[f] - 1).Magnitude, 1e-9);
            }
        }
    }

    [Fact]
    public void No_wanted_signal_gives_no_SINR()
    {
        Assert.Equal(0, Channel.FromArray(new Complex[,] { { 0, 1 }, { 0, 2 } }).Sinr([0, 1], Noise.FromSnrDb(20)));
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(3, 5)]
    [InlineData(8, 20)]
    public void With_every_independent_port_in_use_the_SINR_is_beta_prime(int ports, int users)
    {
        const int Trials = 4000;
        var model = new IndependentFading(new FluidAntenna(ports, 1));
        var selector = new IncrementalSelector(ports);
        double[] sinr = [.. Enumerable.Range(0, Trials).Select(trial => selector.Select(model.Draw(users, seed: 5, trial), Noise.FromSnrDb(120)).Sinr).Order()];

        // Kolmogorov–Smirnov at the 0.1% level.
        double distance = sinr.Select((mu, i) => Math.Abs(SpecialFunctions.BetaRegularized(ports, users - ports, mu / (1 + mu)) - (i + 0.5) / Trials)).Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Trials));
    }
}
