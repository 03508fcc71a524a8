using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Products and factors of whole matrices, each held as its rows.</summary>
internal static unsafe class MatrixMath
{
    /// <summary>target[r·every] = Σ factors[r][t]·rows[t], padding included.</summary>
    public static void Multiply(ComplexRows factors, ComplexRows rows, int length, ComplexRows target, int every = 1) =>
        Tiles.Multiply(factors, rows, Simd.Pad(length), new ProductSink(target.Start, target.Stride, (nint)2 * every * target.Stride));

    /// <summary>The lower triangle of target[i][j] = Σ ±rows[i][k]·conj(rows[j][k]), the sign being minus from k = <paramref name="negativeFrom"/> on.</summary>
    public static void Gram(ComplexRows rows, int length, ComplexMatrix target, ComplexMatrix scratch, int negativeFrom = int.MaxValue)
    {
        // A panel of the adjoint is packed small enough to stay in the cache while the rows at and below it pass.
        const int Panel = 8, Depth = 160;
        target.Resize(rows.Count, rows.Count);
        for (int i = 0; i < rows.Count; i++) target[i].Clear(i + 1);
        for (int k = 0, depth; k < length; k += depth)
        {
            depth = Math.Min(Depth, (k < negativeFrom ? Math.Min(length, negativeFrom) : length) - k);
            for (int first = 0; first < rows.Count; first += Panel)
            {
                var below = new ComplexRows(rows[first].Re + k, rows.Count - first, rows.Stride);
                Transpose(below.Slice(0, Math.Min(Panel, below.Count)), depth, scratch);
                Tiles.Multiply(below, scratch.Rows, scratch.Length, new GramSink(target[first].Re + first, target.Rows.Stride, k < negativeFrom ? 1 : -1));
            }
        }
    }

    /// <summary>target[k][r] = rows[r][k].</summary>
    [MethodImpl(Simd.Hot)]
    public static void Transpose(ComplexRows rows, int length, ComplexMatrix target)
    {
        target.Resize(length, rows.Count);
        nint from = rows.Stride, to = target.Rows.Stride;
        for (int first = 0; first < rows.Count; first += Simd.MaxCount)
        {
            int end = Math.Min(first + Simd.MaxCount, rows.Count);
            double* column = rows[first].Re, output = target.Rows.Start;
            for (int k = 0; k < length; k++, column++, output += 2 * to)
            {
                double* entry = column;
                for (nint r = first; r < end; r++, entry += 2 * from) (output[r], output[r + to]) = (entry[0], entry[from]);
            }
        }
    }

    /// <summary>Pivoted Cholesky of a positive semidefinite matrix, A = Σ column·column†, down to its numerical rank.</summary>
    /// <param name="lower">The lower triangle of A. Its diagonal is overwritten.</param>
    /// <param name="columns">Takes one row for each column of the factor, and scratch in a last row.</param>
    /// <param name="tolerance">Pivots below this share of the largest count as zero.</param>
    public static ComplexRows Cholesky(ComplexRows lower, ComplexMatrix columns, double tolerance)
    {
        int size = lower.Count, rank = 0;
        columns.Resize(size + 1, size);
        for (double floor = 0; rank < size; rank++)
        {
            int pivot = 0;
            for (int i = 1; i < size; i++) pivot = lower[i].Re[i] > lower[pivot].Re[pivot] ? i : pivot;
            double variance = lower[pivot].Re[pivot];
            if (rank == 0) floor = tolerance * variance;
            if (!(variance > floor)) break;

            ComplexRow column = columns[rank];
            ComplexRows earlier = columns.Rows.Slice(0, rank);
            for (int i = 0; i < size; i++) column[i] = i < pivot ? Complex.Conjugate(lower[pivot][i]) : lower[i][pivot];
            RowMath.ConjugateColumn(earlier, pivot, -1, columns[size]);
            RowMath.AddProducts(column, earlier, columns[size], size);
            column[pivot] = variance;
            RowMath.Scale(column, 1 / Math.Sqrt(variance), size);
            for (int i = 0; i < size; i++)
            {
                if (lower[i].Re[i] == double.NegativeInfinity) column[i] = 0;
                lower[i].Re[i] -= column.Re[i] * column.Re[i] + column.Im[i] * column.Im[i];
            }

            lower[pivot].Re[pivot] = double.NegativeInfinity;
        }

        return columns.Rows.Slice(0, rank);
    }

    private readonly struct GramSink(double* start, nint plane, double sign) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec>
        {
            double* re = start + 2 * row * plane + column;
            TVec.MulAdd(reRe + imIm, TVec.All(sign), TVec.Load(re)).Store(re);
            TVec.MulAdd(imRe - reIm, TVec.All(sign), TVec.Load(re + plane)).Store(re + plane);
        }
    }

    private readonly struct ProductSink(double* start, nint plane, nint step) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec>
        {
            double* re = start + row * step + column;
            (reRe - imIm).Store(re);
            (reIm + imRe).Store(re + plane);
        }
    }
}
