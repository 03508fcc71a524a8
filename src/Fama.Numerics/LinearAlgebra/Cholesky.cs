using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Cholesky factors of Hermitian matrices, A = Σ column·column†. Each column of a factor is held as a row.</summary>
internal static class Cholesky
{
    /// <summary>Factors a positive semidefinite matrix down to its numerical rank, taking the largest pivot first.</summary>
    /// <param name="lower">The lower triangle of A.</param>
    /// <param name="columns">Takes the factor, and scratch in two last rows.</param>
    /// <param name="tolerance">Pivots below this share of the largest count as zero.</param>
    [MethodImpl(Simd.Hot)]
    public static ComplexRows Pivoted(ComplexRows lower, ComplexMatrix columns, double tolerance)
    {
        // The diagonal holds what the columns so far leave unexplained, and this mark where a pivot has been taken.
        const double Taken = double.NegativeInfinity;
        int size = lower.Count, rank = 0;
        columns.Resize(size + 2, size);
        Row<double> diagonal = columns[size + 1].Re;
        for (int i = 0; i < size; i++) diagonal[i] = lower[i].Re[i];
        for (double floor = 0; rank < size; rank++)
        {
            int pivot = 0;
            double variance = diagonal[0];
            for (int i = 1; i < size; i++)
            {
                if (diagonal[i] > variance) (pivot, variance) = (i, diagonal[i]);
            }

            if (rank == 0) floor = tolerance * variance;
            if (!(variance > floor)) break;

            ComplexRow column = columns[rank], row = lower[pivot];
            for (int i = 0; i < pivot; i++) column[i] = Complex.Conjugate(row[i]);
            for (int i = pivot; i < size; i++) column[i] = lower[i][pivot];
            RowMath.AddOuterColumn(column, columns.Rows.Slice(0, rank), pivot, -1, columns[size]);
            Normalise(column, pivot, variance);
            for (int i = 0; i < size; i++)
            {
                if (diagonal[i] == Taken) column[i] = 0;
                diagonal[i] -= column[i].Power();
            }

            diagonal[pivot] = Taken;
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
            Normalise(column, j, variance);
        }

        return smallest;
    }

    private static void Normalise(ComplexRow column, int pivot, double variance)
    {
        column[pivot] = variance;
        RowMath.Scale(column, 1 / Math.Sqrt(variance), column.Length);
    }
}
