using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// What PureHDF knows but does not publish; see PureHdf.targets. Its public ways of reading values make code as they run, which a native
/// build cannot do. The tests read files that need each private member named here, so an update that moves one fails there.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    // The type that this returns is protected, so only reflection can name it.
    private static readonly MethodInfo ChunkInfo = typeof(H5D_Chunk).GetMethod("GetReadChunkInfo", Hidden)!;
    private static readonly MethodInfo ChunkFields = typeof(H5D_Chunk).GetNestedType("ChunkInfo", Hidden)!.GetMethod("Deconstruct")!;

    /// <summary>An attribute's type and bytes. PureHDF itself reads the fields of a compound type in the machine's byte order.</summary>
    public static (Hdf5Type Type, byte[] Data) Content(NativeAttribute attribute) =>
        (new Hdf5Type(attribute.Message.Datatype), attribute.Message.InputData.ToArray());

    /// <summary>The text of an attribute that holds one.</summary>
    public static string? Text(NativeAttribute attribute, NativeReadContext context)
    {
        var type = attribute.Message.Datatype;
        var decode = type.Class == DatatypeMessageClass.String
            ? GetDecodeInfoForFixedLengthString(type)
            : GetDecodeInfoForVariableLengthString(type, context);
        return (string?)decode(new SystemMemoryStream(attribute.Message.InputData));
    }

    /// <summary>
    /// A group's links, with null for one that leads out of the file or nowhere. The public way stops at an object that it cannot read.
    /// </summary>
    public static IEnumerable<(string Name, ulong? Address)> Links(IH5Group group, NativeFile file) =>
        EnumerateReferences((NativeGroup)group, default).Select(link => (link.Name, AddressIn(link, file)));

    /// <summary>Where in the file a contiguous dataset's data begins, or null if none was written.</summary>
    public static long? DataStart(NativeDataset dataset) => LayoutAddress(dataset) is var address && address == ulong.MaxValue
        ? null
        : (long)(dataset.Context.Driver.BaseAddress + address);

    /// <summary>The data of a compact dataset, which lies in its header.</summary>
    public static byte[] CompactData(NativeDataset dataset) => dataset.InternalDataLayout is DataLayoutMessage12 old
        ? old.CompactData
        : ((CompactStoragePropertyDescription)((DataLayoutMessage3)dataset.InternalDataLayout).Properties).Data;

    /// <summary>The kind of a dataset's index of chunks, or null for the B-tree of files before HDF5 1.10.</summary>
    public static IndexingInformation? IndexKind(NativeDataset dataset) =>
        dataset.InternalDataLayout is DataLayoutMessage4 { Properties: ChunkedStoragePropertyDescription4 chunked }
            ? chunked.IndexingInformation
            : null;

    /// <summary>The address of an object, or null if a link led out of the file or nowhere.</summary>
    public static ulong? Address(IH5Object item, NativeFile file) => AddressIn(((NativeObject)item).Reference, file);

    /// <summary>A dataset's index of chunks, or null if no chunk was written.</summary>
    public static H5D_Chunk? ChunkIndex(NativeDataset dataset, bool wideSizes)
    {
        var about = new DatasetInfo(dataset.InternalDataspace, dataset.InternalDataType, dataset.InternalDataLayout,
            dataset.InternalFillValue, dataset.InternalFilterPipeline, dataset.InternalExternalFileList);
        var index = H5D_Chunk.Create(dataset.Context, null!, about, default, default);
        index.Initialize();
        if (wideSizes)
            SetChunkSizeLength(index, 8);
        return dataset.Context.Superblock.IsUndefinedAddress(LayoutAddress(dataset)) ? null : index;
    }

    /// <summary>Where a chunk's bytes lie, and which filters were skipped for it; null if it was never written.</summary>
    public static (ulong Address, ulong Size, uint Skipped)? ChunkPlace(H5D_Chunk index, long[] place)
    {
        ulong number = place.Index().Aggregate(0UL, (sum, axis) => sum + (ulong)axis.Item * index.DownChunkCounts[axis.Index]);
        object?[] fields = new object?[3];
        ChunkFields.Invoke(ChunkInfo.Invoke(index, BindingFlags.DoNotWrapExceptions, null, [number], null), fields);
        (ulong address, ulong size) = ((ulong)fields[0]!, (ulong)fields[1]!);
        return size == 0 || address == ulong.MaxValue ? null : (address, size, (uint)fields[2]!);
    }

    /// <summary>Undoes a chunk's filters. PureHDF reads the bits of the skipped ones a place too high, hence the shift.</summary>
    public static Memory<byte> Unpack(FilterPipelineMessage filters, Memory<byte> packed, uint skipped, int chunkBytes) =>
        H5Filter.ExecutePipeline(filters.FilterDescriptions, skipped << 1, H5FilterFlags.Decompress, chunkBytes, packed);

    private static ulong LayoutAddress(NativeDataset dataset) => dataset.InternalDataLayout is DataLayoutMessage12 old
        ? old.Address
        : ((DataLayoutMessage3)dataset.InternalDataLayout).Properties.Address;

    private static ulong? AddressIn(NativeNamedReference link, NativeFile file) => link.File == file ? link.Value : null;

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern IEnumerable<NativeNamedReference> EnumerateReferences(NativeGroup group, H5LinkAccess access);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern ElementDecodeDelegate GetDecodeInfoForFixedLengthString(DatatypeMessage type);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern ElementDecodeDelegate GetDecodeInfoForVariableLengthString(DatatypeMessage type, NativeReadContext context);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_ChunkSizeLength")]
    private static extern void SetChunkSizeLength(H5D_Chunk index, uint bytes);
}
