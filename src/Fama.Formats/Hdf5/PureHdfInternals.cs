using System.Collections;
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
    private static readonly MethodInfo References = typeof(NativeGroup).GetMethod("EnumerateReferences", Any)!;
    private static readonly MethodInfo Pipeline =
        typeof(H5Filter).GetMethod("ExecutePipeline", BindingFlags.Static | BindingFlags.NonPublic)!;

    public static Hdf5Type TypeOf(NativeDataset dataset) => new(Get(dataset, "InternalDataType")!);

    /// <summary>An attribute's type and bytes. PureHDF itself reads the fields of a compound type in the machine's byte order.</summary>
    public static (Hdf5Type Type, byte[] Data) Content(IH5Attribute attribute)
    {
        object message = Get(attribute, "Message")!;
        return (new Hdf5Type(Get(message, "Datatype")!), ((Memory<byte>)Get(message, "InputData")!).ToArray());
    }

    /// <summary>
    /// A group's links, with null for one that leads out of the file or nowhere. The public way stops at an object that it cannot read.
    /// </summary>
    public static IEnumerable<(string Name, ulong? Address)> Links(IH5Group group, NativeFile file) =>
        ((IEnumerable)References.Invoke(group, [default(H5LinkAccess)])!).Cast<object>()
        .Select(link => ((string)Get(link, "Name")!, AddressIn(link, file)));

    /// <summary>Where in the file a contiguous dataset's data begins, or null if none was written.</summary>
    public static long? DataStart(NativeDataset dataset, NativeFile file)
    {
        object layout = Get(dataset, "InternalDataLayout")!;
        ulong address = (ulong)Get(layout.GetType().Name == "DataLayoutMessage12" ? layout : Get(layout, "Properties")!, "Address")!;
        return address == ulong.MaxValue ? null : BaseAddress(file) + (long)address;
    }

    public static bool IsPacked(NativeDataset dataset) => Get(dataset, "InternalFilterPipeline") is not null;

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
    public static ulong? Address(IH5Object item, NativeFile file) => AddressIn(Get(item, "Reference")!, file);

    /// <summary>The object at an address. The public way searches the whole file, which makes a cell of n elements cost n².</summary>
    public static IH5Object At(NativeFile file, ulong address)
    {
        var dereference = NamedReference.GetMethod("Dereference")!;
        object? reference = Activator.CreateInstance(NamedReference, "", address, file);
        return (IH5Object)dereference.Invoke(reference, BindingFlags.DoNotWrapExceptions, null, null, null)!;
    }

    /// <summary>
    /// Where a chunk's bytes lie, and which filters were skipped for it; null if it was never written.
    /// <paramref name="reader"/> is the function that PureHDF hands to a cache of chunks.
    /// </summary>
    public static (ulong Address, ulong Size, uint Skipped)? ChunkPlace(Delegate reader, ulong index, bool wideSizes)
    {
        object chunks = reader.Target!.GetType().GetField("<>4__this")!.GetValue(reader.Target)!;
        if ((bool)NoChunkIndex.GetValue(chunks)!)
            return null;
        if (wideSizes)
            Chunks.GetProperty("ChunkSizeLength")!.SetValue(chunks, 8u);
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

    public static object? Get(object owner, string property) =>
        (owner.GetType().GetProperty(property, Any) ?? throw new MissingMemberException(owner.GetType().Name, property)).GetValue(owner);

    private static ulong? AddressIn(object link, NativeFile file) => Get(link, "File") == file ? (ulong)Get(link, "Value")! : null;
}
