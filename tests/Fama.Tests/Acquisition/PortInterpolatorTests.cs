using System.Numerics;
using Fama.Tests.Reference;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Acquisition;

/// <summary>The pattern and the reconstruction against their definitions, with the whole matrix R.</summary>
public class PortInterpolatorTests
{
    public static TheoryData<int, int, int, SpatialPrior, double> Cases => new()
    {
        { 1, 1, 1, SpatialPrior.Isotropic, 0.1 },
        { 5, 1, 5, SpatialPrior.RichScattering, 1e-2 },
        { 1, 17, 6, SpatialPrior.Isotropic, 1e-6 },
        { 40, 1, 12, SpatialPrior.RichScattering, 1e-4 },
        { 13, 3, 11, SpatialPrior.RichScattering, 1 },
        { 30, 3, 32, SpatialPrior.Isotropic, 3e-5 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_observed_port_is_the_least_known_one(int n1, int n2, int count, SpatialPrior prior, double error)
    {
        var antenna = new FluidAntenna((n1, n2), (3, 1.6));
        Matrix<double> r = Correlation(antenna, prior);
        var expected = new List<int>();
        while (expected.Count < count)
        {
            double[] variances = Variances(r, expected, error / 4);
            int[] free = [.. Enumerable.Range(0, antenna.Ports).Except(expected)];
            expected.Add(free.First(port => variances[port] >= free.Max(other => variances[other]) - 1e-9));
        }

        Assert.Equal(expected.Order(), PortInterpolator.PortsToObserve(antenna, count, Noise.FromPower(error), prior, linkPower: 4));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_estimate_and_its_variance_are_the_formulas(int n1, int n2, int count, SpatialPrior prior, double error)
    {
        var (antenna, random) = (new FluidAntenna((n1, n2), (3, 1.6)), new Random(n1));
        int[] observed = [.. Enumerable.Range(0, antenna.Ports).OrderBy(_ => random.Next()).Take(count)];
        var y = Matrix<Complex>.Build.Dense(count, 29, (_, _) => Problem.Gaussian(random));
        Matrix<double> r = Correlation(antenna, prior);
        Matrix<Complex> expected = Weights(r, observed, error / 4).ToComplex() * y;

        var interpolator = new PortInterpolator(antenna, observed, Noise.FromPower(error), prior, linkPower: 4);
        var gains = Matrix<Complex>.Build.DenseOfArray(interpolator.Reconstruct(y.ToArray()));

        Assert.InRange((gains - expected).FrobeniusNorm(), 0, 1e-7 * expected.FrobeniusNorm());
        foreach ((int port, double variance) in Variances(r, observed, error / 4).Index())
            Assert.Equal(4 * variance, interpolator.ErrorVariances[port], 1e-8);
    }

    [Fact]
    public void Even_ports_reach_from_end_to_end() =>
        Assert.Equal([0, 33, 66, 99], PortInterpolator.EvenPorts(new FluidAntenna(100, 1), 4));

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        var (line, error) = (new FluidAntenna(10, 1), Noise.FromPower(0.1));
        static void Refuses(string cause, Action call) => Assert.Contains(cause, Assert.Throws<InputException>(call).Message);

        Refuses("is for a line", () => PortInterpolator.EvenPorts(new FluidAntenna((4, 2), (1, 1)), 3));
        Refuses("Observe 1 to 10", () => PortInterpolator.PortsToObserve(line, 11, error));
        Refuses("count from 0 to 9", () => _ = new PortInterpolator(line, [1, 10], error));
        Refuses("observed twice", () => _ = new PortInterpolator(line, [1, 1], error));
        Refuses("not in dB", () => _ = new PortInterpolator(line, [1], error, linkPower: -3));
        Refuses("3 rows of measurements for 2", () => new PortInterpolator(line, [1, 5], error).Reconstruct(new Complex[3, 2]));
        Refuses("NaN", () => new PortInterpolator(line, [1], error).Reconstruct(new Complex[,] { { double.NaN } }));
    }

    private static Matrix<double> Correlation(FluidAntenna antenna, SpatialPrior prior) =>
        Matrix<double>.Build.Dense(antenna.Ports, antenna.Ports, (i, j) =>
        {
            double d = double.Hypot(antenna.Position(i).X - antenna.Position(j).X, antenna.Position(i).Y - antenna.Position(j).Y);
            return prior == SpatialPrior.Isotropic ? Trig.Sinc(2 * d) : SpecialFunctions.BesselJ(0, 2 * Math.PI * d);
        });

    // R_{:,O}·(R_OO + εI)⁻¹.
    private static Matrix<double> Weights(Matrix<double> r, IReadOnlyList<int> observed, double error) =>
        Matrix<double>.Build.Dense(observed.Count, observed.Count, (i, j) => r[observed[i], observed[j]] + (i == j ? error : 0))
            .Solve(Matrix<double>.Build.DenseOfRowVectors(observed.Select(r.Row))).Transpose();

    private static double[] Variances(Matrix<double> r, IReadOnlyList<int> observed, double error)
    {
        Matrix<double>? w = observed.Count == 0 ? null : Weights(r, observed, error);
        return [.. Enumerable.Range(0, r.RowCount).Select(k => 1 - observed.Select((port, m) => w![k, m] * r[port, k]).Sum())];
    }
}
