using System.Numerics;
using Fama.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Selection;

public class CumaSelectorTests
{
    [Fact]
    public void Uncut_chains_are_the_stronger_side_of_the_real_then_the_imaginary_part()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Problem problem = Problem.Random(seed, maxSubcarriers: 4);
            PortChoice choice = new CumaSelector(problem.Chains, rho: 0.3, maxPorts: 100).Select(problem.Channel, problem.Noise);
            int[] all = [.. Enumerable.Range(0, problem.Ports)];
            for (int chain = 0; chain < problem.Chains; chain++)
            {
                double Part(Complex z) => chain % 2 == 0 ? z.Real : z.Imaginary;
                double[] x = [.. all.Select(k => Enumerable.Range(0, problem.Subcarriers).Average(f => Part(problem.Gains[k, 0, f])))];
                int[][] sides = [[.. all.Where(k => x[k] >= 0.3 * x.Max())], [.. all.Where(k => x[k] <= 0.3 * x.Min())]];
                Assert.Equal(sides.MaxBy(side => Math.Abs(side.Sum(k => x[k]))), choice.Chains[chain]);
            }
        }
    }

    [Fact]
    public void Chains_share_the_noise_of_shared_ports_and_a_repeated_chain_adds_nothing()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Problem problem = Problem.Random(seed, maxSnrDb: 40);
            PortChoice choice = new CumaSelector(problem.Chains, maxPorts: 1 + seed % 4) { Seed = seed }.Select(problem.Channel, problem.Noise);
            int[] all = [.. Enumerable.Range(0, problem.Ports)];
            var sums = Matrix<Complex>.Build.Dense(problem.Chains, problem.Ports, (chain, port) => choice.Chains[chain].Contains(port) ? 1 : 0);

            // The chains carry exactly what an orthonormal basis of their span carries.
            var svd = sums.Svd();
            Matrix<Complex> basis = svd.VT.SubMatrix(0, svd.S.Count(value => value.Magnitude > 1e-9), 0, problem.Ports);
            Matrix<Complex> h = PaperSinr.Wanted(problem, all), phi = PaperSinr.Covariance(problem, all);
            double best = ((basis * h).ConjugateTranspose() * (basis * phi * basis.ConjugateTranspose()).Solve(basis * h))[0, 0].Real;
            Assert.Equal(1, choice.Sinr / best, 1e-8);

            Matrix<Complex> w = Matrix<Complex>.Build.DenseOfRowArrays([.. choice.Weights()]) * sums;
            Assert.Equal(1, Math.Pow((w * h)[0, 0].Magnitude, 2) / (w * phi * w.ConjugateTranspose())[0, 0].Real / best, 1e-8);
        }
    }

    [Fact]
    public void The_cut_takes_every_qualifying_port_equally_often_and_each_chain_draws_afresh()
    {
        Channel flat = new Awgn(new FluidAntenna(10, 1)).Draw(1, seed: 1);
        int[] taken = new int[10];
        int repeats = 0;
        for (int seed = 0; seed < 2000; seed++)
        {
            PortChoice choice = new CumaSelector(3, maxPorts: 3) { Seed = seed }.Select(flat, Noise.FromSnrDb(0));
            foreach (int port in choice.Chains[2]) taken[port]++;
            repeats += choice.Chains[0].SequenceEqual(choice.Chains[2]) ? 1 : 0;
        }

        Assert.All(taken, count => Assert.InRange(count, 600 - 82, 600 + 82));
        Assert.InRange(repeats, 3, 35);
    }
}
