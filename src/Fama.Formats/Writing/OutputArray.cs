using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Fama.Formats.Arrays;

namespace Fama.Formats.Writing;

/// <summary>An array to be written: complex or real doubles, 32-bit integers, or a text. Rows run along its first axis.</summary>
internal sealed record OutputArray(string Name, EntryType Type, long[] Shape, string[]? Axes = null)
{
    public static EntryType Complex => EntryType.Complex(NumberType.Float64);

    public static EntryType Real => EntryType.Real(NumberType.Float64);

    public static EntryType Integer => EntryType.Real(new NumberType('i', 4));

    /// <summary>The content of a text, which is given here and not appended.</summary>
    public string? Text { get; private init; }

    public long Entries => FileLimits.Entries(Shape);

    public long Bytes => Entries * Type.Size;

    /// <summary>The numbers in a row. A complex entry counts twice, its real part first.</summary>
    public int RowLength => (int)FileLimits.Entries(Shape[1..]) * (Type.IsComplex ? 2 : 1);

    /// <summary>MATLAB has no array of fewer than two axes.</summary>
    public long[] MatlabShape => Shape.Length == 1 ? [Shape[0], 1] : Shape;

    /// <summary>The array, followed by the text <c>NAME_axes</c> if its axes have names.</summary>
    public IEnumerable<OutputArray> WithAxes => Axes is null ? [this] : [this, OfText($"{Name}_axes", string.Join(',', Axes))];

    public static OutputArray OfText(string name, string text) =>
        new(name, EntryType.Real(new NumberType('u', 2)), [1, text.Length]) { Text = text };

    /// <summary>Writes numbers in the array's type, little-endian.</summary>
    public void Write(Stream stream, ReadOnlySpan<double> numbers)
    {
        bool floating = Type.Number.Kind == 'f';
        if (floating && BitConverter.IsLittleEndian)
        {
            stream.Write(MemoryMarshal.AsBytes(numbers));
            return;
        }
        Span<byte> bytes = stackalloc byte[8];
        foreach (double number in numbers)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, floating ? BitConverter.DoubleToInt64Bits(number) : (long)number);
            stream.Write(bytes[..Type.Number.Size]);
        }
    }
}
