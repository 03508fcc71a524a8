using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Cholesky factors of Hermitian matrices, A = Σ column·column†. Each column of a factor is held as a row.</summary>
internal static class Cholesky
{
    /// <summary>Factors a positive semidefinite matrix down to its numerical rank, taking the largest pivot first.</summary>
    /// <param name="lower">The lower triangle of A. It is overwritten by Aᵀ.</param>
    /// <param name="columns">Takes the factor, and scratch in two last rows.</param>
    /// <param name="tolerance">Pivots below this share of the largest count as zero.</param>
    [MethodImpl(Simd.Hot)]
    public static ComplexRows Pivoted(ComplexRows lower, ComplexMatrix columns, double tolerance)
    {
        int size = lower.Count, rank = 0;
        columns.Resize(size + 2, size);
        Row<double> diagonal = columns[size + 1].Re;
        double variance = 0;
        for (int i = 0; i < size; i++)
        {
            // Each row becomes that column of A.
            ComplexRow row = lower[i];
            for (int j = 0; j < i; j++)
            {
                ComplexRow above = lower[j];
                (above[i], row[j]) = (row[j], Complex.Conjugate(row[j]));
            }

            variance = double.MaxNative(diagonal[i] = row.Re[i], variance);
        }

        for (double floor = tolerance * variance; rank < size && variance > floor; rank++)
        {
            int pivot = diagonal.Span.IndexOf(variance);
            ComplexRow column = columns[rank];
            lower[pivot].CopyTo(column, size);
            RowMath.AddOuterColumn(column, columns.Rows.Slice(0, rank), pivot, -1, columns[size]);
            variance = Simd.Run(new Explaining(column, diagonal, pivot)).Largest;
        }

        return columns.Rows.Slice(0, rank);
    }

    /// <summary>Factors A − shift·I, taking the pivots in their order, so that the factor is lower triangular.</summary>
    /// <returns>The smallest pivot, or 0 if that matrix is not positive definite.</returns>
    public static double InOrder(Complex[,] matrix, double shift, ComplexRows columns)
    {
        var scratch = new ComplexMatrix();
        scratch.Resize(1, columns.Count);
        double smallest = double.MaxValue;
        for (int j = 0; j < columns.Count; j++)
        {
            ComplexRow column = columns[j];
            for (int i = 0; i < columns.Count; i++) column[i] = matrix[i, j];
            column[j] -= shift;
            RowMath.AddOuterColumn(column, columns.Slice(0, j), j, -1, scratch[0]);
            double variance = column[j].Real;
            if (!(variance > 0)) return 0;
            smallest = Math.Min(smallest, variance);
            for (int i = 0; i < j; i++) column[i] = 0;
            column[j] = variance;
            RowMath.Scale(column, 1 / Math.Sqrt(variance), column.Length);
        }

        return smallest;
    }

    // Scales a column by its pivot, and takes its powers from the diagonal, which holds what is still unexplained.
    [method: MethodImpl(Simd.Inline)]
    private struct Explaining(ComplexRow column, Row<double> diagonal, int pivot) : IKernel
    {
        // The mark on the diagonal where a pivot has been taken. Later columns are 0 there.
        private const double Taken = double.NegativeInfinity;

        public double Largest;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double variance = diagonal[pivot], scale = 1 / Math.Sqrt(variance);
            diagonal[pivot] = Taken;
            TVec largest = default;
            for (nint i = 0; i < column.Length; i += TVec.Count)
            {
                TVec left = diagonal.Load<TVec>(i);
                ComplexVec<TVec> entry = column.Load<TVec>(i) * TVec.Select(TVec.Greater(left, TVec.All(Taken)), TVec.All(scale), default);
                column.Store(i, entry);

                // Not fused: pilots give pivots that tie, so the last bit picks one, and it must do so as it always has.
                left -= entry.Re * entry.Re + entry.Im * entry.Im;
                diagonal.Store(i, left);
                largest = TVec.Max(left, largest);
            }

            column[pivot] = variance * scale;
            Largest = VecMath.Largest(largest);
        }
    }
}
