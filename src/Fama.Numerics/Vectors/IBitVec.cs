namespace Fama.Numerics;

/// <summary>
/// A register of 128 bits or more, whose bits can be worked on too. The links use it for their symbols, which are
/// floats, the LDPC decoders for their messages, which are floats or integers of 16 or 8 bits, and the generators for their states.
/// </summary>
internal unsafe interface IBitVec<TSelf, T> : IVec<TSelf, T>
    where TSelf : unmanaged, IBitVec<TSelf, T>
    where T : unmanaged
{
    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int bits);

    static abstract TSelf operator >>>(TSelf a, int bits);

    /// <summary>Negates <paramref name="value"/> where the top bit of <paramref name="signs"/> is set.</summary>
    static abstract TSelf Flip(TSelf value, TSelf signs);

    /// <summary>The top bit of each lane, lane 0 lowest.</summary>
    static abstract ulong SignBits(TSelf a);

    /// <summary>Integers only: scales one float for each lane, clips it to ±limit and rounds it.</summary>
    static abstract TSelf Quantize(float* source, float scale, float limit);

    /// <summary>Floats only: takes one bit for each lane, each held in a byte, and makes it the lane's sign.</summary>
    static abstract TSelf LoadSigns(byte* bits);

    /// <summary>Floats only: splits one pair of floats for each lane into the first and the second of each.</summary>
    static abstract void LoadPairs(float* pairs, out TSelf firsts, out TSelf seconds);

    /// <summary>Floats only: the largest of the lanes, none of them NaN.</summary>
    static abstract float Largest(TSelf a);

    /// <summary>Floats only: the same 32 bits in every lane.</summary>
    static abstract TSelf Pattern(int bits);

    /// <summary>Floats only: the value that each lane's bits have as an integer.</summary>
    static abstract TSelf FromInteger(TSelf a);

    /// <summary>Floats only: moves each lane's lowest bits to its exponent.</summary>
    static abstract TSelf ToExponent(TSelf a);
}
