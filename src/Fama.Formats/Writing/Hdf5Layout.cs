using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats.Writing;

/// <summary>
/// The structure of a MAT-file of version 7.3: one HDF5 group of contiguous datasets. It uses the oldest form of each
/// HDF5 structure, as MATLAB does. PureHDF writes only the newest, which the HDF5 library reads from version 1.10 on.
/// </summary>
internal static class Hdf5Layout
{
    // Addresses count from the end of MATLAB's own header.
    private const int Base = 512;
    private const long Undefined = -1;
    private const int LeafK = 16, InternalK = 16;
    private const int Root = 96, Tree = Root + 40, Symbols = Tree + 32 + 32 * InternalK, Heap = Symbols + 8 + 80 * LeafK, Names = Heap + 32;

    /// <summary>Writes all but the data, and tells where each array's data starts in the file.</summary>
    public static long[] Write(Stream stream, IReadOnlyList<OutputArray> arrays)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(arrays.Count, 2 * LeafK);
        var names = new List<byte>(new byte[8]);
        var entries = new SortedDictionary<string, (long Name, long Header)>(StringComparer.Ordinal);
        long[] starts = new long[arrays.Count];
        long end = Names + 8 + arrays.Sum(array => Name(array.Name).Length);

        void Put(long address, byte[] bytes)
        {
            stream.Position = Base + address;
            stream.Write(bytes);
        }

        foreach (var (i, array) in arrays.Index())
        {
            entries.Add(array.Name, (names.Count, end));
            names.AddRange(Name(array.Name));
            long data = end + Dataset(array, 0).Length;
            Put(end, Dataset(array, data));
            (starts[i], end) = (Base + data, data + (array.Bytes + 7) / 8 * 8);
        }

        // The superblock, of version 0, ends with the root group's entry.
        byte[] versionsAndSizes = [0, 0, 0, 0, 0, 8, 8, 0, .. Numbers(2, LeafK, InternalK), .. Numbers(4, 0)];
        byte[] addresses = Numbers(8, Base, Undefined, Base + end, Undefined);
        byte[] rootEntry = Numbers(8, 0, Root, 1, Tree, Heap);
        Put(0, [0x89, .. "HDF\r\n\u001a\n"u8, .. versionsAndSizes, .. addresses, .. rootEntry]);
        Put(Root, ObjectHeader((0x11, Numbers(8, Tree, Heap))));
        Put(Tree, [.. "TREE"u8, 0, 0, 1, 0, .. Numbers(8, Undefined, Undefined, 0, Symbols, entries.Values.Last().Name)]);
        var symbols = entries.Values.SelectMany(entry => Numbers(8, entry.Name, entry.Header, 0, 0, 0));
        Put(Symbols, [.. "SNOD"u8, 1, 0, .. Numbers(2, entries.Count), .. symbols]);

        // 1 marks the end of the heap's list of free blocks.
        Put(Heap, [.. "HEAP"u8, 0, 0, 0, 0, .. Numbers(8, names.Count, 1, Names), .. names]);
        stream.SetLength(Base + end);
        return starts;
    }

    // The messages are: dataspace, datatype, fill value, layout, attributes.
    private static byte[] Dataset(OutputArray array, long data)
    {
        byte[] number = Datatype(array.Type.Number);
        byte[] Field(string name, int offset) => [.. Name(name), .. Numbers(4, offset, 0, 0, 0, 0, 0, 0, 0), .. number];
        string kind = array.Type.Number.Kind switch { 'f' => "double", 'i' => "int32", _ => "char" };
        return ObjectHeader(
        [
            (1, Dataspace([.. array.MatlabShape.Reverse()])),
            (3, array.Type.IsComplex ? [0x16, 2, 0, 0, .. Numbers(4, 16), .. Field("real", 0), .. Field("imag", 8)] : number),
            (5, [2, 2, 2, 0]),
            (8, [3, 1, .. Numbers(8, data, array.Bytes)]),
            Attribute("MATLAB_class", [0x13, 0, 0, 0, .. Numbers(4, kind.Length)], Encoding.ASCII.GetBytes(kind)),
            .. array.Text is null ? [] : new[] { Attribute("MATLAB_int_decode", Datatype(new NumberType('i', 4)), Numbers(4, 2)) },
        ]);
    }

    private static byte[] ObjectHeader(params (int Type, byte[] Data)[] messages)
    {
        static byte[] Framed(int type, byte[] data) => [.. Numbers(2, type, data.Length, 0, 0), .. data];
        byte[] body = [.. messages.SelectMany(message => Framed(message.Type, Padded(message.Data)))];
        return [1, 0, .. Numbers(2, messages.Length), .. Numbers(4, 1, body.Length, 0), .. body];
    }

    private static (int, byte[]) Attribute(string name, byte[] datatype, byte[] value) =>
        (12, [1, 0, .. Numbers(2, name.Length + 1, datatype.Length, 8), .. Name(name), .. Padded(datatype), .. Dataspace([]), .. value]);

    private static byte[] Dataspace(long[] lengths) => [1, (byte)lengths.Length, 0, 0, 0, 0, 0, 0, .. Numbers(8, lengths)];

    // A double has its sign at bit 63, 11 bits of exponent from bit 52 with a bias of 1023, and 52 bits of mantissa.
    private static byte[] Datatype(NumberType number) => number.Kind == 'f'
        ? [0x11, 0x20, 63, 0, .. Numbers(4, 8), .. Numbers(2, 0, 64), 52, 11, 0, 52, .. Numbers(4, 1023)]
        : [0x10, (byte)(number.Kind == 'i' ? 8 : 0), 0, 0, .. Numbers(4, number.Size), .. Numbers(2, 0, 8 * number.Size)];

    private static byte[] Name(string name) => Padded([.. Encoding.ASCII.GetBytes(name), 0]);

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 7]];

    /// <summary>The values as little-endian numbers of <paramref name="size"/> bytes each.</summary>
    public static byte[] Numbers(int size, params long[] values) =>
        [.. values.SelectMany(value => Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * i))))];
}
