using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Σ factors[r]·rows[r] over a few rows, for a kernel that needs it one vector at a time and never stores it.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct RowCombination(ComplexRows rows, ComplexRow factors)
{
    /// <summary>Adds the entries from <paramref name="index"/> on to a sum.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> AddTo<TVec>(ComplexVec<TVec> sum, nint index)
        where TVec : unmanaged, IVec<TVec, double>
    {
        Bounds.CheckRange(index, TVec.Count, Simd.Pad(rows.Length));
        Bounds.CheckRange(0, rows.Count, Simd.Pad(factors.Length));
        double* row = rows.Start + index, re = factors.Re, im = factors.Im;
        for (nint r = 0, count = rows.Count, stride = rows.Stride, step = 2 * stride; r < count; r++, row += step)
            sum = sum.PlusProduct(ComplexVec.Load<TVec>(row, row + stride), new ComplexVec<TVec>(TVec.All(re[r]), TVec.All(im[r])));
        return sum;
    }

    /// <summary>The same for two neighbouring vectors, whose sums the processor overlaps.</summary>
    [MethodImpl(Simd.Inline)]
    public void AddTo<TVec>(ref ComplexVec<TVec> first, ref ComplexVec<TVec> second, nint index)
        where TVec : unmanaged, IVec<TVec, double>
    {
        Bounds.CheckRange(index, 2 * TVec.Count, Simd.Pad(rows.Length));
        Bounds.CheckRange(0, rows.Count, Simd.Pad(factors.Length));
        double* row = rows.Start + index, re = factors.Re, im = factors.Im;
        for (nint r = 0, count = rows.Count, stride = rows.Stride, step = 2 * stride; r < count; r++, row += step)
        {
            var factor = new ComplexVec<TVec>(TVec.All(re[r]), TVec.All(im[r]));
            first = first.PlusProduct(ComplexVec.Load<TVec>(row, row + stride), factor);
            second = second.PlusProduct(ComplexVec.Load<TVec>(row + TVec.Count, row + TVec.Count + stride), factor);
        }
    }
}
