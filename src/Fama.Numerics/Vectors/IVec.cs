using System.Numerics;

namespace Fama.Numerics;

/// <summary>
/// A processor register that holds several numbers, one in each lane. A kernel is written once against these
/// interfaces and compiled for each width. This one has the arithmetic, which is the same for every kind of number.
/// </summary>
/// <remarks>A comparison gives a mask, which only <see cref="Select"/> reads.</remarks>
internal interface IVec<TSelf>
    where TSelf : unmanaged, IVec<TSelf>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>0, 1, 2, … across the lanes.</summary>
    static abstract TSelf Lanes { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>c + a·b, rounded once where the processor can.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a·b.</summary>
    static abstract TSelf MulSub(TSelf a, TSelf b, TSelf c);

    /// <summary>sum += a·b. In a loop of many sums it spares the register copies that <see cref="MulAdd"/> compiles to.</summary>
    static abstract void Accumulate(ref TSelf sum, TSelf a, TSelf b);

    /// <summary>The larger of two numbers, neither of them NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>The smaller of two numbers, neither of them NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>The most negative integer stays as it is.</summary>
    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Log(TSelf a);

    static abstract TSelf Exp(TSelf a);

    /// <summary>The nearest whole number, and the even one in a tie.</summary>
    static abstract TSelf Round(TSelf a);

    /// <summary>The mask of a > b, which is false for NaN.</summary>
    static abstract TSelf Greater(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf elsewhere);

    /// <summary><paramref name="value"/> where <paramref name="test"/> is above 0, and 0 elsewhere.</summary>
    static abstract TSelf WherePositive(TSelf test, TSelf value);

    /// <summary>One bit for each lane in which a > b, lane 0 lowest.</summary>
    static abstract uint GreaterBits(TSelf a, TSelf b);

    /// <summary>The m in [1, 2) with a = m·2^exponent, for a positive normal a. For doubles only.</summary>
    static abstract TSelf Mantissa(TSelf a, out TSelf exponent);

    /// <summary>The lanes in the opposite order. For doubles only.</summary>
    static abstract TSelf Reverse(TSelf a);
}

/// <summary>A register whose lanes are of type <typeparamref name="T"/>, which it loads, stores and sums.</summary>
internal unsafe interface IVec<TSelf, T> : IVec<TSelf>
    where TSelf : unmanaged, IVec<TSelf, T>
    where T : unmanaged
{
    /// <summary>The same number in every lane.</summary>
    static abstract TSelf All(T value);

    static abstract TSelf Load(T* source);

    /// <summary>Loads a pair for each lane, <paramref name="step"/> entries apart, and returns their firsts. For doubles only.</summary>
    static abstract TSelf LoadPairs(T* source, nint step, out TSelf seconds);

    /// <summary>The sum of the lanes.</summary>
    static abstract T Sum(TSelf a);

    /// <summary>The sums of two registers' lanes, in little more time than one takes. For doubles only.</summary>
    static abstract Complex Sum(TSelf re, TSelf im);

    void Store(T* target);

    /// <summary>Stores the lanes <paramref name="step"/> entries apart. For doubles only.</summary>
    void Scatter(T* target, nint step);

    /// <summary>Rounds the lanes to single precision, and stores them. For doubles only.</summary>
    void StoreAsFloats(float* target);

    /// <summary>Loads what <see cref="StoreAsFloats"/> stored. For doubles only.</summary>
    static abstract TSelf LoadFloats(float* source);
}
