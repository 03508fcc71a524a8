namespace Fama.Numerics;

/// <summary>
/// What a row of LDPC checks does, on the runtime's own vector type <typeparamref name="TBare"/>. Such a row unrolls into hundreds of
/// steps, and with a struct around each value the compiler gives up inlining and spills its registers: up to twice the time.
/// </summary>
internal unsafe interface IBareVec<TBare, T>
    where TBare : unmanaged
    where T : unmanaged
{
    static abstract TBare LoadBare(T* source);

    static abstract void StoreBare(T* target, TBare value);

    static abstract TBare Xor(TBare a, TBare b);

    /// <summary>The absolute value. The most negative integer stays as it is.</summary>
    static abstract TBare Magnitude(TBare a);

    /// <summary>a + b, where integers stop at the ends of their range.</summary>
    static abstract TBare AddSaturate(TBare a, TBare b);

    /// <summary>a − b, where integers stop at the ends of their range.</summary>
    static abstract TBare SubtractSaturate(TBare a, TBare b);

    /// <summary>Negates <paramref name="value"/> where the top bit of <paramref name="signs"/> is set.</summary>
    static abstract TBare Flip(TBare value, TBare signs);

    /// <summary>Integers only: the smaller of two absolute values, of which the most negative integer is the largest.</summary>
    static abstract TBare MinMagnitude(TBare a, TBare b);

    /// <summary>Integers only: 0.75·a for an absolute value a, rounded half up.</summary>
    static abstract TBare ThreeQuarters(TBare a);
}
