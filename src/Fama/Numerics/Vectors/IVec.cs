namespace Fama.Numerics;

/// <summary>A register of doubles. Kernels are written once against this and compiled for each width.</summary>
/// <remarks>A comparison gives a mask, which only <see cref="Select"/> and <see cref="Bits"/> read.</remarks>
internal unsafe interface IVec<TSelf>
    where TSelf : unmanaged, IVec<TSelf>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, … across the lanes.</summary>
    static abstract TSelf Lanes { get; }

    static abstract TSelf All(double value);

    static abstract TSelf Load(double* source);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>c + a·b.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>sum += a·b. Written in place, it spares a loop of many sums the register copies that <see cref="MulAdd"/> compiles to.</summary>
    static abstract void Accumulate(ref TSelf sum, TSelf a, TSelf b);

    /// <summary>c − a·b.</summary>
    static abstract TSelf MulSub(TSelf a, TSelf b, TSelf c);

    /// <summary>The larger of two numbers, neither of them NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>The smaller of two numbers, neither of them NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Log(TSelf a);

    static abstract TSelf Round(TSelf a);

    static abstract TSelf Greater(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf elsewhere);

    /// <summary>One bit a lane of a mask, lane 0 lowest.</summary>
    static abstract uint Bits(TSelf mask);

    static abstract double Sum(TSelf a);

    void Store(double* target);
}
