using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Products of whole matrices, each held as its rows.</summary>
internal static class MatrixMath
{
    // A panel of the adjoint is packed small enough to stay in the cache while the rows at and below it pass.
    private const int Panel = 8;

    /// <summary>target[r·every] = Σ factors[r][t]·rows[t], padding included.</summary>
    public static void Multiply(ComplexRows factors, ComplexRows rows, int length, ComplexRows target, int every = 1) =>
        Tiles.Multiply(factors, rows, Simd.Pad(length), new ProductSink(target, every));

    /// <summary>
    /// The lower triangle of target[i][j] = Σ ±rows[i][k]·conj(rows[j][k]), the sign being minus from
    /// k = <paramref name="negativeFrom"/> on.
    /// </summary>
    public static void Gram(ComplexRows rows, int length, ComplexMatrix target, ComplexMatrix scratch, int negativeFrom = int.MaxValue)
    {
        const int Depth = 160;
        target.Resize(rows.Count, rows.Count);
        for (int i = 0; i < rows.Count; i++) target[i].Clear(i + 1);
        for (int k = 0, depth; k < length; k += depth)
        {
            depth = Math.Min(Depth, (k < negativeFrom ? Math.Min(length, negativeFrom) : length) - k);
            for (int first = 0; first < rows.Count; first += Panel)
            {
                ComplexRows below = rows.Slice(first, rows.Count - first).Columns(k, depth);
                Transpose(below.Slice(0, Math.Min(Panel, below.Count)), depth, scratch);
                ComplexRows panel = target.Rows.Slice(first, below.Count).Columns(first, scratch.Length);
                Tiles.Multiply(below, scratch.Rows, scratch.Length, new GramSink(panel, k < negativeFrom ? 1 : -1));
            }
        }
    }

    /// <summary>
    /// The same without signs, where row i is zero but from column i − <paramref name="below"/> to i + <paramref name="above"/>.
    /// </summary>
    public static void BandGram(ComplexRows rows, int below, int above, ComplexMatrix target, ComplexMatrix scratch)
    {
        const int Height = 6;
        target.Resize(rows.Count, rows.Count);
        for (int i = 0; i < rows.Count; i++) target[i].Clear(i + 1);
        for (int first = 0; first < rows.Count; first += Panel)
        {
            int width = Math.Min(Panel, rows.Count - first), from = Math.Max(first - below, 0);
            int to = Math.Min(first + width + above, rows.Length), end = Math.Min(to + below, rows.Count);
            scratch.Resize(below + Panel + above, Panel);
            Transpose(rows.Slice(first, width).Columns(from, to - from), scratch.Rows, conjugate: false);
            for (int i = first; i < end; i += Height)
            {
                int height = Math.Min(Height, end - i), k = Math.Max(i - below, 0);
                var sink = new GramSink(target.Rows.Slice(i, height).Columns(first, width), 1);
                Tiles.Multiply(rows.Slice(i, height).Columns(k, to - k), scratch.Rows.Slice(k - from, to - k), width, sink);
            }
        }
    }

    /// <summary>target[k][r] = rows[r][k].</summary>
    public static void Transpose(ComplexRows rows, int length, ComplexMatrix target)
    {
        target.Resize(length, rows.Count);
        Transpose(rows.Columns(0, length), target.Rows, conjugate: false);
    }

    /// <summary>The same into a part of a matrix, and if need be with the conjugates.</summary>
    public static void Transpose(ComplexRows rows, ComplexRows target, bool conjugate)
    {
        Bounds.CheckRange(0, rows.Length, target.Count);
        Bounds.CheckRange(0, rows.Count, target.Length);
        new Transposing(rows, target, conjugate ? -1 : 1).Run();
    }

    private readonly unsafe struct Transposing(ComplexRows rows, ComplexRows target, double imaginarySign)
    {
        [MethodImpl(Simd.Hot)]
        public void Run()
        {
            (nint from, nint to, int length, double sign) = (rows.Stride, target.Stride, rows.Length, imaginarySign);

            // One cache line of each target row at a time.
            for (int first = 0; first < rows.Count; first += Simd.MaxCount)
            {
                int end = Math.Min(first + Simd.MaxCount, rows.Count);
                double* column = rows.Start + 2 * first * from, output = target.Start;
                for (int k = 0; k < length; k++, column++, output += 2 * to)
                {
                    double* entry = column;
                    for (nint r = first; r < end; r++, entry += 2 * from) (output[r], output[r + to]) = (entry[0], sign * entry[from]);
                }
            }
        }
    }

    private readonly unsafe struct GramSink(ComplexRows target, double sign) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            nint plane = target.Stride;
            double* re = target.Start + 2 * row * plane + column;
            TVec.MulAdd(reRe + imIm, TVec.All(sign), TVec.Load(re)).Store(re);
            TVec.MulAdd(imRe - reIm, TVec.All(sign), TVec.Load(re + plane)).Store(re + plane);
        }
    }

    private readonly unsafe struct ProductSink(ComplexRows rows, int every) : ITileSink
    {
        private readonly nint step = (nint)2 * every * rows.Stride;
        private readonly ComplexRows target = rows;

        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = target.Start + row * step + column;
            (reRe - imIm).Store(re);
            (reIm + imRe).Store(re + target.Stride);
        }
    }
}
