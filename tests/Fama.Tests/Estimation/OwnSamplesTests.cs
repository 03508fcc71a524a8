using System.Numerics;
using Fama.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Fama.Tests.Estimation;

public class OwnSamplesTests
{
    [Theory]
    [InlineData(Estimator.Sample)]
    [InlineData(Estimator.Residual)]
    public void The_estimate_is_the_leading_positive_part_of_the_covariance(Estimator estimator)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            // T falls below U, between U and N, and above N.
            var random = new Random(seed);
            var problem = Problem.Random(seed, maxPorts: 30, maxUsers: 12, maxSnrDb: 60);
            int ports = problem.Ports, symbols = random.Next(1, 45);
            var build = Matrix<Complex>.Build;
            Matrix<Complex> links = build.Dense(ports, problem.Users, (port, user) => problem.Gains[port, user, 0]);
            Matrix<Complex> h = links.SubMatrix(0, ports, 0, 1);
            Matrix<Complex> sent = build.Dense(
                problem.Users, symbols, (_, _) => Complex.FromPolarCoordinates(1, Math.PI / 2 * (random.Next(4) + 0.5)));
            Matrix<Complex> received = links * sent
                + build.Dense(ports, symbols, (_, _) => Problem.Gaussian(random) * Math.Sqrt(problem.NoisePower));
            Matrix<Complex> residual = received - h * sent.SubMatrix(0, 1, 0, symbols);
            Matrix<Complex> covariance = estimator == Estimator.Sample ? Outer(received) / symbols - Outer(h) : Outer(residual) / symbols;

            double size = Outer(links).FrobeniusNorm() + problem.NoisePower;
            Evd<Complex> pairs = ((covariance + covariance.ConjugateTranspose()) / (2 * size)).Evd(Symmetricity.Hermitian);
            Matrix<Complex> expected = Matrix<Complex>.Build.Dense(ports, ports);
            foreach (int j in Enumerable.Range(0, ports).OrderByDescending(j => pairs.EigenValues[j].Real).Take(problem.Users - 1))
                expected += Outer(pairs.EigenVectors.SubMatrix(0, ports, j, 1)) * Math.Max(pairs.EigenValues[j].Real * size - problem.NoisePower, 0);

            Channel known = estimator == Estimator.Sample
                ? Training.Sample(h.ToColumnMajorArray(), received.ToArray(), problem.Users, problem.Noise)
                : Training.Residual(h.ToColumnMajorArray(), received.ToArray(), sent.Row(0).ToArray(), problem.Users, problem.Noise);
            Matrix<Complex> estimate = Matrix<Complex>.Build.Dense(ports, known.Users, (port, user) => user == 0 ? 0 : known[port, user]);
            Assert.True((Outer(estimate) - expected).FrobeniusNorm() < 1e-10 * size, $"{problem}, {symbols} symbols");
            Assert.Equal(h[ports - 1, 0], known[ports - 1, 0]);
        }
    }

    [Fact]
    public void A_choice_scored_on_its_own_channel_gives_its_own_SINR()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var problem = Problem.Random(seed, maxSubcarriers: 5, maxSnrDb: 40);
            PortSelector selector = seed % 2 == 0 ? new IncrementalSelector(problem.Chains) : new CumaSelector(problem.Chains, maxPorts: 3);
            PortChoice choice = selector.Select(problem.Channel, problem.Noise);
            Assert.Equal(1, Training.AchievedSinr(choice, problem.Channel, problem.Noise) / choice.Sinr, 1e-7);
        }
    }

    [Fact]
    public void Weights_that_ignore_an_interferer_suffer_it()
    {
        // Matched filtering, w = h† = (1, −j): the signal is |2|², the interference |3 − j|², and the noise 2σ².
        PortChoice choice = new IncrementalSelector(2).Select(Channel.FromArray(new Complex[,] { { 1 }, { Complex.ImaginaryOne } }), Noise.FromPower(0.5));
        Channel actual = Channel.FromArray(new Complex[,] { { 1, 3 }, { Complex.ImaginaryOne, 1 } });
        Assert.Equal(4.0 / 11, Training.AchievedSinr(choice, actual, Noise.FromPower(0.5)), 1e-14);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        Noise noise = Noise.FromSnrDb(20);
        Complex[] h = [1, 2, 3];
        Channel channel = new IndependentFading(new FluidAntenna(9, 1)).Draw(3, seed: 1);
        Assert.Contains("(port, symbol)", Refusal(() => Training.Sample(h, new Complex[5, 3], 2, noise)));
        Assert.Contains("at least one symbol", Refusal(() => Training.Sample(h, new Complex[3, 0], 2, noise)));
        Assert.Contains("0 users", Refusal(() => Training.Sample(h, new Complex[3, 5], 0, noise)));
        Assert.Contains("3 pilots for 5", Refusal(() => Training.Residual(h, new Complex[3, 5], h, 2, noise)));
        Assert.Contains("symbol 1", Refusal(() => Training.Sample([1], new Complex[,] { { 1, double.NaN } }, 2, noise)));
        Assert.Contains("0 training symbols", Refusal(() => Training.Simulate(channel, Estimator.Sample, 0, noise, seed: 1)));
        Assert.Contains("has 1 ports", Refusal(() =>
            Training.AchievedSinr(new IncrementalSelector(2).Select(channel, noise), Channel.FromArray(new Complex[1, 1]), noise)));
    }

    private static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

    private static Matrix<Complex> Outer(Matrix<Complex> columns) => columns * columns.ConjugateTranspose();
}
