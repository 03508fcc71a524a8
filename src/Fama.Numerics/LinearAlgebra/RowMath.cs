using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Numerics;

/// <summary>Linear algebra on the first <c>length</c> entries of complex rows. Each operation runs on to the end of a vector.</summary>
internal static class RowMath
{
    /// <summary>target += Σ factors[r]·rows[r].</summary>
    [MethodImpl(Simd.Inline)]
    public static void AddProducts(ComplexRow target, ComplexRows rows, ComplexRow factors, int length)
    {
        Check(length, target.Length, rows.Length);
        Bounds.CheckRange(0, rows.Count, Simd.Pad(factors.Length));
        LongStep.AllowStop((long)rows.Count * length);
        Simd.Run(new Products(target, rows, factors, length));
    }

    /// <summary>target += factor·row.</summary>
    [MethodImpl(Simd.Inline)]
    public static void AddProduct(ComplexRow target, ComplexRow row, Complex factor, int length) =>
        Simd.Run(new Product(target, row, factor, length));

    /// <summary>target[k] += Σ |rows[r][k]|².</summary>
    [MethodImpl(Simd.Inline)]
    public static void AddPowers(Row<double> target, ComplexRows rows, int length) => Simd.Run(new Powers(target, rows, length));

    /// <summary>Σ conj(a[k])·b[k]. The padding of one of them must be zero.</summary>
    [MethodImpl(Simd.Inline)]
    public static Complex Dot(ComplexRow a, ComplexRow b, int length) => Simd.Run(new InnerProduct(a, b, length)).Result;

    /// <summary>target[r] = Σ conj(vector[k])·rows[r][k]. The padding of one side must be zero.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Dots(ComplexRow vector, ComplexRows rows, ComplexRow target)
    {
        LongStep.AllowStop((long)rows.Count * rows.Length);
        Simd.Run(new InnerProducts(vector, rows, target));
    }

    /// <summary>Σ |row[k]|². The padding must be zero.</summary>
    [MethodImpl(Simd.Inline)]
    public static double SquaredNorm(ComplexRow row, int length) => Simd.Run(new SumOfPowers(row, length)).Result;

    [MethodImpl(Simd.Inline)]
    public static void Scale(ComplexRow row, double factor, int length) => Simd.Run(new Scaling(row, factor, length));

    /// <summary>factors[r] = sign·conj(rows[r][column]).</summary>
    [MethodImpl(Simd.Inline)]
    public static void ConjugateColumn(ComplexRows rows, int column, double sign, ComplexRow factors)
    {
        Bounds.CheckRange(column, 1, rows.Length);
        for (int r = 0; r < rows.Count; r++)
        {
            Complex entry = rows[r][column];
            factors[r] = new Complex(sign * entry.Real, -sign * entry.Imaginary);
        }
    }

    /// <summary>
    /// Adds column <paramref name="column"/> of sign·Σ row·row† to the target. With G as the rows that is a column of GG†,
    /// and with the columns of a Cholesky factor and a sign of −1 it takes away what they explain.
    /// </summary>
    /// <param name="target">The sum.</param>
    /// <param name="rows">The rows, as long as the target.</param>
    /// <param name="column">Which column.</param>
    /// <param name="sign">A real factor.</param>
    /// <param name="scratch">One entry for each row.</param>
    [MethodImpl(Simd.Inline)]
    public static void AddOuterColumn(ComplexRow target, ComplexRows rows, int column, double sign, ComplexRow scratch)
    {
        ConjugateColumn(rows, column, sign, scratch);
        AddProducts(target, rows, scratch, target.Length);
    }

    [System.Diagnostics.Conditional("CHECK_BOUNDS")]
    private static void Check(int length, int first, int second) => Bounds.CheckRange(0, length, Simd.Pad(Math.Min(first, second)));

    [method: MethodImpl(Simd.Inline)]
    private readonly unsafe struct Products(ComplexRow target, ComplexRows rows, ComplexRow factors, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            // Four rows a pass: their factors stay in registers, and eight streams are few enough to prefetch.
            // The products of the rows' real parts (s, t) and imaginary parts (u, v) are summed apart, to hide their latency.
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
                ComplexVec<TVec> a = new(TVec.All(fr[0]), TVec.All(fi[0])), b = new(TVec.All(fr[1]), TVec.All(fi[1]));
                double* p = row, q = row + 2 * stride;
                for (nint k = 0; k < end; k += TVec.Count, p += TVec.Count, q += TVec.Count)
                {
                    ComplexVec.Load<TVec>(re + k, im + k)
                        .PlusProduct(ComplexVec.Load<TVec>(p, p + stride), a)
                        .PlusProduct(ComplexVec.Load<TVec>(q, q + stride), b)
                        .Store(re + k, im + k);
                }

                row += 4 * stride;
                fr += 2;
                fi += 2;
            }

            if (left % 2 == 1)
            {
                ComplexVec<TVec> a = new(TVec.All(*fr), TVec.All(*fi));
                double* rowIm = row + stride;
                for (nint k = 0; k < end; k += TVec.Count)
                    ComplexVec.Load<TVec>(re + k, im + k).PlusProduct(ComplexVec.Load<TVec>(row + k, rowIm + k), a).Store(re + k, im + k);
            }
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Product(ComplexRow target, ComplexRow row, Complex factor, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow sum = target, term = row;
            ComplexVec<TVec> a = ComplexVec.All<TVec>(factor);
            for (nint k = 0, end = length; k < end; k += TVec.Count) sum.Store(k, sum.Load<TVec>(k).PlusProduct(term.Load<TVec>(k), a));
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Powers(Row<double> target, ComplexRows rows, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> sum = target;
            nint end = length;
            int r = 0;
            for (; r + 2 <= rows.Count; r += 2)
            {
                ComplexRow a = rows[r], b = rows[r + 1];
                for (nint k = 0; k < end; k += TVec.Count) sum.Store(k, sum.Load<TVec>(k) + a.Load<TVec>(k).Power + b.Load<TVec>(k).Power);
            }

            if (r == rows.Count) return;
            ComplexRow last = rows[r];
            for (nint k = 0; k < end; k += TVec.Count) sum.Store(k, sum.Load<TVec>(k) + last.Load<TVec>(k).Power);
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private struct InnerProduct(ComplexRow first, ComplexRow second, int length) : IKernel
    {
        public Complex Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow a = first, b = second;
            ProductSum<TVec> sum = default;
            for (nint k = 0, end = length; k < end; k += TVec.Count) sum.Add(a.Load<TVec>(k), b.Load<TVec>(k));
            Result = sum.FirstConjugated.Sum();
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct InnerProducts(ComplexRow common, ComplexRows matrix, ComplexRow results) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            // Two rows at a time share the loads of the vector, and keep eight sums under way.
            (ComplexRow vector, ComplexRows rows, ComplexRow target) = (common, matrix, results);
            for (int r = 0; r < rows.Count; r += 2)
            {
                int next = Math.Min(r + 1, rows.Count - 1);
                ComplexRow first = rows[r], second = rows[next];
                ProductSum<TVec> firstSum = default, secondSum = default;
                for (nint k = 0, length = vector.Length; k < length; k += TVec.Count)
                {
                    ComplexVec<TVec> entry = vector.Load<TVec>(k);
                    firstSum.Add(entry, first.Load<TVec>(k));
                    secondSum.Add(entry, second.Load<TVec>(k));
                }

                target[r] = firstSum.FirstConjugated.Sum();
                target[next] = secondSum.FirstConjugated.Sum();
            }
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private struct SumOfPowers(ComplexRow entries, int length) : IKernel
    {
        public double Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow row = entries;
            TVec real = default, imaginary = default;
            for (nint k = 0, end = length; k < end; k += TVec.Count)
            {
                ComplexVec<TVec> z = row.Load<TVec>(k);
                TVec.Accumulate(ref real, z.Re, z.Re);
                TVec.Accumulate(ref imaginary, z.Im, z.Im);
            }

            Result = TVec.Sum(real + imaginary);
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Scaling(ComplexRow entries, double factor, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow row = entries;
            TVec scale = TVec.All(factor);
            for (nint k = 0, end = length; k < end; k += TVec.Count) row.Store(k, row.Load<TVec>(k) * scale);
        }
    }
}
