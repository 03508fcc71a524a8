using System.Numerics;
using Fama.Numerics;
using Fama.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Numerics;

public class HermitianEigenTests
{
    [Fact]
    public void It_finds_the_leading_pairs_of_matrices_with_known_spectra()
    {
        var (eigen, matrix, random) = (new HermitianEigen(), new ComplexMatrix(), new Random(1));
        for (int round = 0; round < 200; round++)
        {
            // Spread out, repeated, graded over many decades, or mostly zero; and every tenth already diagonal.
            int size = random.Next(1, 41), count = random.Next(1, size + 1);
            double scale = Math.Pow(10, random.Next(-60, 60));
            double[] values = [.. Enumerable.Range(0, size).Select(i => scale * (round % 4) switch
            {
                0 => random.NextDouble() - 0.5,
                1 => random.Next(-1, 2),
                2 => Math.Pow(10, -i),
                _ => i < 2 ? 1 : 0,
            })];
            Matrix<Complex> basis = round % 10 == 9
                ? Matrix<Complex>.Build.DenseIdentity(size)
                : Matrix<Complex>.Build.Dense(size, size, (_, _) => Problem.Gaussian(random)).QR().Q;
            Matrix<Complex> a = basis * Matrix<Complex>.Build.DenseDiagonal(size, size, i => values[i]) * basis.ConjugateTranspose();
            matrix.Resize(size, size);
            foreach ((int i, int j, Complex entry) in a.EnumerateIndexed())
            {
                ComplexRow row = matrix[i];
                row[j] = j <= i ? entry : double.NaN;
            }

            eigen.Solve(matrix.Rows, count);
            double[] expected = [.. values.OrderDescending()];
            Matrix<Complex> vectors = Matrix<Complex>.Build.Dense(size, count, (i, j) => eigen.Vectors[j][i]);
            for (int j = 0; j < count; j++)
            {
                Assert.Equal(expected[j] / scale, eigen.Values[j] / scale, 1e-13);
                Assert.Equal(0, (a * vectors.Column(j) - expected[j] * vectors.Column(j)).L2Norm() / scale, 1e-13);
            }

            Assert.Equal(0, (vectors.ConjugateTranspose() * vectors - Matrix<Complex>.Build.DenseIdentity(count)).FrobeniusNorm(), 1e-13);
        }

    }
}
