using Fama.Formats.Arrays;
using Fama.Formats.Matlab;
using PureHDF;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// Lists the variables of a MAT-file of version 7.3, or the datasets of a plain HDF5 file, whose groups count as structs.
/// </summary>
internal sealed class Hdf5Reader(ByteSource bytes, ReadContext context, bool matlab)
{
    private static readonly string[] NumericClasses =
        ["double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    private readonly Hdf5Handle handle = context.Own(new Hdf5Handle(bytes));

    /// <summary>The superblock lies at 0, or after a user block of 512, 1024, 2048, … bytes. Null if there is none.</summary>
    public static long? FindStart(ByteSource bytes)
    {
        for (long at = 0; at + 8 <= bytes.Length; at = Math.Max(512, 2 * at))
        {
            if (bytes.Read(at, 8) is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0d, 0x0a, 0x1a, 0x0a])
                return at;
        }
        return null;
    }

    public List<Variable> Read()
    {
        var saved = Members(handle.File).Where(member => member.Name is not ("#refs#" or "#subsystem#"));
        return [.. saved.Select(member => Describe(member, member.Name, matlab))];
    }

    private List<IH5Object> Members(IH5Group group)
    {
        var members = handle.Guard(() => group.Children().Take(FileLimits.Variables + 1).ToList());
        context.CountVariables(members.Count);
        return members;
    }

    // MATLAB and Octave store their column-major arrays with the axes reversed.
    private Variable Describe(IH5Object item, string name, bool reversed) => handle.Guard(() =>
    {
        if (PureHdfInternals.Address(item, handle.File) is null)
            return new Variable(name, "a link to another file or to nothing", []) { Advice = "Name the file that holds the data." };
        var attributes = item.Attributes().DistinctBy(attribute => attribute.Name).ToDictionary(attribute => attribute.Name);
        string? kind = attributes.TryGetValue("MATLAB_class", out var stated) ? ShortText(stated) : null;
        if (attributes.ContainsKey("MATLAB_sparse"))
            return MatlabClasses.Sparse(name, []);
        if (attributes.ContainsKey("MATLAB_empty") || attributes.ContainsKey("OCTAVE_EMPTY_MATRIX"))
            return new Variable(name, "an empty array", [0, 0]);
        if (kind is not (null or "char" or Variable.Cell or Variable.Struct) && !NumericClasses.Contains(kind))
            return MatlabClasses.Object(name, kind);

        return item switch
        {
            IH5Group octave when attributes.ContainsKey("OCTAVE_NEW_FORMAT") && octave.Get("value") is var value =>
                value is IH5Group fields ? Group(fields, name, true) : Describe(value, name, true),
            IH5Group group => Group(group, name, reversed),
            NativeDataset dataset => Dataset(dataset, name, kind, reversed || kind is not null),
            _ => new Variable(name, "a type definition", []),
        };
    });

    private Variable Group(IH5Group group, string name, bool reversed)
    {
        // In an array of structs, each field is an array of references without a class of its own.
        if (!matlab
            || group.Children().FirstOrDefault() is not NativeDataset { Type.Class: H5DataTypeClass.Reference } first
            || first.AttributeExists("MATLAB_class"))
        {
            return MatlabClasses.Struct(name, [1, 1], context, (_, _) =>
                Members(group).Select(field => Describe(field, $"{name}.{field.Name}", reversed)));
        }

        long[] shape = Shape(first, reversed);
        var fields = new Lazy<List<(string Name, ulong[] Addresses)>>(() =>
            [.. Members(group).Select(field => (field.Name, References(field, shape)))]);
        return MatlabClasses.Struct(name, shape, context, (i, element) =>
            fields.Value.Select(field => At(field.Addresses[i], $"{element}.{field.Name}")));
    }

    private Variable Dataset(NativeDataset dataset, string name, string? kind, bool reversed)
    {
        long[] shape = Shape(dataset, reversed);
        if (kind == Variable.Cell)
        {
            Variable Element(ulong address, int i) => At(address, $"{name}{{{i + 1}}}");
            return new Variable(name, Variable.Cell, shape) { Members = () => References(dataset, shape).Select(Element) };
        }
        if (dataset.Space.Type == H5DataspaceType.Null || Entry(dataset) is not { } type)
        {
            bool isText = dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;
            return new Variable(name, isText ? "text" : $"HDF5 {dataset.Type.Class} data", shape);
        }

        NumericArray Open() => new Hdf5Data(bytes, context, handle, dataset, type, shape, reversed).Open();
        return kind == "char" ? MatlabClasses.Text(name, shape, Open) : new Variable(name, kind == "logical" ? "bool" : type.Name, shape)
        {
            IsComplex = type.IsComplex,
            DropsTrailingAxes = reversed,
            Numbers = Open,
        };
    }

    private Variable At(ulong address, string name) =>
        Describe(handle.Guard(() => PureHdfInternals.At(handle.File, address)), name, reversed: true);

    private ulong[] References(IH5Object item, long[] shape)
    {
        if (item is not NativeDataset { Type: { Class: H5DataTypeClass.Reference, Size: 8 } } dataset
            || !Shape(dataset, reversed: true).SequenceEqual(shape))
            throw FileLimits.Damaged("a cell or a struct array lacks its references");
        long count = FileLimits.Entries(shape);
        context.CountVariables(count);

        // Addresses are far below 2^53, so they pass through doubles unchanged.
        double[] addresses = new double[count];
        if (count > 0)
        {
            var type = EntryType.Real(new NumberType('u', 8));
            var stored = new Hdf5Data(bytes, context, handle, dataset, type, shape, columnMajor: true).Open();
            var whole = new Box(new long[shape.Length], shape, Box.DenseStrides(shape, columnMajor: true));
            stored.Read(whole, addresses, null);
        }
        return [.. addresses.Select(address => (ulong)address)];
    }

    private static long[] Shape(NativeDataset dataset, bool reversed)
    {
        var lengths = dataset.Space.Dimensions.Select(length => (long)length);
        return [.. reversed ? lengths.Reverse() : lengths];
    }

    private static string ShortText(IH5Attribute attribute)
    {
        if (attribute.Type.Size > 256 || attribute.Space.Dimensions.Any(length => length != 1))
            throw FileLimits.Damaged("a variable's class is not a name");
        return attribute.Read<string>().Split('\0')[0];
    }

    private static EntryType? Entry(NativeDataset dataset)
    {
        static NumberType? Number(IH5DataType type) => type.Class switch
        {
            H5DataTypeClass.FloatingPoint => new NumberType('f', type.Size),
            H5DataTypeClass.FixedPoint => new NumberType(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size),
            _ => default,
        } is { IsKnown: true } number ? number : null;

        if (Number(dataset.Type) is { } real)
            return EntryType.Real(real with { BigEndian = PureHdfInternals.BigEndian(dataset)[0] });
        return dataset.Type is { Class: H5DataTypeClass.Compound, Size: <= 32, Compound.Members: [var first, var second] }
            && Number(first.Type) is { } part && Number(second.Type) == part
            && PureHdfInternals.BigEndian(dataset) is [var order, var other] && order == other
            ? EntryType.Record(part with { BigEndian = order }, dataset.Type.Size, (first.Name, first.Offset), (second.Name, second.Offset))
            : null;
    }
}
