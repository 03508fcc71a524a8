using System.Runtime.CompilerServices;

namespace Fama.Selection;

internal sealed unsafe partial class Screen<T, TVec>
{
    // Rows of covariances that one pass holds in registers: eight sums keep two fused multipliers busy.
    private const int Tile = 4;

    /// <summary>What to do with the covariances between the ports from k on, one a lane, and each of the ports j to j + 3.</summary>
    private interface ITileUse
    {
        /// <summary>How far before its diagonal a row must begin.</summary>
        static virtual int Lead => 0;

        void Use(nint j, nint k, TVec re0, TVec im0, TVec re1, TVec im1, TVec re2, TVec im2, TVec re3, TVec im3);
    }

    [MethodImpl(Simd.Inline)]
    private static void AddProduct(ref TVec re, ref TVec im, TVec x, TVec y, T* other, nint stride)
    {
        TVec a = TVec.All(other[0]), b = TVec.All(other[stride]);
        re = TVec.MulAdd(y, b, TVec.MulAdd(x, a, re));
        im = TVec.MulSub(x, b, TVec.MulAdd(y, a, im));
    }

    [MethodImpl(Simd.Inline)]
    private static void SubtractProduct(ref TVec re, ref TVec im, TVec x, TVec y, T* other, nint stride)
    {
        TVec a = TVec.All(other[0]), b = TVec.All(other[stride]);
        re = TVec.MulSub(y, b, TVec.MulSub(x, a, re));
        im = TVec.MulAdd(x, b, TVec.MulSub(y, a, im));
    }

    // The covariances of one port with those after it.
    [MethodImpl(Simd.Hot)]
    private void Covariances(in Sum sum, int port, T* target)
    {
        nint s = stride;
        for (nint k = (port + 1) & -TVec.Count; k < ports; k += TVec.Count)
        {
            TVec re = default, im = default;
            if (sum.Kept != null) (re, im) = (TVec.Load(sum.Kept + 2 * port * s + k), TVec.Load(sum.Kept + (2 * port + 1) * s + k));
            for (T* p = sum.Plus, end = p + 2 * sum.PlusCount * s; p < end; p += 2 * s)
                AddProduct(ref re, ref im, TVec.Load(p + k), TVec.Load(p + s + k), p + port, s);
            for (T* p = sum.Minus, end = p + 2 * sum.MinusCount * s; p < end; p += 2 * s)
                SubtractProduct(ref re, ref im, TVec.Load(p + k), TVec.Load(p + s + k), p + port, s);
            re.Store(target + k);
            im.Store(target + s + k);
        }
    }

    // Makes scale·source this level's column, and the next level what it leaves. A scale of 0 spoils every port.
    [MethodImpl(Simd.Hot)]
    private void Condition(int f, int level, int first, T* source, T scale, T innovationRe, T innovationIm)
    {
        T* column = Column(f, level), before = Signal(f, level), after = Signal(f, level + 1);
        TVec factor = TVec.All(scale), zr = TVec.All(innovationRe), zi = TVec.All(innovationIm);
        nint s = stride;
        for (nint k = first & -TVec.Count; k < ports; k += TVec.Count)
        {
            TVec re = TVec.Load(source + k) * factor, im = TVec.Load(source + s + k) * factor;
            TVec left = TVec.WherePositive(factor, TVec.MulSub(im, im, TVec.MulSub(re, re, TVec.Load(before + 2 * s + k))));
            (re, im) = (TVec.WherePositive(left, re), TVec.WherePositive(left, im));
            re.Store(column + k);
            im.Store(column + s + k);
            TVec.MulAdd(im, zi, TVec.MulSub(re, zr, TVec.Load(before + k))).Store(after + k);
            TVec.MulSub(im, zr, TVec.MulSub(re, zi, TVec.Load(before + s + k))).Store(after + s + k);
            TVec.WherePositive(left, left).Store(after + 2 * s + k);
        }
    }

    // The covariances of the ports from `first` to `end` with those after them, in chunks whose terms stay in the first cache.
    [MethodImpl(Simd.Hot)]
    private void Sweep<TUse>(in Sum sum, int first, int end, TUse use)
        where TUse : struct, ITileUse
    {
        int chunk = Math.Max(16, (8192 / sizeof(T) / Math.Max(sum.PlusCount + sum.MinusCount, 1)) & -16);
        for (int from = Math.Max(first - Tile, 0) & -16; from < ports; from += chunk)
        {
            for (int j = first; j < end; j += Tile)
            {
                int k = Math.Max(from, (j + 1 - TUse.Lead) & -TVec.Count), to = Math.Min(from + chunk, ports);
                if (k < to) Tiles(sum, j, k, to, use);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Tiles<TUse>(in Sum sum, nint j, nint k, nint to, in TUse use)
        where TUse : struct, ITileUse
    {
        nint s = stride;
        for (; k < to; k += TVec.Count)
        {
            TVec re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, re3 = default, im3 = default;
            T* p, q;
            if (sum.Kept != null)
            {
                p = sum.Kept + 2 * j * s + k;
                (re0, im0) = (TVec.Load(p), TVec.Load(p + s));
                p += 2 * s;
                (re1, im1) = (TVec.Load(p), TVec.Load(p + s));
                p += 2 * s;
                (re2, im2) = (TVec.Load(p), TVec.Load(p + s));
                p += 2 * s;
                (re3, im3) = (TVec.Load(p), TVec.Load(p + s));
            }
            else
            {
                p = sum.Plus + k;
                q = sum.Plus + j;
                for (int left = sum.PlusCount; left > 0; left--, p += 2 * s, q += 2 * s)
                {
                    TVec x = TVec.Load(p), y = TVec.Load(p + s);
                    AddProduct(ref re0, ref im0, x, y, q, s);
                    AddProduct(ref re1, ref im1, x, y, q + 1, s);
                    AddProduct(ref re2, ref im2, x, y, q + 2, s);
                    AddProduct(ref re3, ref im3, x, y, q + 3, s);
                }
            }

            p = sum.Minus + k;
            q = sum.Minus + j;
            for (int left = sum.MinusCount; left > 0; left--, p += 2 * s, q += 2 * s)
            {
                TVec x = TVec.Load(p), y = TVec.Load(p + s);
                SubtractProduct(ref re0, ref im0, x, y, q, s);
                SubtractProduct(ref re1, ref im1, x, y, q + 1, s);
                SubtractProduct(ref re2, ref im2, x, y, q + 2, s);
                SubtractProduct(ref re3, ref im3, x, y, q + 3, s);
            }

            Unsafe.AsRef(in use).Use(j, k, re0, im0, re1, im1, re2, im2, re3, im3);
        }
    }

    /// <summary>The covariance at a level: a kept one, or else GG†, less the products of the columns since.</summary>
    private readonly struct Sum(T* kept, T* plus, int plusCount, T* minus, int minusCount)
    {
        public readonly T* Kept = kept, Plus = plus, Minus = minus;
        public readonly int PlusCount = plusCount, MinusCount = minusCount;
    }

    private readonly struct Keeping(T* target, nint stride) : ITileUse
    {
        // A later tile may start at any of the three rows before.
        public static int Lead => Tile - 1;

        [MethodImpl(Simd.Inline)]
        public void Use(nint j, nint k, TVec re0, TVec im0, TVec re1, TVec im1, TVec re2, TVec im2, TVec re3, TVec im3)
        {
            nint s = stride;
            T* p = target + 2 * j * s + k;
            re0.Store(p);
            im0.Store(p += s);
            re1.Store(p += s);
            im1.Store(p += s);
            re2.Store(p += s);
            im2.Store(p += s);
            re3.Store(p += s);
            im3.Store(p + s);
        }
    }

    /// <summary>Reports the pairs whose 2 × 2 determinant is not positive.</summary>
    private readonly struct Definiteness(T* variance, T* scratch, int ports, ICandidates candidates) : ITileUse
    {
        [MethodImpl(Simd.Inline)]
        public void Use(nint j, nint k, TVec re0, TVec im0, TVec re1, TVec im1, TVec re2, TVec im2, TVec re3, TVec im3)
        {
            TVec v = TVec.Load(variance + k);
            T* own = variance + j;
            TVec a = Determinant(v, own[0], re0, im0), b = Determinant(v, own[1], re1, im1);
            TVec c = Determinant(v, own[2], re2, im2), d = Determinant(v, own[3], re3, im3);
            uint lanes = NotGreater(TVec.Min(TVec.Min(a, b), TVec.Min(c, d)), default);
            if (lanes == 0 || lanes >> (int)Math.Max(j + 1 - k, 0) == 0) return;
            a.Store(scratch);
            b.Store(scratch + TVec.Count);
            c.Store(scratch + 2 * TVec.Count);
            d.Store(scratch + 3 * TVec.Count);
            ReportTile((int)j, (int)k);
        }

        [MethodImpl(Simd.Inline)]
        private static TVec Determinant(TVec variances, T own, TVec re, TVec im) =>
            TVec.MulSub(im, im, TVec.MulSub(re, re, variances * TVec.All(own)));

        [MethodImpl(Simd.Hot)]
        private void ReportTile(int j, int k)
        {
            for (int row = 0; row < Tile; row++)
                Report(NotGreater(TVec.Load(scratch + row * TVec.Count), default), j + row, k, ports, candidates);
        }
    }

    /// <summary>
    /// Takes one subcarrier's term of each pair into its total. <paramref name="seconds"/> has four numbers for each j:
    /// its signal over its variance, the reciprocal of that variance, and the term before the last port.
    /// </summary>
    private readonly struct Gathering(T* signal, nint stride, T* seconds, T* totals, T slope, bool compound) : ITileUse
    {
        [MethodImpl(Simd.Inline)]
        public void Use(nint j, nint k, TVec re0, TVec im0, TVec re1, TVec im1, TVec re2, TVec im2, TVec re3, TVec im3)
        {
            nint s = stride;
            T* last = signal + k, second = seconds + 4 * j, total = totals + j * s + k;
            TVec x = TVec.Load(last), y = TVec.Load(last + s), v = TVec.Load(last + 2 * s);
            Gather(x, y, v, second, total, re0, im0);
            Gather(x, y, v, second + 4, total + s, re1, im1);
            Gather(x, y, v, second + 8, total + 2 * s, re2, im2);
            Gather(x, y, v, second + 12, total + 3 * s, re3, im3);
        }

        [MethodImpl(Simd.Inline)]
        private void Gather(TVec x, TVec y, TVec variance, T* second, T* total, TVec re, TVec im)
        {
            TVec a = TVec.All(second[0]), b = TVec.All(second[1]), tiny = TVec.All(Tiny);
            x = TVec.MulAdd(im, b, TVec.MulSub(re, a, x));
            y = TVec.MulSub(im, a, TVec.MulSub(re, b, y));
            TVec left = TVec.MulSub(TVec.MulAdd(re, re, im * im), TVec.All(second[2]), variance);
            TVec gain = TVec.MulAdd(x, x, TVec.MulAdd(y, y, tiny)) / TVec.WherePositive(left, left);
            TVec term = TVec.MulAdd(gain, TVec.All(slope), TVec.All(second[3]));
            (compound ? TVec.MulAdd(TVec.Load(total), term, tiny) : TVec.MulAdd(TVec.Load(total), TVec.All(T.One), term)).Store(total);
        }
    }
}
