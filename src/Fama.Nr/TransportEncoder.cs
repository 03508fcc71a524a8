using Fama.Nr.Ldpc;
using Fama.Nr.Transport;
using Fama.Numerics;

namespace Fama.Nr;

/// <summary>Encodes transport blocks (TS 38.212 clause 7.2): CRCs, segmentation, LDPC, rate matching and interleaving.</summary>
/// <remarks>It owns its scratch memory, so each thread needs its own.</remarks>
public sealed class TransportEncoder
{
    private readonly TransportFormat format;
    private readonly LdpcEncoder ldpc;
    private readonly BitPlanes<byte> planes;
    private readonly byte[] withCrc;
    private readonly byte[] message;

    /// <summary>Prepares for blocks of one format.</summary>
    /// <param name="format">The sizes of the blocks.</param>
    public TransportEncoder(TransportFormat format)
        : this(format, Simd.Bits)
    {
    }

    internal TransportEncoder(TransportFormat format, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(format);
        this.format = format;
        ldpc = new LdpcEncoder(format.Code, format.UsedRows(), vectorBits);
        planes = new BitPlanes<byte>(format.BitsPerSymbol, format.Symbols);
        withCrc = new byte[format.BytesWithCrc];
        message = new byte[format.Code.MessageBits / 8];
    }

    /// <summary>Encodes one block. In both spans the first bit is the highest of the first byte.</summary>
    /// <param name="payload">The <see cref="TransportFormat.Size"/> bits to send.</param>
    /// <param name="coded">Receives the <see cref="TransportFormat.CodedBits"/> bits, before scrambling. Zeros fill the last byte.</param>
    public void Encode(ReadOnlySpan<byte> payload, Span<byte> coded)
    {
        int bytes = (format.CodedBits + 7) / 8;
        if (coded.Length != bytes)
            throw new ArgumentException($"The coded bits take {bytes} bytes, not {coded.Length}.", nameof(coded));

        EncodePlanes(payload);
        coded.Clear();
        for (int plane = 0; plane < planes.Planes; plane++)
        {
            int at = plane;
            foreach (byte bit in planes[plane])
            {
                coded[at >> 3] |= (byte)(bit << (~at & 7));
                at += planes.Planes;
            }
        }
    }

    /// <summary>Encodes one block into planes that the next call overwrites.</summary>
    internal BitPlanes<byte> EncodePlanes(ReadOnlySpan<byte> payload)
    {
        format.RequirePayload(payload.Length, nameof(payload));
        payload.CopyTo(withCrc);
        format.Crc.Attach(withCrc);

        int part = withCrc.Length / format.CodeBlocks;
        for (int block = 0; block < format.CodeBlocks; block++)
        {
            withCrc.AsSpan(block * part, part).CopyTo(message);
            if (format.CodeBlocks > 1)
                Crc.Crc24B.Attach(message);
            MatchRate(ldpc.Encode(message), format.SymbolsOf(block));
        }

        return planes;
    }

    private void MatchRate(ReadOnlySpan<byte> codeword, Range symbols)
    {
        var buffer = new CircularBuffer(format.Code, format.RedundancyVersion);
        for (int plane = 0; plane < planes.Planes; plane++)
        {
            for (var row = planes[plane][symbols]; !row.IsEmpty;)
            {
                var (start, length) = buffer.Take(row.Length);
                codeword.Slice(start, length).CopyTo(row);
                row = row[length..];
            }
        }
    }
}
