using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>Products in which one side is real, as switches are. Each costs half of its complex form, or less.</summary>
internal static class RealRows
{
    /// <summary>Σ a[k]·b[k]. The padding of one of them must be zero.</summary>
    public static double Dot(Row<double> a, Row<double> b) => Simd.Run(new InnerProduct(a, b)).Result;

    /// <summary>target += factor·row.</summary>
    public static void AddProduct(ComplexRow target, Row<double> row, Complex factor) => Simd.Run(new Product(target, row, factor));

    /// <summary>target += Re Σ factors[r]·rows[r].</summary>
    public static void AddRealParts(Row<double> target, ComplexRows rows, ComplexRow factors) =>
        Simd.Run(new RealParts(target, rows, factors));

    private unsafe struct InnerProduct(Row<double> a, Row<double> b) : IKernel
    {
        public double Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* x = a, y = b;
            TVec sum = default, other = default;
            for (nint k = 0, end = a.Length; k < end; k += TVec.Count)
                (sum, other) = (other, TVec.MulAdd(TVec.Load(x + k), TVec.Load(y + k), sum));
            Result = TVec.Sum(sum + other);
        }
    }

    private readonly unsafe struct Product(ComplexRow target, Row<double> row, Complex factor) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = target.Re, im = target.Im, real = row;
            ComplexVec<TVec> z = ComplexVec.All<TVec>(factor);
            for (nint k = 0, end = row.Length; k < end; k += TVec.Count)
                ComplexVec.Load<TVec>(re + k, im + k).PlusProduct(z, TVec.Load(real + k)).Store(re + k, im + k);
        }
    }

    private readonly unsafe struct RealParts(Row<double> target, ComplexRows rows, ComplexRow factors) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            // Four rows a pass, as in RowMath.AddProducts.
            double* sum = target, row = rows.Start, fr = factors.Re, fi = factors.Im;
            nint stride = rows.Stride, twice = 2 * stride, end = rows.Length;
            int left = rows.Count;
            for (; left >= 4; left -= 4, row += 8 * stride, fr += 4, fi += 4)
            {
                TVec ar = TVec.All(fr[0]), ai = TVec.All(fi[0]), br = TVec.All(fr[1]), bi = TVec.All(fi[1]);
                TVec cr = TVec.All(fr[2]), ci = TVec.All(fi[2]), dr = TVec.All(fr[3]), di = TVec.All(fi[3]);
                double* p = row, q = row + 3 * stride, r = row + 6 * stride;
                for (nint k = 0; k < end; k += TVec.Count, p += TVec.Count, q += TVec.Count, r += TVec.Count)
                {
                    TVec plus = TVec.MulAdd(TVec.Load(p), ar, TVec.Load(sum + k)), minus = TVec.Load(p + stride) * ai;
                    (plus, minus) = (TVec.MulAdd(TVec.Load(p + twice), br, plus), TVec.MulAdd(TVec.Load(q), bi, minus));
                    (plus, minus) = (TVec.MulAdd(TVec.Load(q + stride), cr, plus), TVec.MulAdd(TVec.Load(q + twice), ci, minus));
                    (TVec.MulAdd(TVec.Load(r), dr, plus) - TVec.MulAdd(TVec.Load(r + stride), di, minus)).Store(sum + k);
                }
            }

            for (; left > 0; left--, row += twice, fr++, fi++)
            {
                TVec re = TVec.All(*fr), im = TVec.All(*fi);
                for (nint k = 0; k < end; k += TVec.Count)
                    TVec.MulSub(TVec.Load(row + stride + k), im, TVec.MulAdd(TVec.Load(row + k), re, TVec.Load(sum + k))).Store(sum + k);
            }
        }
    }
}
