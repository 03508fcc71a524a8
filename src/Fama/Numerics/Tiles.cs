using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Makes a result from the four real sums of a <see cref="Tiles"/> product, for one row and one vector of columns.</summary>
internal interface ITileSink
{
    /// <summary>The sums are named for the part of the factor, then the part of the row.</summary>
    void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
        where TVec : unmanaged, IVec<TVec>;
}

/// <summary>
/// The inner loop of every matrix product: Σ_t factors[r][t]·rows[t][k], as four real sums. They make up a complex
/// product, or the products with a factor and with its conjugate for the price of one.
/// </summary>
internal static unsafe class Tiles
{
    // Columns are taken in panels of this many complex entries, which stay in the second-level cache.
    private const int PanelEntries = 12_288;

    private interface IHeight
    {
        static abstract int Rows { get; }
    }

    public static void Multiply<TSink>(ComplexRows factors, ComplexRows rows, int length, TSink sink)
        where TSink : struct, ITileSink => Simd.Run(new Product<TSink>(factors, rows, length, sink));

    private readonly struct One : IHeight
    {
        public static int Rows => 1;
    }

    private readonly struct Two : IHeight
    {
        public static int Rows => 2;
    }

    private readonly struct Three : IHeight
    {
        public static int Rows => 3;
    }

    private readonly struct Product<TSink>(ComplexRows factors, ComplexRows rows, int length, TSink sink) : IKernel
        where TSink : struct, ITileSink
    {
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            int width = Simd.Pad(PanelEntries / (rows.Count + 1) + 1);
            for (int first = 0; first < length; first += width)
            {
                int end = Math.Min(length, first + width), row = 0;
                for (; factors.Count - row is 3 or > 4; row += 3) Strip<TVec, Three>(row, first, end);
                for (; factors.Count - row >= 2; row += 2) Strip<TVec, Two>(row, first, end);
                if (row < factors.Count) Strip<TVec, One>(row, first, end);
            }
        }

        // Twelve sums, two loads and a broadcast fill AVX2's sixteen registers.
        [MethodImpl(Simd.Hot)]
        private void Strip<TVec, THeight>(int row, nint first, nint end)
            where TVec : unmanaged, IVec<TVec>
            where THeight : struct, IHeight
        {
            nint plane = factors.Stride, twice = 2 * plane, stride = rows.Stride;
            double* start = factors[row].Re, stop = start + rows.Count;
            for (nint k = first; k < end; k += TVec.Count)
            {
                TVec x0 = default, y0 = default, x1 = default, y1 = default, x2 = default, y2 = default;
                TVec x3 = default, y3 = default, x4 = default, y4 = default, x5 = default, y5 = default;
                for (double* p = start, q = p + 3 * plane, v = rows.Start + k; p < stop; p++, q++, v += 2 * stride)
                {
                    TVec x = TVec.Load(v), y = TVec.Load(v + stride), factor = TVec.All(p[0]);
                    (x0, y0) = (TVec.MulAdd(factor, x, x0), TVec.MulAdd(factor, y, y0));
                    factor = TVec.All(p[plane]);
                    (x1, y1) = (TVec.MulAdd(factor, x, x1), TVec.MulAdd(factor, y, y1));
                    if (THeight.Rows == 1) continue;
                    factor = TVec.All(p[twice]);
                    (x2, y2) = (TVec.MulAdd(factor, x, x2), TVec.MulAdd(factor, y, y2));
                    factor = TVec.All(q[0]);
                    (x3, y3) = (TVec.MulAdd(factor, x, x3), TVec.MulAdd(factor, y, y3));
                    if (THeight.Rows == 2) continue;
                    factor = TVec.All(q[plane]);
                    (x4, y4) = (TVec.MulAdd(factor, x, x4), TVec.MulAdd(factor, y, y4));
                    factor = TVec.All(q[twice]);
                    (x5, y5) = (TVec.MulAdd(factor, x, x5), TVec.MulAdd(factor, y, y5));
                }

                sink.Put(row, k, x0, y0, x1, y1);
                if (THeight.Rows > 1) sink.Put(row + 1, k, x2, y2, x3, y3);
                if (THeight.Rows > 2) sink.Put(row + 2, k, x4, y4, x5, y5);
            }
        }
    }
}
