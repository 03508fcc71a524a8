using System.Numerics;
using Fama.Formats.Arrays;
using PureHDF;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// How a dataset's numbers stand for its values, by the CF conventions of NetCDF, 2.5.1 and 8.1: a number that is marked as missing
/// becomes NaN, and any other is scale_factor × number + add_offset.
/// </summary>
internal sealed class NetCdfPacking
{
    private readonly NativeDataset dataset;
    private readonly EntryType stored;
    private readonly Complex[] missing;
    private readonly double scale, offset;
    private readonly (double Least, double Most) valid;

    public NetCdfPacking(NativeDataset dataset, EntryType stored)
    {
        (this.dataset, this.stored) = (dataset, stored);
        bool unsigned = stored.Number.Kind == 'i' && Hdf5Reader.Word(dataset, "_Unsigned")?.ToLowerInvariant() == "true";
        Type = unsigned ? stored with { Number = stored.Number with { Kind = 'u' } } : stored;
        (scale, offset) = (Factor("scale_factor") ?? 1, Factor("add_offset") ?? 0);

        // A mark that was given as a double must match the float that the array holds in its place.
        double AsStored(double mark) => Type.Number is ('f', 4, _) ? (float)mark : mark;
        Complex[] fill = dataset.FillValue.Value is { } value && value.Length == Type.Size ? Decode(value, Type) : [];
        var marks = Numbers("_FillValue").Concat(Numbers("missing_value")).Concat(fill.Where(IsNoGain));
        Complex[] all = [.. marks.Select(mark => new Complex(AsStored(mark.Real), AsStored(mark.Imaginary)))];
        missing = [.. all.Where(mark => !Complex.IsNaN(mark)).Distinct()];
        MarksUnwritten = fill is [var unwritten] && all.Contains(unwritten);

        double Limit(string name, double none) => Numbers(name) is [var limit] ? AsStored(limit.Real) : none;
        valid = Numbers("valid_range") is [var least, var most] ? (AsStored(least.Real), AsStored(most.Real))
            : (Limit("valid_min", double.NegativeInfinity), Limit("valid_max", double.PositiveInfinity));

        // The limits of packed integers must be integers too. Readers disagree on whether a float limits the number or the value.
        if (Type.Number.Kind != 'f' && (scale, offset) != (1, 0)
            && LimitNames.FirstOrDefault(name => Attribute(name)?.Type.Class == H5DataTypeClass.FloatingPoint) is { } doubtful)
        {
            throw new InvalidDataException($"the array holds packed integers, and its {doubtful} is a float, which may limit them "
                + "before or after they are unpacked. Remove that attribute, or unpack the array with netCDF4 and save the gains.");
        }
    }

    /// <summary>NetCDF-3 has no unsigned integers, so an attribute may say that the signed ones are.</summary>
    public EntryType Type { get; }

    /// <summary>Whether entries that were never written come out as missing.</summary>
    public bool MarksUnwritten { get; }

    private static string[] LimitNames => ["valid_range", "valid_min", "valid_max"];

    public NumericArray Unpacked(NumericArray numbers) =>
        missing.Length == 0 && (scale, offset) == (1, 0) && valid == (double.NegativeInfinity, double.PositiveInfinity)
            ? numbers
            : new MappedArray(numbers, ValueOf);

    private static Complex[] Decode(byte[] data, EntryType type)
    {
        var (real, imaginary) = new StoredArray(new ByteSource(data), type, [data.Length / type.Size], columnMajor: false).ReadAll();
        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }

    private Complex ValueOf(Complex number) =>
        number.Real < valid.Least || number.Real > valid.Most || missing.Contains(number) ? Complex.NaN : scale * number + offset;

    // Without _FillValue, NetCDF fills with 9.97e36, or with an integer at the end of its range. That does not hold for bytes.
    private bool IsNoGain(Complex fill) => Type.Number.Kind == 'f' ? fill != 0
        : Type.Number.Size > 1 && Math.Abs(fill.Real) >= Math.Pow(2, 8 * Type.Number.Size - 1) - 2;

    private double? Factor(string name) => Attribute(name) is null ? null
        : Numbers(name) is [{ Imaginary: 0 } factor] && double.IsFinite(factor.Real) ? factor.Real
        : throw new InvalidDataException($"the array's {name} is not one number. Apply it yourself, and save the gains.");

    private NativeAttribute? Attribute(string name) => dataset.AttributeExists(name) ? (NativeAttribute)dataset.Attribute(name) : null;

    private Complex[] Numbers(string name) =>
        Attribute(name) is { } attribute && PureHdfInternals.Content(attribute) is var (type, data) && type.Entry() is { } entry
            ? Decode(data, entry == stored ? Type : entry)
            : [];
}
