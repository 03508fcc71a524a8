using System.Numerics;
using Fama.Csi;
using Fama.Numerics;

namespace Fama.Tests.Estimation;

public class SignalCornerTests
{
    [Theory]
    [InlineData(1, 5, 1.0)]
    [InlineData(13, 70, 1.0)]
    [InlineData(13, 70, 1e-7)]
    [InlineData(6, 7, 0.0)]
    public void It_keeps_the_products_of_the_rows_and_a_small_gap_between_two(int p, int q, double gap)
    {
        var (signal, random) = (new ComplexMatrix(), new Random(1));
        signal.Resize(p, q);
        for (int i = 0; i < p; i++)
        {
            ComplexRow row = signal[i];
            row.Clear();
            for (int t = 0; t < q; t++)
            {
                var fresh = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                row[t] = i > 0 && i == p - 1 ? signal[0][t] + gap * fresh : fresh;
            }
        }

        ComplexRows corner = new SignalCorner().Compress(signal.Rows);

        Assert.Equal((p, p), (corner.Count, corner.Length));
        for (int i = 0; i < p * p; i++)
            Assert.InRange((Product(corner, i / p, i % p) - Product(signal.Rows, i / p, i % p)).Magnitude, 0, 1e-12);
        Assert.Equal(Gap(signal.Rows), Gap(corner), 1e-13);
    }

    private static Complex Product(ComplexRows rows, int i, int j) =>
        Enumerable.Range(0, rows.Length).Aggregate(Complex.Zero, (sum, t) => sum + rows[i][t] * Complex.Conjugate(rows[j][t]));

    // The distance from the first row to the last. A factor of S·S† alone would lose half its digits when it is small.
    private static double Gap(ComplexRows rows) =>
        Math.Sqrt(Enumerable.Range(0, rows.Length).Sum(t => (rows[0][t] - rows[rows.Count - 1][t]).Power()));
}
