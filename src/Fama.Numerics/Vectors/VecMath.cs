using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Elementary functions, lane by lane.</summary>
internal static unsafe class VecMath
{
    /// <summary>ln x for a positive normal x, to about 4e-16 of itself. Unlike the runtime's, it inlines into a kernel.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Log<TVec>(TVec x)
        where TVec : unmanaged, IVec<TVec, double>
    {
        // x = m·2^e with m within a factor √2 of 1, and ln m = 2·atanh s = 2·(s + s³/3 + s⁵/5 + …) for s = (m − 1)/(m + 1).
        TVec one = TVec.All(1), m = TVec.Mantissa(x, out TVec e);
        TVec carry = TVec.WherePositive(m - TVec.All(1.4142135623730951), one), unit = one + carry;
        TVec s = (m - unit) / (m + unit), s2 = s * s, s4 = s2 * s2;
        TVec even = TVec.MulAdd(s4, TVec.All(2.0 / 19), TVec.All(2.0 / 15)), odd = TVec.MulAdd(s4, TVec.All(2.0 / 21), TVec.All(2.0 / 17));
        (even, odd) = (TVec.MulAdd(even, s4, TVec.All(2.0 / 11)), TVec.MulAdd(odd, s4, TVec.All(2.0 / 13)));
        (even, odd) = (TVec.MulAdd(even, s4, TVec.All(2.0 / 7)), TVec.MulAdd(odd, s4, TVec.All(2.0 / 9)));
        (even, odd) = (TVec.MulAdd(even, s4, TVec.All(2.0 / 3)), TVec.MulAdd(odd, s4, TVec.All(2.0 / 5)));
        TVec logM = TVec.MulAdd(s * s2, TVec.MulAdd(odd, s2, even), s + s);
        return TVec.MulAdd(e + carry, TVec.All(0.6931471805599453), logM);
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
