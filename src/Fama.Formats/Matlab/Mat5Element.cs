using System.Buffers.Binary;
using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats.Matlab;

/// <summary>A data element of a level 5 MAT-file: a type, a length and that many bytes.</summary>
internal readonly record struct Mat5Element(uint Type, ByteSource Data, bool BigEndian)
{
    public const uint Int8 = 1, UInt16 = 4, Int32 = 5, UInt32 = 6, Double = 9, Matrix = 14, Compressed = 15;

    /// <summary>The type of the stored numbers, which MATLAB narrows where that loses nothing. Characters count as their codes.</summary>
    public NumberType Number => Type switch
    {
        1 => new('i', 1),
        2 or 16 => new('u', 1),
        3 => new('i', 2, BigEndian),
        4 or 17 => new('u', 2, BigEndian),
        5 => new('i', 4, BigEndian),
        6 or 18 => new('u', 4, BigEndian),
        7 => new('f', 4, BigEndian),
        9 => new('f', 8, BigEndian),
        12 => new('i', 8, BigEndian),
        13 => new('u', 8, BigEndian),
        _ => throw FileLimits.Damaged($"an element of type {Type} stands where numbers belong"),
    };

    public static uint Word(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Reads the element at a position, and moves that to the next element.</summary>
    public static Mat5Element Read(ByteSource source, ref long at, bool bigEndian)
    {
        Span<byte> tag = stackalloc byte[8];
        source.Read(at, tag);
        uint type = Word(tag, bigEndian);
        long start = at;
        at += 8;

        // Up to four bytes may share the tag, with their length in the upper half of the type.
        if (type >> 16 != 0)
            return new Mat5Element(type & 0xffff, source.Slice(start + 4, 4).Slice(0, type >> 16), bigEndian);
        long length = Word(tag[4..], bigEndian);
        at += type == Compressed ? length : (length + 7) & ~7;

        // Octave overstates the length of a matrix that ends in a short text.
        if (type == Matrix && start + 8 + length - source.Length is > 0 and < 8)
            length = source.Length - start - 8;
        return new Mat5Element(type, source.Slice(start + 8, length), bigEndian);
    }

    public long[] Integers()
    {
        if (Type is not (Int32 or UInt32) || Data.Length > 4 * FileLimits.Axes)
            throw FileLimits.Damaged("a variable's header is malformed");
        bool bigEndian = BigEndian;
        return [.. Data.Read(0, Data.Length & ~3).Chunk(4).Select(word => (long)(int)Word(word, bigEndian))];
    }

    public string Name() => Data.Length <= FileLimits.NameBytes
        ? Encoding.UTF8.GetString(Data.Read(0, Data.Length)).Split('\0')[0]
        : throw FileLimits.Damaged($"it declares a name of {Data.Length} bytes");

    public StoredArray Plane(long[] shape) => Data.Length == FileLimits.Entries(shape) * Number.Size
        ? new StoredArray(Data, EntryType.Real(Number), shape, columnMajor: true)
        : throw FileLimits.Damaged($"an array of {string.Join('x', shape)} holds {Data.Length / Number.Size} numbers");
}
