using System.Numerics.Tensors;
using Fama.Nr.Ldpc;
using Fama.Nr.Transport;
using Fama.Numerics;

namespace Fama.Nr;

/// <summary>Decodes transport blocks: the reverse of <see cref="TransportEncoder"/>.</summary>
/// <remarks>It owns its scratch memory, so each thread needs its own.</remarks>
public sealed class TransportDecoder
{
    internal const int DefaultIterations = 50;

    // Certain enough for any decoder, and its repeats add up without overflow.
    private const float LargestLlr = 1e30f;

    private readonly TransportFormat format;
    private readonly int maxIterations;
    private readonly LdpcDecoder ldpc;
    private readonly byte[] withCrc;
    private readonly byte[] message;

    /// <summary>Prepares for blocks of one format.</summary>
    /// <param name="format">The sizes of the blocks.</param>
    /// <param name="algorithm">The LDPC decoder.</param>
    /// <param name="iterations">The most iterations for a code block. One that decodes sooner stops sooner.</param>
    public TransportDecoder(TransportFormat format, LdpcAlgorithm algorithm = LdpcAlgorithm.MinSum, int iterations = DefaultIterations)
        : this(
            format ?? throw new ArgumentNullException(nameof(format)),
            LdpcDecoder.Create(format.Code, format.UsedRows(), algorithm, Simd.Bits),
            iterations)
    {
    }

    internal TransportDecoder(TransportFormat format, LdpcDecoder ldpc, int iterations)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(iterations);
        this.format = format;
        this.ldpc = ldpc;
        maxIterations = iterations;
        Llrs = new BitPlanes<float>(format.BitsPerSymbol, format.Symbols);
        withCrc = new byte[format.BytesWithCrc];
        message = new byte[format.Code.MessageBits / 8];
    }

    /// <summary>The input of <see cref="DecodePlanes"/>: finite values.</summary>
    internal BitPlanes<float> Llrs { get; }

    /// <summary>The iterations that the last transport block took, over all its code blocks.</summary>
    internal int Iterations { get; private set; }

    /// <summary>Decodes one block.</summary>
    /// <param name="llrs">
    /// ln(P(0)/P(1)) for each of the <see cref="TransportFormat.CodedBits"/> bits, in the order sent and after descrambling.
    /// NaN counts as 0, an erasure.
    /// </param>
    /// <param name="payload">
    /// Receives the <see cref="TransportFormat.Size"/> bits, the first highest. A failure leaves it as it was.
    /// </param>
    /// <returns>Whether every bit was decided and every CRC passed.</returns>
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> payload)
    {
        if (llrs.Length != format.CodedBits)
            throw new ArgumentException($"The block has {format.CodedBits} coded bits, not {llrs.Length}.", nameof(llrs));

        for (int plane = 0; plane < Llrs.Planes; plane++)
        {
            var row = Llrs[plane];
            for (int symbol = 0; symbol < row.Length; symbol++)
            {
                float llr = llrs[symbol * Llrs.Planes + plane];
                row[symbol] = float.IsNaN(llr) ? 0 : float.ClampNative(llr, -LargestLlr, LargestLlr);
            }
        }

        return DecodePlanes(payload);
    }

    /// <summary>Decodes <see cref="Llrs"/>, giving up at the first code block that fails.</summary>
    internal bool DecodePlanes(Span<byte> payload)
    {
        format.RequirePayload(payload.Length, nameof(payload));
        Iterations = 0;
        int part = withCrc.Length / format.CodeBlocks;
        for (int block = 0; block < format.CodeBlocks; block++)
        {
            RecoverRate(format.SymbolsOf(block), ldpc.Llrs);
            bool decoded = ldpc.Decode(maxIterations, format.CodeBlocks > 1 ? Crc.Crc24B : format.Crc, message, out int iterations);
            Iterations += iterations;
            if (!decoded)
                return false;
            message.AsSpan(0, part).CopyTo(withCrc.AsSpan(block * part));
        }

        if (!format.Crc.Passes(withCrc))
            return false;
        withCrc.AsSpan(0, payload.Length).CopyTo(payload);
        return true;
    }

    // Repeats add up here in floating point, before anything is quantised.
    private void RecoverRate(Range symbols, Span<float> codeword)
    {
        codeword.Clear();
        var buffer = new CircularBuffer(format.Code, format.RedundancyVersion);
        for (int plane = 0; plane < Llrs.Planes; plane++)
        {
            for (var row = Llrs[plane][symbols]; !row.IsEmpty;)
            {
                var (start, length) = buffer.Take(row.Length);
                TensorPrimitives.Add(codeword.Slice(start, length), row[..length], codeword.Slice(start, length));
                row = row[length..];
            }
        }
    }
}
