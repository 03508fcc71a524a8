using System.Runtime.CompilerServices;

namespace Fama.Nr.Vectors;

/// <summary>Functions of floats that inline into a kernel, for leaving out the special cases of the runtime's own.</summary>
internal static class LaneMath<TL, TV>
    where TL : ILanes<TV, float>
    where TV : unmanaged
{
    private const float Ln2 = 0.693147181f;

    /// <summary>ln x for a positive normal x, to 2e-7 plus the rounding of the result. ln 1 is exactly 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Log(TV x)
    {
        // x = 2^e·m with m in [1, 2), and ln m = 2·atanh((m − 1)/(m + 1)).
        var one = TL.Create(1);
        var e = TL.MultiplyAdd(TL.FromInteger(TL.And(x, TL.Bits(0x7F80_0000))), TL.Create(1f / (1 << 23)), TL.Create(-127));
        var m = TL.Xor(TL.And(x, TL.Bits(0x007F_FFFF)), one);
        var s = TL.Divide(TL.Subtract(m, one), TL.Add(m, one));
        return TL.MultiplyAdd(e, TL.Create(Ln2), TL.Multiply(s, Polynomial(TL.Multiply(s, s), 2, 2f / 3, 2f / 5, 2f / 7, 2f / 9, 2f / 11)));
    }

    /// <summary>e^−x for x from 0 to 80, to 1e-5 of itself. e^0 is exactly 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV ExpOfMinus(TV x)
    {
        // Adding 1.5·2^23 rounds to an integer n, which is left in the lowest bits with the exponent's bias.
        var shifter = TL.Create((3 << 22) + 127);
        var rounded = TL.MultiplyAdd(x, TL.Create(-1 / Ln2), shifter);
        var rest = TL.MultiplyAdd(TL.Subtract(rounded, shifter), TL.Create(Ln2), x);
        return TL.Multiply(TL.ToExponent(rounded), Polynomial(rest, 1, -1, 1f / 2, -1f / 6, 1f / 24, -1f / 120));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Polynomial(TV x, float c0, float c1, float c2, float c3, float c4, float c5)
    {
        var sum = TL.MultiplyAdd(x, TL.Create(c5), TL.Create(c4));
        sum = TL.MultiplyAdd(x, sum, TL.Create(c3));
        sum = TL.MultiplyAdd(x, sum, TL.Create(c2));
        sum = TL.MultiplyAdd(x, sum, TL.Create(c1));
        return TL.MultiplyAdd(x, sum, TL.Create(c0));
    }
}
