using System.Numerics;
using System.Runtime.InteropServices;

namespace Fama.Formats.Arrays;

/// <summary>Arrays that were parsed from text, and so are in memory already.</summary>
internal static class MemoryArray
{
    /// <summary>Room for an array, whose entries are then set by <see cref="Entries"/>.</summary>
    public static byte[] Allocate(long entries) => entries <= Array.MaxLength / 16
        ? new byte[16 * entries]
        : throw new InvalidDataException($"it holds {entries} numbers, too many for a text file. Save them as .npy or .mat.");

    public static Span<Complex> Entries(byte[] room) => MemoryMarshal.Cast<byte, Complex>(room.AsSpan());

    public static StoredArray Wrap(byte[] room, bool complex, long[] shape, bool columnMajor)
    {
        var number = NumberType.Float64 with { BigEndian = !BitConverter.IsLittleEndian };
        return new StoredArray(new ByteSource(room), complex ? EntryType.Complex(number) : new EntryType(number, 16), shape, columnMajor);
    }
}
