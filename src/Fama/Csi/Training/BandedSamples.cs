using System.Runtime.CompilerServices;

namespace Fama.Csi;

/// <summary>The N × T received samples, over √T, in bases that make them a band matrix Y.</summary>
/// <remarks>
/// Take bases of the ports and of the symbol times whose first p and q vectors span the signal. White noise looks the
/// same in any basis. Now choose the further vectors one by one, so as to fold the noise of row i beyond column i + q,
/// and that of column j below row j + p, into a single entry: the length of a Gaussian vector. All else in the band stays
/// Gaussian, and the further vectors are uniformly random and independent of Y.
/// </remarks>
internal sealed class BandedSamples
{
    private readonly ComplexMatrix band = new(), panel = new();
    private int p, q;

    /// <summary>Y·Y† is zero further than this from its diagonal.</summary>
    public int Reach => p + q;

    /// <summary>Draws the leading rows. The same stream gives the same rows, however many are asked for.</summary>
    /// <param name="random">A copy of the stream.</param>
    /// <param name="signal">The p × q corner of Y, without noise.</param>
    /// <param name="columns">q, from 1 to T.</param>
    /// <param name="training">The sizes and the noise.</param>
    /// <param name="rows">At most N, and at most T + p.</param>
    public void Draw(RandomStream random, ComplexRows signal, int columns, TrainingSetup training, int rows)
    {
        (p, q) = (signal.Count, columns);
        (int ports, int symbols, double power) = (training.Ports, training.Symbols, training.NoisePower / training.Symbols);

        band.Resize(rows, Math.Min(rows + q, symbols) + Simd.MaxCount);
        for (int i = 0; i < rows; i++)
        {
            int first = Math.Max(i - p, 0), length = Math.Min(i + q + 1, symbols) - first;
            ComplexRow row = band[i].Slice(first, length);
            band[i].Clear();
            random.FillGaussian(row, length, power);
            if (i >= p) row[0] = Math.Sqrt(power * Gamma(ref random, ports - i));
            if (i + q < symbols) row[length - 1] = Math.Sqrt(power * Gamma(ref random, symbols - q - i));
            for (int j = 0; i < p && j < q; j++) row[j] += signal[i][j];
        }
    }

    /// <summary>Writes the lower triangle of Y·Y† for the rows that were drawn.</summary>
    public void Covariance(ComplexMatrix target) => MatrixMath.BandGram(band.Rows, below: p, above: q, target, panel);

    /// <summary>The squared length of <paramref name="shape"/> CN(0, 1) numbers, by Marsaglia and Tsang's method.</summary>
    [MethodImpl(Simd.Hot)]
    internal static double Gamma(ref RandomStream random, int shape)
    {
        double d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = Math.Sqrt(-2 * Math.Log(random.NextDouble())) * double.CosPi(2 * random.NextDouble());
            double root = 1 + c * x, cube = root * root * root, u = random.NextDouble();
            if (root > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 + d * (1 - cube + Math.Log(cube)))) return d * cube;
        }
    }
}
