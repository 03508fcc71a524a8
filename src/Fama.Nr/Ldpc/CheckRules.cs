using System.Runtime.CompilerServices;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>What a parity check tells a bit about its magnitude, given what the other bits told the check.</summary>
internal interface ICheckRule<TV>
{
    /// <summary>Whether each row sees the work of the rows before it, or all see the last iteration's (flooding).</summary>
    static abstract bool Layered { get; }

    /// <summary>An LLR's reliability, in the form that <see cref="Join"/> works on.</summary>
    static abstract TV Reliability(TV llr);

    /// <summary>The reliability of the sum of two bits. Associative.</summary>
    static abstract TV Join(TV a, TV b);

    /// <summary>The magnitude of the message.</summary>
    static abstract TV Magnitude(TV reliability);
}

internal readonly struct MinSumRule<TL, TV, T> : ICheckRule<TV>
    where TL : ILanes<TV, T>
    where TV : unmanaged
    where T : unmanaged
{
    public static bool Layered => false;

    public static TV Reliability(TV llr) => TL.Abs(llr);

    public static TV Join(TV a, TV b) => TL.MinMagnitude(a, b);

    public static TV Magnitude(TV reliability) => reliability;
}

internal readonly struct NormalizedMinSumRule<TL, TV, T> : ICheckRule<TV>
    where TL : ILanes<TV, T>
    where TV : unmanaged
    where T : unmanaged
{
    public static bool Layered => true;

    public static TV Reliability(TV llr) => TL.Abs(llr);

    public static TV Join(TV a, TV b) => TL.MinMagnitude(a, b);

    public static TV Magnitude(TV reliability) => TL.ThreeQuarters(reliability);
}

/// <summary>The exact rule, on the odds of an error e^−|LLR|. Unlike tanh, they stay accurate for large LLRs.</summary>
internal readonly struct SumProductRule<TL, TV> : ICheckRule<TV>
    where TL : ILanes<TV, float>
    where TV : unmanaged
{
    /// <summary>Keeps the product of two odds a normal float.</summary>
    public const float Limit = 40;

    public static bool Layered => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Reliability(TV llr) => LaneMath<TL, TV>.ExpOfMinus(TL.Min(TL.Abs(llr), TL.Create(Limit)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Join(TV a, TV b) => TL.Divide(TL.Add(a, b), TL.MultiplyAdd(a, b, TL.Create(1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Magnitude(TV reliability) => TL.Abs(LaneMath<TL, TV>.Log(reliability));
}
