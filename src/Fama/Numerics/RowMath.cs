using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Linear algebra on complex rows. Each operation runs over the padding too.</summary>
internal static unsafe class RowMath
{
    /// <summary>target += Σ factors[r]·rows[r].</summary>
    public static void AddProducts(ComplexRow target, ComplexRows rows, ComplexRow factors, int length) =>
        Simd.Run(new Products(target, rows, factors, length));

    /// <summary>target += factor·row.</summary>
    public static void AddProduct(ComplexRow target, ComplexRow row, Complex factor, int length)
    {
        double re = factor.Real, im = factor.Imaginary;
        AddProducts(target, new ComplexRows(row.Re, 1, (int)(row.Im - row.Re)), new ComplexRow(&re, &im), length);
    }

    /// <summary>target[k] += Σ |rows[r][k]|².</summary>
    public static void AddPowers(double* target, ComplexRows rows, int length) => Simd.Run(new Powers(target, rows, length));

    /// <summary>Σ conj(a[k])·b[k]. The padding of one of them must be zero.</summary>
    public static Complex Dot(ComplexRow a, ComplexRow b, int length) => Simd.Run(new InnerProduct(a, b, length)).Result;

    public static void Scale(ComplexRow row, double factor, int length) => Simd.Run(new Scaling(row, factor, length));

    /// <summary>factors[r] = sign·conj(rows[r][column]).</summary>
    public static void ConjugateColumn(ComplexRows rows, int column, double sign, ComplexRow factors)
    {
        double* entry = rows.Start + column;
        for (int r = 0; r < rows.Count; r++, entry += 2 * rows.Stride)
        {
            factors.Re[r] = sign * entry[0];
            factors.Im[r] = -sign * entry[rows.Stride];
        }
    }

    private readonly struct Products(ComplexRow target, ComplexRows rows, ComplexRow factors, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            // Four rows a pass: their factors stay in registers, and eight streams are few enough to prefetch.
            double* re = target.Re, im = target.Im, row = rows.Start, fr = factors.Re, fi = factors.Im;
            nint stride = rows.Stride, end = length;
            int left = rows.Count;
            for (; left >= 4; left -= 4, row += 8 * stride, fr += 4, fi += 4)
            {
                TVec ar = TVec.All(fr[0]), ai = TVec.All(fi[0]), br = TVec.All(fr[1]), bi = TVec.All(fi[1]);
                TVec cr = TVec.All(fr[2]), ci = TVec.All(fi[2]), dr = TVec.All(fr[3]), di = TVec.All(fi[3]);
                double* p = row, q = row + 3 * stride, r = row + 6 * stride;
                nint twice = 2 * stride;
                for (nint k = 0; k < end; k += TVec.Count, p += TVec.Count, q += TVec.Count, r += TVec.Count)
                {
                    TVec x = TVec.Load(p), y = TVec.Load(p + stride);
                    TVec s = TVec.MulAdd(x, ar, TVec.Load(re + k)), t = TVec.MulAdd(x, ai, TVec.Load(im + k)), u = y * ai, v = y * ar;
                    x = TVec.Load(p + twice);
                    y = TVec.Load(q);
                    (s, t, u, v) = (TVec.MulAdd(x, br, s), TVec.MulAdd(x, bi, t), TVec.MulAdd(y, bi, u), TVec.MulAdd(y, br, v));
                    x = TVec.Load(q + stride);
                    y = TVec.Load(q + twice);
                    (s, t, u, v) = (TVec.MulAdd(x, cr, s), TVec.MulAdd(x, ci, t), TVec.MulAdd(y, ci, u), TVec.MulAdd(y, cr, v));
                    x = TVec.Load(r);
                    y = TVec.Load(r + stride);
                    (TVec.MulAdd(x, dr, s) - TVec.MulAdd(y, di, u)).Store(re + k);
                    (TVec.MulAdd(x, di, t) + TVec.MulAdd(y, dr, v)).Store(im + k);
                }
            }

            if (left >= 2)
            {
                TVec ar = TVec.All(fr[0]), ai = TVec.All(fi[0]), br = TVec.All(fr[1]), bi = TVec.All(fi[1]);
                double* p = row, q = row + 2 * stride;
                for (nint k = 0; k < end; k += TVec.Count, p += TVec.Count, q += TVec.Count)
                {
                    TVec x = TVec.Load(p), y = TVec.Load(p + stride);
                    TVec s = TVec.MulSub(y, ai, TVec.MulAdd(x, ar, TVec.Load(re + k))), t = TVec.MulAdd(y, ar, TVec.MulAdd(x, ai, TVec.Load(im + k)));
                    x = TVec.Load(q);
                    y = TVec.Load(q + stride);
                    TVec.MulSub(y, bi, TVec.MulAdd(x, br, s)).Store(re + k);
                    TVec.MulAdd(y, br, TVec.MulAdd(x, bi, t)).Store(im + k);
                }

                row += 4 * stride;
                fr += 2;
                fi += 2;
            }

            if (left % 2 == 1)
            {
                TVec ar = TVec.All(*fr), ai = TVec.All(*fi);
                double* rowIm = row + stride;
                for (nint k = 0; k < end; k += TVec.Count)
                {
                    TVec x = TVec.Load(row + k), y = TVec.Load(rowIm + k);
                    TVec.MulSub(y, ai, TVec.MulAdd(x, ar, TVec.Load(re + k))).Store(re + k);
                    TVec.MulAdd(y, ar, TVec.MulAdd(x, ai, TVec.Load(im + k))).Store(im + k);
                }
            }
        }
    }

    private readonly struct Powers(double* target, ComplexRows rows, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            double* sum = target;
            nint end = length;
            int r = 0;
            for (; r + 2 <= rows.Count; r += 2)
            {
                double* a = rows[r].Re, b = rows[r].Im, c = rows[r + 1].Re, d = rows[r + 1].Im;
                for (nint k = 0; k < end; k += TVec.Count)
                    (TVec.Load(sum + k) + VecMath.Power(TVec.Load(a + k), TVec.Load(b + k)) + VecMath.Power(TVec.Load(c + k), TVec.Load(d + k))).Store(sum + k);
            }

            if (r == rows.Count) return;
            double* re = rows[r].Re, im = rows[r].Im;
            for (nint k = 0; k < end; k += TVec.Count)
                (TVec.Load(sum + k) + VecMath.Power(TVec.Load(re + k), TVec.Load(im + k))).Store(sum + k);
        }
    }

    private struct InnerProduct(ComplexRow a, ComplexRow b, int length) : IKernel
    {
        public Complex Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            TVec rr = default, ii = default, ri = default, ir = default;
            double* aRe = a.Re, aIm = a.Im, bRe = b.Re, bIm = b.Im;
            for (nint k = 0, end = length; k < end; k += TVec.Count)
            {
                TVec ar = TVec.Load(aRe + k), ai = TVec.Load(aIm + k), br = TVec.Load(bRe + k), bi = TVec.Load(bIm + k);
                VecMath.AddProducts(ar, ai, br, bi, ref rr, ref ii, ref ri, ref ir);
            }

            Result = new Complex(TVec.Sum(rr + ii), TVec.Sum(ri - ir));
        }
    }

    private readonly struct Scaling(ComplexRow row, double factor, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            TVec scale = TVec.All(factor);
            double* re = row.Re, im = row.Im;
            for (nint k = 0, end = length; k < end; k += TVec.Count)
            {
                (TVec.Load(re + k) * scale).Store(re + k);
                (TVec.Load(im + k) * scale).Store(im + k);
            }
        }
    }
}
