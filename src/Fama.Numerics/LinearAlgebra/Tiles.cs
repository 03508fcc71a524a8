using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Numerics;

/// <summary>Makes a result from the four real sums of a <see cref="Tiles"/> product, for one row and one vector of columns.</summary>
internal interface ITileSink
{
    /// <summary>The sums are named for the part of the factor, then the part of the row.</summary>
    void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
        where TVec : unmanaged, IVec<TVec, double>;
}

/// <summary>
/// The inner loop of every matrix product: Σ_t factors[r][t]·rows[t][k], as four real sums. They make up a complex
/// product, or the products with a factor and with its conjugate for the price of one.
/// </summary>
internal static class Tiles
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

    private readonly unsafe struct Product<TSink>(ComplexRows factors, ComplexRows rows, int length, TSink sink) : IKernel
        where TSink : struct, ITileSink
    {
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            int width = Simd.Pad(PanelEntries / (rows.Count + 1) + 1);
            for (int first = 0; first < length; first += width)
            {
                int end = Math.Min(length, first + width), row = 0;
                LongStep.AllowStop((long)factors.Count * rows.Count * (end - first));
                for (; factors.Count - row is 3 or > 4; row += 3) Strip<TVec, Three>(row, first, end);
                for (; factors.Count - row >= 2; row += 2) Strip<TVec, Two>(row, first, end);
                if (row < factors.Count) Strip<TVec, One>(row, first, end);
            }
        }

        // Twelve sums, two loads and a broadcast fill AVX2's sixteen registers.
        [MethodImpl(Simd.Hot)]
        private void Strip<TVec, THeight>(int row, nint first, nint end)
            where TVec : unmanaged, IVec<TVec, double>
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
                    TVec.Accumulate(ref x0, factor, x);
                    TVec.Accumulate(ref y0, factor, y);
                    factor = TVec.All(p[plane]);
                    TVec.Accumulate(ref x1, factor, x);
                    TVec.Accumulate(ref y1, factor, y);
                    if (THeight.Rows == 1) continue;
                    factor = TVec.All(p[twice]);
                    TVec.Accumulate(ref x2, factor, x);
                    TVec.Accumulate(ref y2, factor, y);
                    factor = TVec.All(q[0]);
                    TVec.Accumulate(ref x3, factor, x);
                    TVec.Accumulate(ref y3, factor, y);
                    if (THeight.Rows == 2) continue;
                    factor = TVec.All(q[plane]);
                    TVec.Accumulate(ref x4, factor, x);
                    TVec.Accumulate(ref y4, factor, y);
                    factor = TVec.All(q[twice]);
                    TVec.Accumulate(ref x5, factor, x);
                    TVec.Accumulate(ref y5, factor, y);
                }

                sink.Put(row, k, x0, y0, x1, y1);
                if (THeight.Rows > 1) sink.Put(row + 1, k, x2, y2, x3, y3);
                if (THeight.Rows > 2) sink.Put(row + 2, k, x4, y4, x5, y5);
            }
        }
    }
}
