using Fama.Formats.Arrays;

namespace Fama.Formats.Hdf5;

/// <summary>
/// An object's header as PureHDF can take it. That library stops at HDF5 1.10, and what came later differs in a few bytes, which are
/// replaced as it reads them. Sections are those of the HDF5 File Format Specification, version 4.0.
/// </summary>
internal sealed class NewerHeader
{
    private const int Nil = 0x00, Datatype = 0x03, Layout = 0x08, Attribute = 0x0c, Continuation = 0x10;
    private const int SharedFlag = 2, ComplexClass = 11, RectangularForm = 1, LastKnownTypeVersion = 3;
    private const int TypePrefixBytes = 8, FloatTypeBytes = 20, MostMessages = 1 << 16;

    private readonly ByteSource bytes;
    private readonly long start;
    private readonly int offsetBytes, lengthBytes;
    private readonly Dictionary<long, byte> replaced = [];

    /// <summary>Reads the header at an address, or that of the root group.</summary>
    public NewerHeader(ByteSource bytes, ulong? address)
    {
        // II.A: the superblock has the widths of addresses and lengths, and then some addresses, of which one is the root's.
        (this.bytes, start) = (bytes, Hdf5Reader.FindStart(bytes)!.Value);
        long version = Number(start + 8, 1), widths = start + (version < 2 ? 13 : 9);
        (offsetBytes, lengthBytes) = ((int)Number(widths, 1), (int)Number(widths + 1, 1));
        long root = start + (version < 2 ? 24 + 4 * version + 5 * offsetBytes : 12 + 3 * offsetBytes);
        foreach (var (type, at, data) in Messages(start + ((long?)address ?? Number(root, offsetBytes))).Take(MostMessages))
        {
            if (type == Datatype)
                ReplaceType(data);
            else if (type == Layout && Number(data, 1) == 5)
                (replaced[data], HasWideChunkSizes) = (4, true);
            else if (type == Attribute && Number(TypeOfAttribute(data), 1) >> 4 > LastKnownTypeVersion)
                replaced[at] = Nil;
        }
    }

    /// <summary>Whether the entries are of HDF5 2.0's complex type, which now shows as a float in twice the room that it needs.</summary>
    public bool IsComplex { get; private set; }

    /// <summary>Version 5 of the layout differs from 4 in that the index gives a packed chunk's size in eight bytes.</summary>
    public bool HasWideChunkSizes { get; }

    /// <summary>Makes the replacements in bytes that were read from a position in the file.</summary>
    public void Apply(long position, Span<byte> read)
    {
        for (int i = 0; i < read.Length; i++)
            read[i] = replaced.GetValueOrDefault(position + i, read[i]);
    }

    // IV.A.2.d: versions 4 and 5 of a type are laid out as 3 is. A complex type is followed by the type of its parts.
    private void ReplaceType(long data)
    {
        long version = Number(data, 1) >> 4, kind = Number(data, 1) & 0x0f;
        if (kind == ComplexClass && Number(data + 1, 3) == RectangularForm)
        {
            byte[] part = bytes.Read(data + TypePrefixBytes, FloatTypeBytes);
            bytes.Read(data + 4, part.AsSpan(4, 4));
            foreach (var (i, value) in part.Index())
                replaced[data + i] = value;
            IsComplex = true;
        }
        else if (version is 4 or 5)
        {
            replaced[data] = (byte)(LastKnownTypeVersion << 4 | (int)kind);
        }
    }

    // IV.A.2.m: the type follows the name, which version 1 pads to eight bytes.
    private long TypeOfAttribute(long data)
    {
        long version = Number(data, 1), name = Number(data + 2, 2);
        return data + (version == 3 ? 9 : 8) + (version == 1 ? (name + 7) / 8 * 8 : name);
    }

    // IV.A.1: the messages lie in blocks, and a message of one kind points to a further block.
    private IEnumerable<(int Type, long At, long Data)> Messages(long header)
    {
        bool old = Number(header, 1) == 1;
        int flags = (int)Number(header + 5, 1), sizeBytes = 1 << (flags & 3);
        long size = header + 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        int typeBytes = old ? 2 : 1, prefix = old ? 8 : (flags & 4) != 0 ? 6 : 4, signature = old ? 0 : 4;
        var blocks = new Queue<(long Start, long Length)>();
        blocks.Enqueue(old ? (header + 16, Number(header + 8, 4)) : (size + sizeBytes, Number(size, sizeBytes)));
        while (blocks.TryDequeue(out var block))
        {
            for (long at = block.Start; at + prefix <= block.Start + block.Length; at += prefix + Number(at + typeBytes, 2))
            {
                long data = at + prefix;
                int type = (Number(at + typeBytes + 2, 1) & SharedFlag) != 0 ? Nil : (int)Number(at, typeBytes);

                // A checksum, as long as the signature, ends a further block.
                if (type == Continuation)
                {
                    long length = Number(data + offsetBytes, lengthBytes);
                    blocks.Enqueue((start + Number(data, offsetBytes) + signature, length - 2 * signature));
                }
                yield return (type, at, data);
            }
        }
    }

    private long Number(long at, int width) => Enumerable.Reverse(bytes.Read(at, width)).Aggregate(0L, (high, low) => high << 8 | low);
}
