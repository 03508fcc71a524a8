using System.Numerics;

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
        double pivot = Cholesky.InOrder(covariance, 0, channel.Interferers(0));
        for (double noise = pivot / 2; noise > pivot * 1e-20; noise /= 16)
        {
            if (Cholesky.InOrder(covariance, noise, channel.Interferers(0)) > 0) return (channel, Noise.FromPower(noise));
        }

        throw new InputException("The covariance is not positive definite. It must hold the noise as well as the interference: add σ²I.");
    }

    private static void Check(ReadOnlySpan<Complex> wanted, Complex[,] covariance)
    {
        int ports = wanted.Length;
        if (ports is < 1 or > Limits.Ports || covariance.GetLength(0) != ports || covariance.GetLength(1) != ports)
            throw new InputException(
                $"The wanted channel has {ports} ports and the covariance is {covariance.GetLength(0)}x{covariance.GetLength(1)}. "
                + $"They must agree, with 1 to {Limits.Ports} ports.");
        for (int i = 0; i < ports; i++)
        {
            if (!Complex.IsFinite(wanted[i])) throw new InputException($"The wanted channel is NaN or infinite at port {i}.");
            for (int j = 0; j <= i; j++)
            {
                // The margin admits a matrix that was computed in single precision.
                double margin = 1e-5 * (covariance[i, i].Magnitude + covariance[j, j].Magnitude);
                double asymmetry = (covariance[i, j] - Complex.Conjugate(covariance[j, i])).Magnitude;
                if (!(asymmetry <= margin))
                {
                    throw new InputException(
                        $"The covariance must be finite and Hermitian, but entry ({i}, {j}) is not the conjugate of entry ({j}, {i}).");
                }
            }
        }
    }
}
