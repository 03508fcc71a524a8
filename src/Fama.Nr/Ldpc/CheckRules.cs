using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>What a parity check tells a bit about its magnitude, given what the other bits told the check.</summary>
internal interface ICheckRule<TVec>
{
    /// <summary>Whether each row sees the work of the rows before it, or all see the last iteration's (flooding).</summary>
    static abstract bool Layered { get; }

    /// <summary>An LLR's reliability, in the form that <see cref="Join"/> works on.</summary>
    static abstract TVec Reliability(TVec llr);

    /// <summary>The reliability of the sum of two bits. Associative.</summary>
    static abstract TVec Join(TVec a, TVec b);

    /// <summary>The magnitude of the message.</summary>
    static abstract TVec Magnitude(TVec reliability);
}

internal readonly struct MinSumRule<TVec, T> : ICheckRule<TVec>
    where TVec : unmanaged, IBitVec<TVec, T>
    where T : unmanaged
{
    public static bool Layered => false;

    [MethodImpl(Simd.Inline)]
    public static TVec Reliability(TVec llr) => TVec.Abs(llr);

    [MethodImpl(Simd.Inline)]
    public static TVec Join(TVec a, TVec b) => TVec.MinMagnitude(a, b);

    [MethodImpl(Simd.Inline)]
    public static TVec Magnitude(TVec reliability) => reliability;
}

internal readonly struct NormalizedMinSumRule<TVec, T> : ICheckRule<TVec>
    where TVec : unmanaged, IBitVec<TVec, T>
    where T : unmanaged
{
    public static bool Layered => true;

    [MethodImpl(Simd.Inline)]
    public static TVec Reliability(TVec llr) => TVec.Abs(llr);

    [MethodImpl(Simd.Inline)]
    public static TVec Join(TVec a, TVec b) => TVec.MinMagnitude(a, b);

    [MethodImpl(Simd.Inline)]
    public static TVec Magnitude(TVec reliability) => TVec.ThreeQuarters(reliability);
}

/// <summary>The exact rule, on the odds of an error e^−|LLR|. Unlike tanh, they stay accurate for large LLRs.</summary>
internal readonly struct SumProductRule<TVec> : ICheckRule<TVec>
    where TVec : unmanaged, IBitVec<TVec, float>
{
    /// <summary>Keeps the product of two odds a normal float.</summary>
    public const float Limit = 40;

    public static bool Layered => true;

    [MethodImpl(Simd.Inline)]
    public static TVec Reliability(TVec llr) => FloatMath.ExpOfMinus(TVec.Min(TVec.Abs(llr), TVec.All(Limit)));

    [MethodImpl(Simd.Inline)]
    public static TVec Join(TVec a, TVec b) => (a + b) / TVec.MulAdd(a, b, TVec.All(1));

    [MethodImpl(Simd.Inline)]
    public static TVec Magnitude(TVec reliability) => TVec.Abs(FloatMath.Log(reliability));
}
