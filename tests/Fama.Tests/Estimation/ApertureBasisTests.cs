using System.Numerics;
using Fama.Csi;
using Fama.FastPaths;
using Fama.Numerics;

namespace Fama.Tests.Estimation;

public class ApertureBasisTests
{
    [Theory]
    [InlineData(150, 3, 3.0, 1.6)]
    [InlineData(2, 61, 1.0, 0.5)]
    [InlineData(401, 1, 40.0, 0.0)]
    [InlineData(40, 1, 0.0, 0.0)]
    public void It_holds_any_plane_wave_and_keeps_its_length(int n1, int n2, double w1, double w2)
    {
        var antenna = new FluidAntenna((n1, n2), (w1, w2));
        ApertureBasis basis = ApertureBasis.Of(antenna)!;
        Assert.InRange(basis.Length, 1, antenna.Ports / 2);
        var (waves, coordinates, random) = (new ComplexMatrix(), new ComplexMatrix(), new Random(1));
        waves.Resize(2, antenna.Ports);
        coordinates.Resize(1, basis.Length);
        ComplexRow wave = waves[0];
        for (int direction = 0; direction < 100; direction++)
        {
            (double sin, double cos) = Math.SinCos(direction < 4 ? direction * Math.PI / 2 : 7 * random.NextDouble());
            for (int k = 0; k < antenna.Ports; k++)
                wave[k] = Complex.FromPolarCoordinates(1, 2 * Math.PI * (antenna.Position(k).X * cos + antenna.Position(k).Y * sin));
            basis.ToCoordinates(wave.AsRows(), coordinates.Rows);
            basis.ToPorts(coordinates.Rows, waves.Rows.Slice(1, 1));
            Assert.Equal(1, RowMath.SquaredNorm(coordinates[0], basis.Length) / antenna.Ports, 1e-12);
            RowMath.AddProduct(waves[1], wave, -1, antenna.Ports);
            Assert.InRange(Math.Sqrt(RowMath.SquaredNorm(waves[1], antenna.Ports) / antenna.Ports), 0, 5 * ApertureBasis.Tolerance);
        }
    }

    [Theory]
    [InlineData(Estimator.Residual, 6, 35)]
    [InlineData(Estimator.Sample, 4, 10)]
    [InlineData(Estimator.Residual, 3, -100)]
    public void Training_in_its_coordinates_gives_the_estimate_of_training_on_the_ports(Estimator estimator, int users, double snrDb)
    {
        var model = new ClusteredDelayLine(new FluidAntenna((75, 2), (2, 1)), new OfdmCarrier(3, 15), DelayProfile.C, 100);
        (Channel actual, double noise) = (model.Draw(users, seed: 1), Noise.FromSnrDb(snrDb).Power);
        Channel quick = new TrainingSimulator().Estimate(actual, estimator, 156, noise, new(1, 0));
        Channel plain = new TrainingSimulator(usesBasis: false).Estimate(actual, estimator, 156, noise, new(1, 0));
        for (int i = 0; i < 3 * actual.Ports; i++)
        {
            (int subcarrier, int port) = (i % 3 * 12, i / 3);
            Assert.InRange((Covariance(quick, port, subcarrier) - Covariance(plain, port, subcarrier)).Magnitude, 0, 1e-9 * (1 + noise));
            Assert.InRange((quick.Dense.Wanted(i % 3)[port] - actual[port, 0, subcarrier + 6]).Magnitude, 0, 1e-11);
        }
    }

    // An entry of the first column of G̃·G̃†, which does not depend on the phases of G̃'s columns.
    private static Complex Covariance(Channel known, int port, int f) =>
        Enumerable.Range(1, known.Users - 1)
            .Aggregate(Complex.Zero, (sum, u) => sum + known[port, u, f] * Complex.Conjugate(known[0, u, f]));
}
