using System.Buffers;
using Fama.Formats.Arrays;
using Fama.Threading;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// Gets at a dataset's numbers. Contiguous ones are read in place. Chunks are inflated once, on all cores, because a chunk
/// may span far more of the array than a reader wants at a time.
/// </summary>
internal sealed class Hdf5Data(
    ByteSource bytes, ReadContext context, Hdf5Handle handle, NativeDataset dataset, EntryType type, long[] shape, bool columnMajor)
{
    private const long BytesInFlight = 64 << 20;

    // An extensible array of more chunks than this is split into pages.
    private const long UnpagedChunks = 131_060;

    public NumericArray Open()
    {
        long length = FileLimits.Entries(shape) * type.Size;
        var layout = handle.Guard(() => dataset.Layout.Class);
        bool inThisFile = layout is H5DataLayoutClass.Compact or H5DataLayoutClass.Contiguous or H5DataLayoutClass.Chunked;
        if (PureHdfInternals.IsStoredElsewhere(dataset) || !inThisFile)
            throw new InvalidDataException("the array's data lies in other files, which are not followed. Copy it into one file.");
        if (length == 0)
            return new StoredArray(bytes, type, shape, columnMajor);
        if (layout == H5DataLayoutClass.Chunked)
            return Unpack();
        if (length > bytes.Length)
            throw FileLimits.Damaged($"it declares an array of {length} bytes and has {bytes.Length}");
        if (layout == H5DataLayoutClass.Compact || shape.Length == 0)
            return new StoredArray(new ByteSource(handle.Guard(() => dataset.Read<byte[]>())), type, shape, columnMajor);

        handle.DataPosition = null;
        Touch(handle, dataset, new ulong[shape.Length], default);
        long start = handle.DataPosition
            ?? throw new InvalidDataException("the array was created but its data was never written. Save it again.");
        return new StoredArray(bytes.Slice(start, length), type, shape, columnMajor);
    }

    private TiledArray Unpack()
    {
        long[] chunk = [.. handle.Guard(() => dataset.Layout.Chunks).Select(length => (long)length)];
        if (chunk.Length != shape.Length || chunk.Contains(0))
            throw FileLimits.Damaged("an array's chunks do not fit its shape");
        long chunkBytes = FileLimits.Entries(chunk) * type.Size;
        if (chunkBytes > FileLimits.ChunkBytes)
            throw new InvalidDataException(
                $"the array is stored in chunks of {chunkBytes} bytes, and the limit is {FileLimits.ChunkBytes}. "
                + "Save it in smaller chunks, or without any.");

        long[] grid = TiledArray.Grid(columnMajor ? [.. shape.Reverse()] : shape, chunk);
        long[] strides = Box.DenseStrides(grid, columnMajor: false);
        long chunks = FileLimits.Entries(grid), done = 0;

        // The index takes at least eight bytes for each chunk that was written.
        if (chunks > bytes.Length / Math.Min(8, chunkBytes) || chunks > long.MaxValue / chunkBytes)
            throw FileLimits.Damaged($"it declares {chunks} chunks in {bytes.Length} bytes");
        if (IsMisindexed(chunk, grid))
            throw new InvalidDataException(
                "the array is resizable in a way that cannot be read in the format of HDF5 1.10. "
                + "Save it again without maxshape, or without libver='latest'.");
        var tiles = context.Reserve(chunks * chunkBytes);

        void Copy(Hdf5Handle own, NativeDataset data, long index)
        {
            var catcher = new ChunkCatcher(bytes, own.File, data, (int)chunkBytes);
            ulong[] corner = [.. chunk.Select((length, axis) => (ulong)(index / strides[axis] % grid[axis] * length))];
            Touch(own, data, corner, new H5DatasetAccess(ChunkCache: catcher));
            if (catcher.Chunk.Length != chunkBytes)
                throw FileLimits.Damaged("a chunk does not have its declared size");
            tiles.Write(index * chunkBytes, catcher.Chunk.Span);
            context.Report((double)Interlocked.Increment(ref done) / chunks);
        }

        int threads = (int)Math.Min(context.Options.Threads, Math.Min(BytesInFlight / chunkBytes, tiles.Length >> 20));
        if (threads > 1)
            InParallel(threads, chunks, Copy);
        for (long index = 0; threads <= 1 && index < chunks; index++)
            Copy(handle, dataset, index);
        return new TiledArray(tiles, type, shape, columnMajor ? [.. chunk.Reverse()] : chunk, columnMajor);
    }

    // These indices number the chunks by the largest shape. PureHDF 2.2 numbers them by the present one and misplaces
    // an extensible array's pages, and either way returns other data without a word.
    private bool IsMisindexed(long[] chunk, long[] grid)
    {
        string? index = PureHdfInternals.ChunkIndex(dataset);
        ulong[] largest = dataset.Space.MaxDimensions;
        if (index is not ("Implicit" or "FixedArray" or "ExtensibleArray"))
            return false;
        bool laterAxisMayGrow = largest.Index().Skip(1).Any(axis => axis.Item > (ulong)(grid[axis.Index] * chunk[axis.Index]));
        return laterAxisMayGrow || (index == "ExtensibleArray" && FileLimits.Entries(grid) > UnpagedChunks);
    }

    private void InParallel(int threads, long chunks, Action<Hdf5Handle, NativeDataset, long> copy)
    {
        ulong address = PureHdfInternals.Address(dataset, handle.File)!.Value;
        long next = -1;
        Workers.Run(threads, _ =>
        {
            try
            {
                using var own = new Hdf5Handle(bytes);
                var data = own.Guard(() => (NativeDataset)PureHdfInternals.At(own.File, address));
                for (long index; (index = Interlocked.Increment(ref next)) < chunks;)
                    copy(own, data, index);
            }
            finally
            {
                // A failure ends the other threads too.
                Volatile.Write(ref next, chunks);
            }
        });
    }

    // Reading one entry makes PureHDF seek the data, and inflate the chunk around it.
    private void Touch(Hdf5Handle own, NativeDataset data, ulong[] entry, H5DatasetAccess access) => own.Guard(() =>
    {
        data.Read<byte>(access, new byte[type.Size].AsSpan(), new HyperslabSelection(entry.Length, entry, [.. entry.Select(_ => 1UL)]));
        return true;
    });

    // It reads a packed chunk itself, because PureHDF takes the declared size on trust.
    private sealed class ChunkCatcher(ByteSource bytes, NativeFile file, NativeDataset data, int chunkBytes) : IReadingChunkCache
    {
        public Memory<byte> Chunk { get; private set; }

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (PureHdfInternals.PackedChunk(data, chunkReader, chunkIndex) is not var (address, size, skipped))
                return Chunk = chunkReader();
            if (size > 2 * (ulong)chunkBytes + 1024)
                throw FileLimits.Damaged($"a chunk of {chunkBytes} bytes claims to take {size} when packed");
            var packed = bytes.Slice(PureHdfInternals.BaseAddress(file) + (long)address, (long)size);
            byte[] room = ArrayPool<byte>.Shared.Rent((int)size);
            packed.Read(0, room.AsSpan(0, (int)size));
            Chunk = PureHdfInternals.Unpack(data, room.AsMemory(0, (int)size), skipped, chunkBytes);

            // Filters that were skipped, or only check a sum, hand their input back.
            if (!Chunk.Span.Overlaps(room))
                ArrayPool<byte>.Shared.Return(room);
            return Chunk;
        }
    }
}
