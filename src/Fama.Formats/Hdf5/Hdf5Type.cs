using Fama.Formats.Arrays;
using static Fama.Formats.Hdf5.PureHdfInternals;

namespace Fama.Formats.Hdf5;

/// <summary>The type of a dataset or an attribute. HDF5 can describe any arrangement of bits, and only the usual ones are read.</summary>
/// <param name="message">PureHDF's record of the type.</param>
internal sealed class Hdf5Type(object message)
{
    private string Class => Get(message, "Class")!.ToString()!;

    private int Size => (int)(uint)Get(message, "Size")!;

    private object Flags => Get(message, "BitField")!;

    private object[] Properties => (object[])Get(message, "Properties")!;

    /// <summary>Null unless an entry is a number, or a record of a real and an imaginary part.</summary>
    /// <param name="complex">See <see cref="NewerHeader.IsComplex"/>.</param>
    public EntryType? Entry(bool complex = false)
    {
        if (Number(complex ? Size / 2 : Size) is { } number)
            return complex ? EntryType.Complex(number) : EntryType.Real(number);
        return Fields() is [var first, var second] && Size <= 32
            && first.Type.Number(first.Type.Size) is { } part && second.Type.Number(second.Type.Size) == part
            ? EntryType.Record(part, Size, (first.Name, first.Offset), (second.Name, second.Offset))
            : null;
    }

    /// <summary>What the entries are, if they may be gains of a type that is not read; otherwise null.</summary>
    public string? Unusual() => Class switch
    {
        "FixedPoint" => $"{Property("BitPrecision")}-bit integers in {Size} bytes",
        "FloatingPoint" when (Size, Property("ExponentSize")) == (2, 8) => "bfloat16",
        "FloatingPoint" => $"{Property("BitPrecision")}-bit floats with {Property("ExponentSize")} bits of exponent",
        "Array" => "HDF5 arrays as entries",
        _ when Fields() is [var first, var second] => first.Type.Entry() is null
            ? first.Type.Unusual() is { } part ? $"records of {part}" : null
            : $"records of '{first.Name.Brief()}' and '{second.Name.Brief()}'",
        _ => null,
    };

    private NumberType? Number(int size)
    {
        if (Class is not ("FixedPoint" or "FloatingPoint") || Property("BitOffset") != 0 || Property("BitPrecision") != 8 * size)
            return null;
        string order = Get(Flags, "ByteOrder")!.ToString()!;
        char kind = Class == "FloatingPoint" ? 'f' : (bool)Get(Flags, "IsSigned")! ? 'i' : 'u';
        var number = new NumberType(kind, size, order == "BigEndian");
        return number.IsKnown && order != "VaxEndian" && (kind != 'f' || IsIeee(size)) ? number : null;
    }

    private bool IsIeee(int size)
    {
        int exponent = size switch { 2 => 5, 4 => 8, _ => 11 }, mantissa = 8 * size - 1 - exponent;
        return (Property("MantissaLocation"), Property("MantissaSize")) == (0, mantissa)
            && (Property("ExponentLocation"), Property("ExponentSize")) == (mantissa, exponent)
            && Property("ExponentBias") == (1 << (exponent - 1)) - 1;
    }

    private (string Name, int Offset, Hdf5Type Type)[] Fields() => Class != "Compound" ? [] :
    [
        .. Properties.Select(field =>
            ((string)Get(field, "Name")!, (int)(ulong)Get(field, "MemberByteOffset")!, new Hdf5Type(Get(field, "MemberTypeMessage")!))),
    ];

    private long Property(string name) => ((IConvertible)Get(Properties[0], name)!).ToInt64(null);
}
