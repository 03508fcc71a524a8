using System.Collections.Concurrent;
using MathNet.Numerics;

namespace Fama.Simulation.Statistics;

/// <summary>Quantiles of the distributions behind the intervals, for counts from 1 to 1e12.</summary>
internal static class Quantiles
{
    private const double Normal975 = 1.959963984540054;

    private static readonly ConcurrentDictionary<double, double> FewDegrees = [];

    // Most runs need only these two, and start sooner without loading MathNet.
    public static double Normal(double p) =>
        p == 1 - Estimate.Tail ? Normal975
        : p == Estimate.Tail ? -Normal975
        : -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * p);

    /// <summary>The 97.5% point of Student's t. MathNet's takes 15 µs for each row, and is 0.04% off at 1e12 degrees.</summary>
    public static double Student(double degrees)
    {
        if (degrees < 30)
        {
            // Every row of a sweep asks for the same few.
            return FewDegrees.GetOrAdd(degrees, static n => Math.Sqrt(n * (1 / Beta(2 * Estimate.Tail, n / 2, 0.5) - 1)));
        }

        // Abramowitz and Stegun 26.7.5.
        const double z = Normal975, s = z * z;
        const double g1 = (s + 1) / 4, g2 = ((5 * s + 16) * s + 3) / 96, g3 = (((3 * s + 19) * s + 17) * s - 15) / 384;
        return z + z * (g1 + (g2 + g3 / degrees) / degrees) / degrees;
    }

    public static double Beta(double p, double a, double b)
    {
        if (Math.Min(a, b) >= 200)
        {
            // Abramowitz and Stegun 26.5.22.
            double y = -Normal(p), lambda = (y * y - 3) / 6, ra = 1 / (2 * a - 1), rb = 1 / (2 * b - 1), h = 2 / (ra + rb);
            double w = y * Math.Sqrt(h + lambda) / h - (rb - ra) * (lambda + 5.0 / 6 - 2 / (3 * h));
            return a / (a + b * Math.Exp(2 * w));
        }
        if (a > b)
            return 1 - Beta(1 - p, b, a);

        // Far out the law is a gamma that scales with 1/b, and the incomplete beta function loses its digits.
        const double Far = 1e8;
        if (b > Far)
            return Beta(p, a, Far) * Far / b;

        double low = -100, high = 0;
        for (int i = 0; i < 40; i++)
        {
            double middle = (low + high) / 2;
            if (SpecialFunctions.BetaRegularized(a, b, Math.Exp(middle)) < p)
                low = middle;
            else
                high = middle;
        }
        return Math.Exp(high);
    }
}
