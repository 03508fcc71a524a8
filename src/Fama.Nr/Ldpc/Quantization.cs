namespace Fama.Nr.Ldpc;

/// <summary>How the min-sum decoders put LLRs into integers.</summary>
/// <param name="Level">The integer that a block's decisive LLR becomes.</param>
/// <param name="Limit">The largest LLR from the channel, and the largest message from a check.</param>
internal readonly record struct Quantization(float Level, float Limit)
{
    // A bin is a float's exponent and its two leading fraction bits.
    private const int BinShift = 21;
    private const int Bins = 1 << (31 - BinShift);
    private const int SampledLlrs = 500;

    public static Quantization SixteenBits { get; } = new(128, 8191);

    /// <summary>For a decoder in floating point, which only clips.</summary>
    public static Quantization None(float limit) => new(1, limit);

    /// <summary>The factor that takes a code block's decisive LLR to <see cref="Level"/>.</summary>
    /// <remarks>
    /// Min-sum does not depend on the scale of its input, and this keeps it so: neither a huge SNR nor a receiver that is
    /// wrong about its SINR saturates a block. The decisive LLR is the weakest of the strongest 1.5·K, or halfway into the
    /// redundancy if that comes first. Much stronger ones are as good as certain and much weaker ones are not needed, however
    /// unequal the subcarriers are.
    /// </remarks>
    public float Scale(ReadOnlySpan<float> llrs, int messageBits)
    {
        Span<short> counts = stackalloc short[Bins];
        int stride = (llrs.Length / SampledLlrs) | 1, received = 0, top = 0;
        for (int i = 0; i < llrs.Length; i += stride)
        {
            int bin = (BitConverter.SingleToInt32Bits(llrs[i]) >> BinShift) & (Bins - 1);
            counts[bin]++;
            received += bin == 0 ? 0 : stride;
            top = Math.Max(top, bin);
        }

        int rank = Math.Min(received, Math.Min(3 * messageBits, messageBits + received) / 2);
        while ((rank -= counts[top] * stride) > 0)
            top--;
        return top == 0 ? Level : Math.Min(Level / BitConverter.Int32BitsToSingle(top << BinShift), float.MaxValue);
    }
}
