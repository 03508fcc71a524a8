namespace Fama.Formats.Arrays;

/// <summary>An array stored as equal tiles, one after another. Tiles at the far edges reach beyond it.</summary>
internal sealed class TiledArray(ByteSource bytes, EntryType type, long[] shape, long[] tile, bool columnMajor)
    : NumericArray(shape, type.IsComplex)
{
    private readonly long tileBytes = FileLimits.Entries(tile) * type.Size;
    private readonly long[] gridStrides = Box.DenseStrides(Grid(shape, tile), columnMajor);

    /// <summary>The number of tiles along each axis.</summary>
    public static long[] Grid(long[] shape, long[] tile) =>
        [.. shape.Select((length, axis) => (length + tile[axis] - 1) / tile[axis])];

    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        long[] start = new long[tile.Length], count = new long[tile.Length];

        void Visit(int axis, long index, long offset, Span<double> real, Span<double> imaginary)
        {
            if (axis == tile.Length)
            {
                Tile(index).Read(new Box(start, count, box.Strides, offset), real, imaginary);
                return;
            }
            for (long done = 0; done < box.Count[axis]; done += count[axis])
            {
                (long step, start[axis]) = Math.DivRem(box.Start[axis] + done, tile[axis]);
                count[axis] = Math.Min(tile[axis] - start[axis], box.Count[axis] - done);
                Visit(axis + 1, index + step * gridStrides[axis], offset + done * box.Strides[axis], real, imaginary);
            }
        }

        Visit(0, 0, box.Offset, real, imaginary);
    }

    public override double Cost(long[] count) =>
        FileLimits.Entries(Grid(count, tile)) * Tile(0).Cost([.. count.Zip(tile, Math.Min)]);

    private StoredArray Tile(long index) => new(bytes.Slice(index * tileBytes, tileBytes), type, tile, columnMajor);
}
