using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>What a parity check tells a bit about its magnitude, given what the other bits told the check.</summary>
internal interface ICheckRule<TBare>
{
    /// <summary>Whether each row sees the work of the rows before it, or all see the last iteration's (flooding).</summary>
    static abstract bool Layered { get; }

    /// <summary>An LLR's reliability, in the form that <see cref="Join"/> works on.</summary>
    static abstract TBare Reliability(TBare llr);

    /// <summary>The reliability of the sum of two bits. Associative.</summary>
    static abstract TBare Join(TBare a, TBare b);

    /// <summary>The magnitude of the message.</summary>
    static abstract TBare Magnitude(TBare reliability);
}

internal readonly struct MinSumRule<TVec, TBare, T> : ICheckRule<TBare>
    where TVec : IBareVec<TBare, T>
    where TBare : unmanaged
    where T : unmanaged
{
    public static bool Layered => false;

    [MethodImpl(Simd.Inline)]
    public static TBare Reliability(TBare llr) => TVec.Magnitude(llr);

    [MethodImpl(Simd.Inline)]
    public static TBare Join(TBare a, TBare b) => TVec.MinMagnitude(a, b);

    [MethodImpl(Simd.Inline)]
    public static TBare Magnitude(TBare reliability) => reliability;
}

internal readonly struct NormalizedMinSumRule<TVec, TBare, T> : ICheckRule<TBare>
    where TVec : IBareVec<TBare, T>
    where TBare : unmanaged
    where T : unmanaged
{
    public static bool Layered => true;

    [MethodImpl(Simd.Inline)]
    public static TBare Reliability(TBare llr) => TVec.Magnitude(llr);

    [MethodImpl(Simd.Inline)]
    public static TBare Join(TBare a, TBare b) => TVec.MinMagnitude(a, b);

    [MethodImpl(Simd.Inline)]
    public static TBare Magnitude(TBare reliability) => TVec.ThreeQuarters(reliability);
}

/// <summary>The exact rule, on the odds of an error e^−|LLR|. Unlike tanh, they stay accurate for large LLRs.</summary>
internal readonly struct SumProductRule<TVec, TBare> : ICheckRule<TBare>
    where TVec : unmanaged, IBitVec<TVec, float>
    where TBare : unmanaged
{
    /// <summary>Keeps the product of two odds a normal float.</summary>
    public const float Limit = 40;

    public static bool Layered => true;

    [MethodImpl(Simd.Inline)]
    public static TBare Reliability(TBare llr) => Bare(FloatMath.ExpOfMinus(TVec.Min(TVec.Abs(Wrap(llr)), TVec.All(Limit))));

    [MethodImpl(Simd.Inline)]
    public static TBare Join(TBare a, TBare b) => Bare((Wrap(a) + Wrap(b)) / TVec.MulAdd(Wrap(a), Wrap(b), TVec.All(1)));

    [MethodImpl(Simd.Inline)]
    public static TBare Magnitude(TBare reliability) => Bare(TVec.Abs(FloatMath.Log(Wrap(reliability))));

    [MethodImpl(Simd.Inline)]
    private static TVec Wrap(TBare a) => Unsafe.BitCast<TBare, TVec>(a);

    [MethodImpl(Simd.Inline)]
    private static TBare Bare(TVec a) => Unsafe.BitCast<TVec, TBare>(a);
}
