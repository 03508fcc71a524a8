using System.Numerics;
using Fama.Numerics;
using Fama.Tests.Reference;

namespace Fama.Tests.Numerics;

public unsafe class VectorKernelTests
{
    [Fact]
    public void Elementary_functions_are_right_at_every_width()
    {
        AssertElementary<Scalar<double>>();
        AssertElementary<Vec128<double>>();
        AssertElementary<Vec256<double>>();
        AssertElementary<Vec512<double>>();
    }

    [Fact]
    public void Row_operations_match_complex_arithmetic_at_lengths_that_no_width_divides()
    {
        var (matrix, factors, random) = (new ComplexMatrix(), new ComplexMatrix(), new Random(1));
        for (int length = 1; length < 140; length += 3)
        {
            int rows = length % 11;
            matrix.Resize(rows + 2, length);
            factors.Resize(1, rows + 1);
            for (int r = 0; r <= rows; r++)
            {
                ComplexRow row = matrix[r], factor = factors[0];
                factor[r] = Problem.Gaussian(random);
                for (int k = 0; k < length; k++) row[k] = Problem.Gaussian(random);
            }

            IEnumerable<int> columns = Enumerable.Range(0, length), summed = Enumerable.Range(0, rows);
            Complex[] expected = [.. columns.Select(k => summed.Aggregate(matrix[rows][k], (sum, r) => sum + factors[0][r] * matrix[r][k]))];
            RowMath.AddProducts(matrix[rows], matrix.Rows.Slice(0, rows), factors[0], length);
            matrix[rows + 1].Clear(length);
            RowMath.AddPowers(matrix[rows + 1].Re, matrix.Rows.Slice(0, rows), length);
            Assert.All(columns, k => Assert.Equal(0, (matrix[rows][k] - expected[k]).Magnitude, 1e-12));
            Assert.All(columns, k => Assert.Equal(summed.Sum(r => Math.Pow(matrix[r][k].Magnitude, 2)), matrix[rows + 1][k].Real, 1e-12));
            Complex dot = columns.Aggregate(Complex.Zero, (sum, k) => sum + Complex.Conjugate(matrix[0][k]) * expected[k]);
            Assert.Equal(0, (RowMath.Dot(matrix[0], matrix[rows], length) - dot).Magnitude, 1e-11);
        }
    }

    [Fact]
    public void Interleaving_gives_the_first_entries_and_writes_no_further()
    {
        var matrix = new ComplexMatrix();
        matrix.Resize(1, 40);
        ComplexRow row = matrix[0];
        for (int k = 0; k < row.Length; k++) row[k] = new Complex(k + 1, -k - 0.5);
        for (int length = 0; length <= row.Length; length++)
        {
            var pairs = new Complex[41];
            row.Interleave(pairs.AsSpan(0, length));
            Assert.Equal(Enumerable.Range(0, 41).Select(k => k < length ? new Complex(k + 1, -k - 0.5) : 0), pairs);
        }
    }

    private static void AssertElementary<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        for (double start = -20; start < 20; start += 0.0371)
        {
            TVec turns = TVec.MulAdd(TVec.Lanes, TVec.All(0.125), TVec.All(start)), small = TVec.All(Math.Pow(10, start - 20));
            VecMath.CosSin(turns, out TVec cos, out TVec sin);
            for (int lane = 0; lane < TVec.Count; lane++)
            {
                Assert.Equal(double.CosPi(2 * ((double*)&turns)[lane]), ((double*)&cos)[lane], 3e-15);
                Assert.Equal(double.SinPi(2 * ((double*)&turns)[lane]), ((double*)&sin)[lane], 3e-15);
            }

            double x = Math.Pow(10, start - 20);
            Assert.Equal(1, VecMath.Largest(VecMath.Log1P(small)) / (x < 1e-4 ? x - x * x / 2 + x * x * x / 3 : Math.Log(1 + x)), 1e-11);
        }
    }
}
