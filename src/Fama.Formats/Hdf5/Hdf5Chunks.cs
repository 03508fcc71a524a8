using System.Buffers;
using Fama.Formats.Arrays;
using Fama.Threading;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// The chunks of a dataset. They are inflated once, on all cores, because a chunk may span far more of the array than a reader wants at
/// a time. Axes are in the file's order here.
/// </summary>
internal sealed class Hdf5Chunks
{
    private const long BytesInFlight = 64 << 20;

    // An extensible array of more chunks than this is split into pages.
    private const long UnpagedChunks = 131_060;

    private readonly Hdf5Data data;
    private readonly long[] shape, end, chunk, grid;
    private readonly long chunkBytes, chunks;
    private readonly ulong address;
    private readonly bool wideSizes;
    private readonly Reader own;

    /// <summary>Takes the chunks that hold the entries before <paramref name="end"/>, and checks that they can be read.</summary>
    public Hdf5Chunks(Hdf5Data data, long[] end)
    {
        this.data = data;
        (shape, this.end) = (Turned(data.Shape), Turned(end));
        chunk = [.. data.Handle.Guard(() => data.Dataset.Layout.Chunks).Select(length => (long)length)];
        if (chunk.Length != shape.Length || chunk.Contains(0))
            throw FileLimits.Damaged("an array's chunks do not fit its shape");
        chunkBytes = FileLimits.Entries(chunk) * data.Type.Size;
        if (chunkBytes > FileLimits.ChunkBytes)
            throw new InvalidDataException(
                $"the array is stored in chunks of {chunkBytes} bytes, and the limit is {FileLimits.ChunkBytes}. "
                + "Save it in smaller chunks, or without any.");

        grid = TiledArray.Grid(this.end, chunk);
        chunks = FileLimits.Entries(grid);
        address = PureHdfInternals.Address(data.Dataset, data.Handle.File)!.Value;
        wideSizes = data.Handle.NewerHeaderAt(address) is { HasWideChunkSizes: true };
        if (IsMisindexed())
            throw new InvalidDataException(
                "the array is resizable in a way that cannot be read in the format of HDF5 1.10 and later. "
                + "Save it again without maxshape, or without libver='latest'.");

        own = new Reader(this, data.Handle, data.Dataset);

        // The index takes at least eight bytes for each chunk that was written.
        bool tooMany = chunks > data.Bytes.Length / Math.Min(8, chunkBytes) || chunks > long.MaxValue / chunkBytes;
        bool mayHaveGaps = data.MarksUnwritten && !tooMany && data.Context.CanReserve(chunks * chunkBytes);
        if (!mayHaveGaps && own.Fetch([.. grid.Select(length => length - 1)]) is null)
            throw Unfinished();
        if (tooMany)
            throw Gappy();
    }

    private byte[] Fill => data.Dataset.FillValue.Value is { } fill && fill.Length == data.Type.Size ? fill : new byte[data.Type.Size];

    public TiledArray Unpack()
    {
        var tiles = data.Context.Reserve(chunks * chunkBytes);
        long[] strides = Box.DenseStrides(grid, columnMajor: false);
        var unwritten = new Lazy<byte[]>(() => [.. Enumerable.Repeat(Fill, (int)FileLimits.Entries(chunk)).SelectMany(entry => entry)]);
        long next = -1, done = 0;

        void Copy(Reader reader)
        {
            try
            {
                for (long index; (index = Interlocked.Increment(ref next)) < chunks;)
                {
                    long[] place = [.. grid.Select((length, axis) => index / strides[axis] % length)];
                    var content = reader.Fetch(place) ?? (data.MarksUnwritten ? unwritten.Value : throw Gappy());
                    tiles.Write(index * chunkBytes, content.Span);
                    data.Context.Report((double)Interlocked.Increment(ref done) / chunks);
                }
            }
            finally
            {
                // A failure ends the other threads too.
                Volatile.Write(ref next, chunks);
            }
        }

        int threads = (int)Math.Min(data.Context.Options.Threads, Math.Min(BytesInFlight / chunkBytes, tiles.Length >> 20));
        if (threads <= 1)
        {
            Copy(own);
        }
        else
        {
            Workers.Run(threads, _ =>
            {
                using var handle = new Hdf5Handle(data.Bytes);
                Copy(new Reader(this, handle, (NativeDataset)handle.At(address)));
            });
        }
        return new TiledArray(tiles, data.Type, Turned(end), Turned(chunk), data.ColumnMajor);
    }

    private T[] Turned<T>(T[] ofAxes) => data.ColumnMajor ? [.. Enumerable.Reverse(ofAxes)] : ofAxes;

    // These indices number the chunks by the largest shape. PureHDF 2.2 numbers them by the present one and misplaces
    // an extensible array's pages, and either way returns other data without a word. Only its fixed array takes wide sizes.
    private bool IsMisindexed()
    {
        var kind = PureHdfInternals.IndexKind(data.Dataset);
        bool isExtensible = kind is ExtensibleArrayIndexingInformation;
        if ((isExtensible || kind is BTree2IndexingInformation) && wideSizes && data.Dataset.InternalFilterPipeline is not null)
            return true;
        if (!isExtensible && kind is not (ImplicitIndexingInformation or FixedArrayIndexingInformation))
            return false;
        long[] whole = TiledArray.Grid(shape, chunk);
        var largest = data.Dataset.Space.MaxDimensions.Index();
        bool laterAxisMayGrow = largest.Skip(1).Any(axis => axis.Item > (ulong)(whole[axis.Index] * chunk[axis.Index]));
        return laterAxisMayGrow || (isExtensible && chunks > UnpagedChunks);
    }

    // HDF5 gives zeros for what was never written, which would pass for channels that are blocked.
    private InvalidDataException Unfinished()
    {
        long[] written = [.. shape.Select((_, axis) => WrittenAlong(axis))];
        if (written.Contains(0) || written.SequenceEqual(end))
            return Gappy();
        var ranges = Turned([.. written.Select((length, axis) => length < shape[axis] ? $"1:{length}" : ":")]);
        string share = 2 * FileLimits.Entries(written) < FileLimits.Entries(shape) ? "most" : "some";
        return new InvalidDataException(
            $"{share} of the samples of {data.Name} were never written: it is {string.Join('x', data.Shape)}, "
            + $"and its data ends after {string.Join('x', Turned(written))}. "
            + $"To read that part, give {data.Context.Options.Spell("var", $"{data.Name}({string.Join(',', ranges)})")}.");
    }

    private InvalidDataException Gappy() =>
        new($"some or all of {data.Name} was never written. Load it with h5py, and save the samples that were.");

    // The entries along an edge of the array, up to the first chunk that is lacking, less the filling at the end of the one before.
    private long WrittenAlong(int axis)
    {
        long[] place = new long[grid.Length];
        Memory<byte> last = default;
        for (; place[axis] < grid[axis] && own.Fetch(place) is { } content; place[axis]++)
        {
            last = content;
            data.Context.Options.Cancellation.ThrowIfCancellationRequested();
        }
        if (place[axis] == grid[axis])
            return end[axis];

        long stride = Box.DenseStrides(chunk, columnMajor: false)[axis], used = 0;
        byte[] fill = Fill;
        for (int entry = 0; entry < last.Length / fill.Length; entry++)
        {
            if (!last.Span.Slice(entry * fill.Length, fill.Length).SequenceEqual(fill))
                used = Math.Max(used, entry / stride % chunk[axis] + 1);
        }
        return Math.Max(0, place[axis] - 1) * chunk[axis] + used;
    }

    // One thread's way to the chunks. It reads them itself, because PureHDF takes their declared sizes on trust.
    private sealed class Reader(Hdf5Chunks owner, Hdf5Handle handle, NativeDataset dataset)
    {
        private readonly int chunkBytes = (int)owner.chunkBytes;
        private readonly H5D_Chunk? index = handle.Guard(() => PureHdfInternals.ChunkIndex(dataset, owner.wideSizes));

        // Null if the chunk was never written.
        public Memory<byte>? Fetch(long[] place) => handle.Guard<Memory<byte>?>(() =>
        {
            if (index is null || PureHdfInternals.ChunkPlace(index, place) is not var (address, size, skipped))
                return null;
            long start = (long)(dataset.Context.Driver.BaseAddress + address);
            var content = dataset.InternalFilterPipeline is null ? owner.data.Bytes.Read(start, chunkBytes) : Unpack(start, size, skipped);
            return content.Length == chunkBytes ? content : throw FileLimits.Damaged("a chunk does not have its declared size");
        });

        private Memory<byte> Unpack(long start, ulong size, uint skipped)
        {
            if (size > 2 * (ulong)chunkBytes + 1024)
                throw FileLimits.Damaged($"a chunk of {chunkBytes} bytes claims to take {size} when packed");
            var packed = owner.data.Bytes.Slice(start, (long)size);
            byte[] room = ArrayPool<byte>.Shared.Rent((int)size);
            packed.Read(0, room.AsSpan(0, (int)size));
            var content = PureHdfInternals.Unpack(dataset.InternalFilterPipeline!, room.AsMemory(0, (int)size), skipped, chunkBytes);

            // Filters that were skipped, or only check a sum, hand their input back.
            if (!content.Span.Overlaps(room))
                ArrayPool<byte>.Shared.Return(room);
            return content;
        }
    }
}
