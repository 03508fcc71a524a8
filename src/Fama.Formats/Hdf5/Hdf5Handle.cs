using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Formats.Arrays;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VFD;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// One thread's view of an HDF5 file through PureHDF, which is kept from looping or overflowing the stack on a damaged one.
/// </summary>
internal sealed class Hdf5Handle : SourceStream
{
    /// <summary>What an unpacked chunk may have beyond its size, because an earlier filter added a checksum.</summary>
    public const int ChecksumRoom = 8;

    private const int PageBytes = 4096, KeptFromBytes = 256;

    private readonly ByteSource bytes;
    private readonly byte[] page = new byte[PageBytes];
    private readonly Dictionary<(long Position, int Count), byte[]> kept = [];
    private readonly Dictionary<ulong, NewerHeader> newerHeaders = [];

    // Superblock version 3 marks a file that was written with libver="v110" or later.
    private readonly bool newFormat;
    private long pageStart = -PageBytes;
    private long allowance, keptBytes;
    private NewerHeader? decoding;

    static Hdf5Handle()
    {
        H5Filter.Register(new BoundedDeflate());
        H5Filter.Register(new LzfFilter());
    }

    public Hdf5Handle(ByteSource bytes)
        : base(bytes)
    {
        this.bytes = bytes;
        long start = Hdf5Reader.FindStart(bytes)!.Value;
        newFormat = start + 8 < Length && bytes.Read(start + 8, 1)[0] == 3;
        File = DecodeHeader(null, () =>
        {
            // PureHDF looks for the superblock from here on, and by itself misses one at 1024 or beyond.
            Position = start;
            return NativeFile.InternalOpen(new BoundedDriver(this), "");
        });
    }

    public NativeFile File { get; }

    /// <summary>The object at an address. The public way searches the whole file, which makes a cell of n elements cost n².</summary>
    public IH5Object At(ulong address) => DecodeHeader(address, () => new NativeNamedReference("", address, File).Dereference());

    /// <summary>What <see cref="At"/> had to translate, if anything.</summary>
    public NewerHeader? NewerHeaderAt(ulong address) => newerHeaders.GetValueOrDefault(address);

    /// <summary>Runs one step of reading. PureHDF throws plain exceptions for whatever is wrong with a file.</summary>
    public T Guard<T>(Func<T> step)
    {
        // No sound step reads the file's structure more than a few times over.
        allowance = 4 * Length + (1 << 16);
        try
        {
            return step();
        }
        catch (Exception e) when (e is not (InvalidDataException or OperationCanceledException or MissingMemberException))
        {
            throw new InvalidDataException(Explain(e.GetBaseException().Message.TrimEnd('.')), e);
        }
    }

    // PureHDF reads the structure a few bytes at a time.
    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if ((allowance -= buffer.Length) < 0 || Position < 0 || buffer.Length > Length - Position)
            throw FileLimits.Damaged("its HDF5 structure leads in a circle or beyond its end");
        if (buffer.Length > PageBytes)
            return base.Read(buffer);

        long at = Position;
        if (at < pageStart || at + buffer.Length > pageStart + PageBytes)
        {
            pageStart = at;
            _ = base.Read(page);
        }
        page.AsSpan((int)(at - pageStart), buffer.Length).CopyTo(buffer);
        decoding?.Apply(at, buffer);
        Position = at + buffer.Length;
        return buffer.Length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            File.Dispose();
        base.Dispose(disposing);
    }

    private T DecodeHeader<T>(ulong? address, Func<T> decode)
    {
        try
        {
            return Guard(decode);
        }
        catch (InvalidDataException)
        {
            decoding = new NewerHeader(bytes, address);
            if (address is { } known)
                newerHeaders[known] = decoding;
            return Guard(decode);
        }
        finally
        {
            decoding = null;
        }
    }

    // PureHDF asks for a group's whole heap of names again for each name. Keeping it makes n names cost n, not n².
    private byte[] ReadBytes(int count)
    {
        if (count > Math.Min(Length - Position, FileLimits.Hdf5StructureBytes))
            throw FileLimits.Damaged($"a part of its HDF5 structure declares {count} bytes");
        var place = (Position, count);
        if (count >= KeptFromBytes && kept.TryGetValue(place, out byte[]? known))
        {
            Position += count;
            return known;
        }

        byte[] read = new byte[count];
        ReadExactly(read);
        if (count < KeptFromBytes)
            return read;
        if ((keptBytes += count) > FileLimits.Hdf5StructureBytes)
        {
            kept.Clear();
            keptBytes = count;
        }
        return kept[place] = read;
    }

    private string Explain(string cause) => cause.Split('\'') switch
    {
        ["Could not find filter ", var name, ..] =>
            $"an array is compressed with {name.Brief()}, which is not read. Save it again with gzip or LZF, or without compression.",
        _ when newFormat && cause.Contains("version", StringComparison.OrdinalIgnoreCase) =>
            $"it was written with libver='latest', and has a structure of HDF5 1.12 or later that is not read ({cause}). "
            + "Load the array with h5py, and save it with numpy.save or to a file that is opened without libver.",
        _ => $"its HDF5 structure is cut off, damaged or of a kind that is not supported ({cause}). Copy or save it again.",
    };

    /// <summary>PureHDF's own driver allocates whatever length a structure declares, up to 2 GB, before it reads.</summary>
    private sealed class BoundedDriver(Hdf5Handle handle) : H5StreamDriver(handle, leaveOpen: true)
    {
        public override byte[] ReadBytes(int count) => handle.ReadBytes(count);
    }

    /// <summary>PureHDF's own filter inflates without limit. This one stops at the size of a chunk.</summary>
    private sealed class BoundedDeflate : IH5Filter
    {
        private readonly DeflateFilter plain = new();

        public ushort FilterId => DeflateFilter.Id;

        public string Name => plain.Name;

        public Memory<byte> Filter(FilterInfo info)
        {
            if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
                return plain.Filter(info);

            byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + ChecksumRoom);
            ArraySegment<byte> packed = MemoryMarshal.TryGetArray<byte>(info.Buffer, out var own) ? own : info.Buffer.ToArray();
            using var inflater = new ZLibStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
            return chunk.AsMemory(0, ReadContext.ReadInflated(inflater, chunk));
        }

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            plain.GetParameters(chunkDimensions, typeSize, options);
    }
}
