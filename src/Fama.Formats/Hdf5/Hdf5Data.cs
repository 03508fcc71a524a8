using Fama.Formats.Arrays;
using PureHDF;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>Gets at a dataset's numbers. Contiguous ones are read in place.</summary>
internal sealed record Hdf5Data(
    ByteSource Bytes, ReadContext Context, Hdf5Handle Handle, NativeDataset Dataset, EntryType Type, long[] Shape, bool ColumnMajor)
{
    /// <summary>The variable's path, for messages.</summary>
    public string Name { get; init; } = "an array";

    /// <inheritdoc cref="NetCdfPacking.MarksUnwritten"/>
    public bool MarksUnwritten { get; init; }

    private long Length => FileLimits.Entries(Shape) * Type.Size;

    private H5DataLayoutClass Layout => Handle.Guard(() => Dataset.Layout.Class);

    /// <summary>An array with at least the entries before <paramref name="end"/>, on each axis.</summary>
    public NumericArray Open(long[] end)
    {
        bool inThisFile = Layout is H5DataLayoutClass.Compact or H5DataLayoutClass.Contiguous or H5DataLayoutClass.Chunked;
        if (Dataset.InternalExternalFileList is not null || !inThisFile)
            throw new InvalidDataException("the array's data lies in other files, which are not followed. Copy it into one file.");
        if (Length == 0)
            return new StoredArray(Bytes, Type, Shape, ColumnMajor);
        if (Layout == H5DataLayoutClass.Chunked)
            return new Hdf5Chunks(this, end).Unpack();
        if (Layout == H5DataLayoutClass.Compact)
            return new StoredArray(new ByteSource(PureHdfInternals.CompactData(Dataset)), Type, Shape, ColumnMajor);

        long start = PureHdfInternals.DataStart(Dataset)
            ?? throw new InvalidDataException($"{Name} was created, but its data was never written. Save it again.");
        return new StoredArray(Bytes.Slice(start, Length), Type, Shape, ColumnMajor);
    }

    /// <summary>Makes the refusals of <see cref="Open"/> that need no more than one chunk.</summary>
    public void Check() => _ = Length > 0 && Layout == H5DataLayoutClass.Chunked ? new Hdf5Chunks(this, Shape) : (object)Open(Shape);
}
