namespace Fama.Nr.Vectors;

/// <summary>The operations of one vector width, so that each kernel is written once.</summary>
/// <typeparam name="TV">The vector.</typeparam>
/// <typeparam name="T">Its element: <see cref="float"/>, <see cref="short"/> or <see cref="sbyte"/>.</typeparam>
internal unsafe interface ILanes<TV, T>
    where TV : unmanaged
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TV Create(T value);

    static abstract TV Load(T* source);

    static abstract void Store(T* destination, TV value);

    /// <summary>Saturates for integers.</summary>
    static abstract TV Add(TV a, TV b);

    /// <summary>Saturates for integers.</summary>
    static abstract TV Subtract(TV a, TV b);

    static abstract TV Multiply(TV a, TV b);

    static abstract TV Divide(TV a, TV b);

    /// <summary>Not for NaN.</summary>
    static abstract TV Min(TV a, TV b);

    /// <summary>Not for NaN.</summary>
    static abstract TV Max(TV a, TV b);

    /// <summary>The most negative integer stays as it is.</summary>
    static abstract TV Abs(TV a);

    /// <summary>The smaller of two results of <see cref="Abs"/>, of which the most negative integer is the largest.</summary>
    static abstract TV MinMagnitude(TV a, TV b);

    static abstract TV Xor(TV a, TV b);

    static abstract TV And(TV a, TV b);

    /// <summary>Integers only: 0.75·a for a magnitude a, rounded half up.</summary>
    static abstract TV ThreeQuarters(TV a);

    /// <summary>Negates <paramref name="value"/> where the top bit of <paramref name="signs"/> is set.</summary>
    static abstract TV Flip(TV value, TV signs);

    /// <summary>The top bit of each lane, lane 0 lowest.</summary>
    static abstract ulong SignBits(TV a);

    /// <summary>Floats only: moves <see cref="Count"/> bits, one a byte, to the lanes' signs.</summary>
    static abstract TV LoadSigns(byte* bits);

    /// <summary>Integers only: scales <see cref="Count"/> floats, clips them to ±limit and rounds them.</summary>
    static abstract TV Quantize(float* source, float scale, float limit);

    /// <summary>Floats only: a·b + c, fused where the processor can.</summary>
    static abstract TV MultiplyAdd(TV a, TV b, TV c);

    /// <summary>Floats only.</summary>
    static abstract TV SquareRoot(TV a);

    /// <summary>Floats only: the same bits in every lane.</summary>
    static abstract TV Bits(int pattern);

    /// <summary>Floats only: the value that each lane's bits have as an integer.</summary>
    static abstract TV FromInteger(TV a);

    /// <summary>Floats only: moves each lane's lowest bits to its exponent.</summary>
    static abstract TV ToExponent(TV a);
}
