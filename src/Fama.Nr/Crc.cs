using System.Buffers.Binary;

namespace Fama.Nr;

/// <summary>The cyclic redundancy checks of TS 38.212 clause 5.1, on bytes with the first bit highest.</summary>
internal sealed class Crc
{
    // Entry 256·n + b is the remainder of byte b followed by n zero bytes, at the top of 32 bits.
    private readonly uint[] remainders = new uint[8 * 256];

    private Crc(int bits, uint polynomial)
    {
        Bytes = bits / 8;
        for (int i = 0; i < remainders.Length; i++)
        {
            uint register = i < 256 ? (uint)i << 24 : remainders[i - 256];
            for (int bit = 0; bit < 8; bit++)
                register = (register << 1) ^ ((register >> 31) * (polynomial << (32 - bits)));
            remainders[i] = register;
        }
    }

    public static Crc Crc16 { get; } = new(16, 0x1021);

    public static Crc Crc24A { get; } = new(24, 0x864CFB);

    public static Crc Crc24B { get; } = new(24, 0x800063);

    /// <summary>The length of the parity.</summary>
    public int Bytes { get; }

    /// <summary>Fills the last <see cref="Bytes"/> of a block with the parity of the rest.</summary>
    public void Attach(Span<byte> block)
    {
        uint parity = Remainder(block[..^Bytes]);
        for (int i = 0; i < Bytes; i++)
            block[^(Bytes - i)] = (byte)(parity >> (24 - 8 * i));
    }

    public bool Passes(ReadOnlySpan<byte> block) => Remainder(block) == 0;

    private uint Remainder(ReadOnlySpan<byte> message)
    {
        ReadOnlySpan<uint> table = remainders.AsSpan(0, 8 * 256);
        uint register = 0;
        for (; message.Length >= 8; message = message[8..])
        {
            register ^= BinaryPrimitives.ReadUInt32BigEndian(message);
            register = table[768 + message[4]] ^ table[512 + message[5]] ^ table[256 + message[6]] ^ table[message[7]]
                ^ table[1792 + (byte)(register >> 24)] ^ table[1536 + (byte)(register >> 16)]
                ^ table[1280 + (byte)(register >> 8)] ^ table[1024 + (byte)register];
        }

        foreach (byte next in message)
            register = (register << 8) ^ table[(byte)(register >> 24) ^ next];
        return register;
    }
}
