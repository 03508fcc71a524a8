using Fama.Nr.Ldpc;

namespace Fama.Nr.Transport;

/// <summary>Walks a codeword in the order of rate matching (TS 38.212 clause 5.4.2.1, with the full buffer).</summary>
internal struct CircularBuffer
{
    private readonly LdpcCode code;
    private int position;

    public CircularBuffer(LdpcCode code, int redundancyVersion)
    {
        ReadOnlySpan<byte> starts = code.Graph.Number == 1 ? [0, 17, 33, 56] : [0, 13, 25, 43];
        this.code = code;
        position = code.PuncturedBits + starts[redundancyVersion] * code.LiftingSize;
    }

    /// <summary>The next run of consecutive codeword bits, at most <paramref name="wanted"/> long.</summary>
    public (int Start, int Length) Take(int wanted)
    {
        if (position == code.Length)
            position = code.PuncturedBits;
        if (position >= code.MessageBits && position < code.SystematicBits)
            position = code.SystematicBits;

        int start = position;
        position = Math.Min(start + wanted, start < code.MessageBits ? code.MessageBits : code.Length);
        return (start, position - start);
    }
}
