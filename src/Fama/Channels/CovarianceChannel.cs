using System.Numerics;
using Fama.Numerics;

namespace Fama.Channels;

/// <summary>Turns a covariance into interferers and noise that have it, Φ = σ²I + GG†, so that every method can take one.</summary>
internal static class CovarianceChannel
{
    public static (Channel Channel, Noise Noise) Factor(ReadOnlySpan<Complex> wanted, Complex[,] covariance)
    {
        int ports = wanted.Length;
        Check(wanted, covariance);
        var channel = new DenseChannel();
        channel.Resize(ports, ports + 1, subcarriers: 1);
        ComplexRow h = channel.Wanted(0);
        for (int port = 0; port < ports; port++) h[port] = wanted[port];

        // Any σ² below the smallest eigenvalue will do. The smallest pivot is an upper bound on that.
        double pivot = Cholesky(covariance, 0, channel.Interferers(0));
        for (double noise = pivot / 2; noise > pivot * 1e-20; noise /= 16)
        {
            if (Cholesky(covariance, noise, channel.Interferers(0)) > 0) return (channel, Noise.FromPower(noise));
        }

        throw new InputException("The covariance is not positive definite. It must hold the noise as well as the interference: add σ²I.");
    }

    private static void Check(ReadOnlySpan<Complex> wanted, Complex[,] covariance)
    {
        int ports = wanted.Length;
        if (ports is < 1 or > Limits.Ports || covariance.GetLength(0) != ports || covariance.GetLength(1) != ports)
            throw new InputException($"The wanted channel has {ports} ports and the covariance is {covariance.GetLength(0)}x{covariance.GetLength(1)}. They must agree, with 1 to {Limits.Ports} ports.");
        for (int i = 0; i < ports; i++)
        {
            if (!Complex.IsFinite(wanted[i])) throw new InputException($"The wanted channel is NaN or infinite at port {i}.");
            for (int j = 0; j <= i; j++)
            {
                // The margin admits a matrix that was computed in single precision.
                if (!((covariance[i, j] - Complex.Conjugate(covariance[j, i])).Magnitude <= 1e-5 * (covariance[i, i].Magnitude + covariance[j, j].Magnitude)))
                    throw new InputException($"The covariance must be finite and Hermitian, but entry ({i}, {j}) is not the conjugate of entry ({j}, {i}).");
            }
        }
    }

    // Writes the columns of the factor of Φ − shift·I. Returns the smallest pivot, or 0 where there is no factor.
    private static double Cholesky(Complex[,] covariance, double shift, ComplexRows columns)
    {
        int ports = columns.Count;
        var factors = new ComplexMatrix();
        factors.Resize(1, ports);
        double smallest = double.MaxValue;
        for (int j = 0; j < ports; j++)
        {
            ComplexRow column = columns[j];
            for (int i = 0; i < ports; i++) column[i] = covariance[i, j];
            column[j] -= shift;
            RowMath.ConjugateColumn(columns.Slice(0, j), j, -1, factors[0]);
            RowMath.AddProducts(column, columns.Slice(0, j), factors[0], ports);
            double pivot = column[j].Real;
            if (!(pivot > 0)) return 0;
            smallest = Math.Min(smallest, pivot);
            for (int i = 0; i < j; i++) column[i] = 0;
            column[j] = pivot;
            RowMath.Scale(column, 1 / Math.Sqrt(pivot), ports);
        }

        GC.KeepAlive(factors);
        return smallest;
    }
}
