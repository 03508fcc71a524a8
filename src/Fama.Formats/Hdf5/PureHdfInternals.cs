using System.Reflection;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// What PureHDF knows but does not publish. The tests read files that need each of these, so an update that moves one fails there.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Type NamedReference =
        typeof(NativeFile).Assembly.GetType("PureHDF.VOL.Native.NativeNamedReference", throwOnError: true)!;
    private static readonly Type Chunks = typeof(NativeFile).Assembly.GetType("PureHDF.VOL.Native.H5D_Chunk", throwOnError: true)!;
    private static readonly FieldInfo NoChunkIndex = Chunks.GetField("_readingChunkIndexAddressIsUndefined", Any)!;
    private static readonly MethodInfo ChunkInfo = Chunks.GetMethod("GetReadChunkInfo", Any)!;
    private static readonly MethodInfo Pipeline =
        typeof(H5Filter).GetMethod("ExecutePipeline", BindingFlags.Static | BindingFlags.NonPublic)!;

    /// <summary>
    /// The byte order of the numbers, or of each field. PureHDF itself reads the fields of a compound type in the machine's order.
    /// </summary>
    public static bool[] BigEndian(NativeDataset dataset)
    {
        object type = Get(dataset, "InternalDataType")!;
        IEnumerable<object> numbers = dataset.Type.Class == H5DataTypeClass.Compound
            ? ((object[])Get(type, "Properties")!).Select(field => Get(field, "MemberTypeMessage")!)
            : [type];
        return [.. numbers.Select(number => Get(Get(number, "BitField")!, "ByteOrder")!.ToString() != "LittleEndian")];
    }

    public static bool IsStoredElsewhere(NativeDataset dataset) => Get(dataset, "InternalExternalFileList") is not null;

    /// <summary>The kind of a dataset's index of chunks, such as FixedArray, or null for the B-tree of files before HDF5 1.10.</summary>
    public static string? ChunkIndex(NativeDataset dataset)
    {
        if (Get(dataset, "InternalDataLayout") is not { } layout || layout.GetType().Name != "DataLayoutMessage4")
            return null;
        object index = Get(Get(layout, "Properties")!, "IndexingInformation")!;
        return index.GetType().Name.Replace("IndexingInformation", "", StringComparison.Ordinal);
    }

    /// <summary>The address of an object, or null if a link led out of the file or nowhere.</summary>
    public static ulong? Address(IH5Object item, NativeFile file)
    {
        object reference = Get(item, "Reference")!;
        return Get(reference, "File") == file ? (ulong)Get(reference, "Value")! : null;
    }

    /// <summary>The object at an address. The public way searches the whole file, which makes a cell of n elements cost n².</summary>
    public static IH5Object At(NativeFile file, ulong address)
    {
        var dereference = NamedReference.GetMethod("Dereference")!;
        object? reference = Activator.CreateInstance(NamedReference, "", address, file);
        return (IH5Object)dereference.Invoke(reference, BindingFlags.DoNotWrapExceptions, null, null, null)!;
    }

    /// <summary>
    /// Where a chunk's packed bytes lie, and which filters were skipped for it; null if it is not packed or was never written.
    /// <paramref name="reader"/> is the function that PureHDF hands to a cache of chunks.
    /// </summary>
    public static (ulong Address, ulong Size, uint Skipped)? PackedChunk(NativeDataset dataset, Delegate reader, ulong index)
    {
        object chunks = reader.Target!.GetType().GetField("<>4__this")!.GetValue(reader.Target)!;
        if (Get(dataset, "InternalFilterPipeline") is null || (bool)NoChunkIndex.GetValue(chunks)!)
            return null;
        object info = ChunkInfo.Invoke(chunks, BindingFlags.DoNotWrapExceptions, null, [index], null)!;
        (ulong address, ulong size) = ((ulong)Get(info, "Address")!, (ulong)Get(info, "Size")!);
        return size == 0 || address == ulong.MaxValue ? null : (address, size, (uint)Get(info, "FilterMask")!);
    }

    /// <summary>Undoes a chunk's filters. PureHDF reads the bits of the skipped ones a place too high, hence the shift.</summary>
    public static Memory<byte> Unpack(NativeDataset dataset, Memory<byte> packed, uint skipped, int chunkBytes)
    {
        object filters = Get(Get(dataset, "InternalFilterPipeline")!, "FilterDescriptions")!;
        object[] arguments = [filters, skipped << 1, H5FilterFlags.Decompress, chunkBytes, packed];
        return (Memory<byte>)Pipeline.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
    }

    /// <summary>Where in the file addresses count from.</summary>
    public static long BaseAddress(NativeFile file) => (long)(ulong)Get(Get(Get(file, "Context")!, "Driver")!, "BaseAddress")!;

    private static object? Get(object owner, string property) =>
        (owner.GetType().GetProperty(property, Any) ?? throw new MissingMemberException(owner.GetType().Name, property)).GetValue(owner);
}
