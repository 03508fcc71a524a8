using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Elementary functions, lane by lane.</summary>
internal static unsafe class VecMath
{
    /// <summary>re² + im².</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Power<TVec>(TVec re, TVec im)
        where TVec : unmanaged, IVec<TVec, double> => TVec.MulAdd(re, re, im * im);

    /// <summary>Adds the four real products of a and b to their sums, each named for the part of a, then of b.</summary>
    [MethodImpl(Simd.Inline)]
    public static void AddProducts<TVec>(TVec aRe, TVec aIm, TVec bRe, TVec bIm, ref TVec rr, ref TVec ii, ref TVec ri, ref TVec ir)
        where TVec : unmanaged, IVec<TVec, double>
    {
        TVec.Accumulate(ref rr, aRe, bRe);
        TVec.Accumulate(ref ii, aIm, bIm);
        TVec.Accumulate(ref ri, aRe, bIm);
        TVec.Accumulate(ref ir, aIm, bRe);
    }

    /// <summary>ln(1 + x) for x ≥ 0, without losing a small x.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Log1P<TVec>(TVec x)
        where TVec : unmanaged, IVec<TVec, double>
    {
        TVec one = TVec.All(1), sum = one + x;
        return TVec.Log(sum) + (x - (sum - one)) / sum;
    }

    [MethodImpl(Simd.Inline)]
    public static double Largest<TVec>(TVec a)
        where TVec : unmanaged, IVec<TVec, double>
    {
        double* lanes = (double*)&a;
        double largest = lanes[0];
        for (int i = 1; i < TVec.Count; i++) largest = double.MaxNative(largest, lanes[i]);
        return largest;
    }

    /// <summary>cos and sin of 2π·turns, to about 1e-15.</summary>
    [MethodImpl(Simd.Inline)]
    public static void CosSin<TVec>(TVec turns, out TVec cos, out TVec sin)
        where TVec : unmanaged, IVec<TVec, double>
    {
        // Taylor series at a quarter of the angle, which is within π/4, then doubled twice: no quadrants to sort out.
        TVec x = (turns - TVec.Round(turns)) * TVec.All(Math.PI / 2), x2 = x * x;
        TVec s = TVec.MulAdd(x2, TVec.All(-1.0 / 1307674368000), TVec.All(1.0 / 6227020800));
        s = TVec.MulAdd(s, x2, TVec.All(-1.0 / 39916800));
        s = TVec.MulAdd(s, x2, TVec.All(1.0 / 362880));
        s = TVec.MulAdd(s, x2, TVec.All(-1.0 / 5040));
        s = TVec.MulAdd(s, x2, TVec.All(1.0 / 120));
        s = TVec.MulAdd(s, x2, TVec.All(-1.0 / 6));
        s = TVec.MulAdd(s * x2, x, x);
        TVec one = TVec.All(1), twice = s + s;
        TVec sinHalf = twice * TVec.Sqrt(TVec.MulSub(s, s, one)), cosHalf = TVec.MulSub(twice, s, one);
        twice = sinHalf + sinHalf;
        sin = twice * cosHalf;
        cos = TVec.MulSub(twice, sinHalf, one);
    }
}
