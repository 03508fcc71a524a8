using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Functions of floats that inline into a kernel, because they leave out the special cases of the runtime's own.</summary>
internal static class FloatMath
{
    private const float Ln2 = 0.693147181f;

    /// <summary>ln x for a positive normal x, to 2e-7 plus the rounding of the result. ln 1 is exactly 0.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Log<TVec>(TVec x)
        where TVec : unmanaged, IBitVec<TVec, float>
    {
        // x = 2^e·m with m in [1, 2), and ln m = 2·atanh((m − 1)/(m + 1)).
        TVec one = TVec.All(1);
        TVec e = TVec.MulAdd(TVec.FromInteger(x & TVec.Pattern(0x7F80_0000)), TVec.All(1f / (1 << 23)), TVec.All(-127));
        TVec m = (x & TVec.Pattern(0x007F_FFFF)) ^ one;
        TVec s = (m - one) / (m + one);
        TVec series = Polynomial(s * s, 2, 2f / 3, 2f / 5, 2f / 7, 2f / 9, 2f / 11);
        return TVec.MulAdd(e, TVec.All(Ln2), s * series);
    }

    /// <summary>e^−x for x from 0 to 80, to 1e-5 of itself. e^0 is exactly 1.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec ExpOfMinus<TVec>(TVec x)
        where TVec : unmanaged, IBitVec<TVec, float>
    {
        // Adding 1.5·2^23 rounds to an integer n, which is left in the lowest bits with the exponent's bias.
        TVec shifter = TVec.All((3 << 22) + 127);
        TVec rounded = TVec.MulAdd(x, TVec.All(-1 / Ln2), shifter);
        TVec rest = TVec.MulAdd(rounded - shifter, TVec.All(Ln2), x);
        return TVec.ToExponent(rounded) * Polynomial(rest, 1, -1, 1f / 2, -1f / 6, 1f / 24, -1f / 120);
    }

    /// <summary>sin(x)/x from x², for x within ±π/2, by Taylor's series. It is good to 5e-7.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec SincOfRoot<TVec>(TVec square)
        where TVec : unmanaged, IVec<TVec, float> => Polynomial(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362_880, -1f / 39_916_800);

    /// <summary>cos x in the same way.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec CosOfRoot<TVec>(TVec square)
        where TVec : unmanaged, IVec<TVec, float> => Polynomial(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40_320, -1f / 3_628_800);

    /// <summary>c0 + c1·x + … + c5·x⁵.</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Polynomial<TVec>(TVec x, float c0, float c1, float c2, float c3, float c4, float c5)
        where TVec : unmanaged, IVec<TVec, float>
    {
        TVec sum = TVec.MulAdd(x, TVec.All(c5), TVec.All(c4));
        sum = TVec.MulAdd(x, sum, TVec.All(c3));
        sum = TVec.MulAdd(x, sum, TVec.All(c2));
        sum = TVec.MulAdd(x, sum, TVec.All(c1));
        return TVec.MulAdd(x, sum, TVec.All(c0));
    }
}
