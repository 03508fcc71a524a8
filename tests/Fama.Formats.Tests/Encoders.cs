using System.IO.Compression;
using System.Text;

namespace Fama.Formats.Tests;

/// <summary>Files written plainly from the formats' specifications, sharing no code with the product. Types go by NumPy's codes.</summary>
internal sealed class Encoders(bool bigEndian)
{
    // Code, level 5 class, level 5 storage type.
    public static readonly (string Code, int Class, int Stored)[] MatTypes =
        [("f8", 6, 9), ("f4", 7, 7), ("i1", 8, 1), ("u1", 9, 2), ("i2", 10, 3), ("u2", 11, 4), ("i4", 12, 5), ("u4", 13, 6), ("i8", 14, 12), ("u8", 15, 13)];

    public static readonly string[] Mat4Types = ["f8", "f4", "i4", "i2", "u2", "u1"];

    public byte[] Numbers(string code, IEnumerable<double> values) => [.. values.SelectMany(value => Ordered(code switch
    {
        "f8" => BitConverter.GetBytes(value),
        "f4" => BitConverter.GetBytes((float)value),
        "f2" => BitConverter.GetBytes((Half)value),
        _ => BitConverter.GetBytes((long)value)[..(code[1] - '0')],
    }))];

    public byte[] Npy(Content array, string code, bool complex, bool fortran, int version)
    {
        string type = $"{(bigEndian ? '>' : '<')}{(complex ? $"c{2 * (code[1] - '0')}" : code)}";
        var values = array.InOrder(fortran).SelectMany(entry => complex ? new[] { entry.Real, entry.Imaginary } : [entry.Real]);
        return [.. NpyHeader(type, fortran, string.Concat(array.Shape.Select(length => $"{length}, ")), version), .. Numbers(code, values)];
    }

    public static byte[] NpyHeader(string type, bool fortran, string shape, int version = 1)
    {
        byte[] text = Encoding.ASCII.GetBytes($"{{'shape': ({shape}), 'fortran_order': {fortran}, 'descr': '{type}'}}\n");
        return [0x93, .. "NUMPY"u8, (byte)version, 0, .. BitConverter.GetBytes(text.Length)[..(version == 1 ? 2 : 4)], .. text];
    }

    public static byte[] Npz(bool compressed, params (string Name, byte[] Content)[] entries)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = archive.CreateEntry(name, compressed ? CompressionLevel.Optimal : CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }
        return bytes.ToArray();
    }

    public byte[] Mat4(string name, Content array, string code, bool complex) =>
    [
        .. Numbers("i4", [(bigEndian ? 1000 : 0) + 10 * Array.IndexOf(Mat4Types, code), array.Shape[0], array.Shape[1], complex ? 1 : 0, name.Length + 1]),
        .. Encoding.ASCII.GetBytes(name), 0, .. Planes(array, code, complex).SelectMany(plane => plane),
    ];

    public byte[] Mat5(params byte[][] variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
        .. Numbers("u2", [0x100, 'M' << 8 | 'I']),
        .. variables.SelectMany(variable => variable),
    ];

    public byte[] Numeric(string name, Content array, int kind, string code, bool complex) =>
        Matrix(name, kind | (complex ? 0x800 : 0), array.Shape,
            [.. Planes(array, code, complex).Select(plane => Element(MatTypes.Single(type => type.Code == code).Stored, plane))]);

    public byte[] Cell(string name, long[] shape, params byte[][] elements) => Matrix(name, 1, shape, elements);

    public byte[] Struct(string name, long[] shape, string[] fields, params byte[][] values) =>
        Matrix(name, 2, shape,
        [
            Element(5, Numbers("i4", [32])),
            Element(1, Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.PadRight(32, '\0'))))),
            .. values,
        ]);

    /// <summary>An object such as a string or a table, which has names in place of a shape.</summary>
    public byte[] Opaque(string name, string className) => Element(14,
    [
        .. Element(6, Numbers("u4", [17, 0])),
        .. new[] { name, "MCOS", className }.SelectMany(text => Element(1, Encoding.ASCII.GetBytes(text))),
        .. Element(14, []),
    ]);

    public byte[] Matrix(string name, int flags, long[] shape, params byte[][] parts) => Element(14,
    [
        .. Element(6, Numbers("u4", [flags, 0])),
        .. Element(5, Numbers("i4", shape.Select(length => (double)length))),
        .. Element(1, Encoding.UTF8.GetBytes(name)),
        .. parts.SelectMany(part => part),
    ]);

    public byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Numbers("u4", [data.Length << 16 | type]), .. data, .. new byte[4 - data.Length]]
        : [.. Numbers("u4", [type, data.Length]), .. data, .. new byte[-data.Length & 7]];

    public byte[] Compressed(byte[] variable, long zeros = 0)
    {
        var packed = new MemoryStream();
        using (var deflater = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflater.Write(variable);
            for (byte[] block = new byte[Math.Min(zeros, 1 << 20)]; zeros > 0; zeros -= block.Length)
                deflater.Write(block);
        }
        return [.. Numbers("u4", [15, packed.Length]), .. packed.ToArray()];
    }

    private IEnumerable<byte[]> Planes(Content array, string code, bool complex) =>
        Enumerable.Range(0, complex ? 2 : 1).Select(part =>
            Numbers(code, array.InOrder(columnMajor: true).Select(entry => part == 0 ? entry.Real : entry.Imaginary)));

    private IEnumerable<byte> Ordered(byte[] littleEndian) => bigEndian ? Enumerable.Reverse(littleEndian) : littleEndian;
}
