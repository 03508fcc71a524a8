using Fama.Formats.Arrays;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>The type of a dataset or an attribute. HDF5 can describe any arrangement of bits, and only the usual ones are read.</summary>
/// <param name="message">PureHDF's record of the type.</param>
internal sealed class Hdf5Type(DatatypeMessage message)
{
    private int Size => (int)message.Size;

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
    public string? Unusual() => message.Properties switch
    {
        [FixedPointPropertyDescription bits] => $"{bits.BitPrecision}-bit integers in {Size} bytes",
        [FloatingPointPropertyDescription { ExponentSize: 8 }] when Size == 2 => "bfloat16",
        [FloatingPointPropertyDescription bits] => $"{bits.BitPrecision}-bit floats with {bits.ExponentSize} bits of exponent",
        [ArrayPropertyDescription] => "HDF5 arrays as entries",
        _ when Fields() is [var first, var second] => first.Type.Entry() is null
            ? first.Type.Unusual() is { } part ? $"records of {part}" : null
            : $"records of '{first.Name.Brief()}' and '{second.Name.Brief()}'",
        _ => null,
    };

    private static bool IsIeee(FloatingPointPropertyDescription bits, int size)
    {
        int exponent = size switch { 2 => 5, 4 => 8, _ => 11 }, mantissa = 8 * size - 1 - exponent;
        return (bits.BitPrecision, bits.MantissaLocation, bits.MantissaSize) == (8 * size, 0, mantissa)
            && (bits.ExponentLocation, bits.ExponentSize, bits.ExponentBias) == (mantissa, exponent, (1 << (exponent - 1)) - 1);
    }

    private NumberType? Number(int size)
    {
        char? kind = message.Properties switch
        {
            [FixedPointPropertyDescription { BitOffset: 0 } bits] when bits.BitPrecision == 8 * size =>
                message.BitField is FixedPointBitFieldDescription { IsSigned: true } ? 'i' : 'u',
            [FloatingPointPropertyDescription { BitOffset: 0 } bits] when IsIeee(bits, size) => 'f',
            _ => null,
        };
        return kind is not null && message.BitField is IByteOrderAware { ByteOrder: not ByteOrder.VaxEndian and var order }
            && new NumberType(kind.Value, size, order == ByteOrder.BigEndian) is { IsKnown: true } number ? number : null;
    }

    private (string Name, int Offset, Hdf5Type Type)[] Fields() =>
    [
        .. message.Properties.OfType<CompoundPropertyDescription>()
            .Select(field => (field.Name, (int)field.MemberByteOffset, new Hdf5Type(field.MemberTypeMessage))),
    ];
}
