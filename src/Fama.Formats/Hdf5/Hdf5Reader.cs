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
        return [.. saved.Select(member => At(member.Address, member.Name, matlab))];
    }

    /// <summary>An attribute's text, or null if there is none that is short.</summary>
    public static string? Word(IH5Object item, string name) =>
        item.AttributeExists(name) && item.Attribute(name) is { Type.Size: <= 256 } attribute
        && attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
        && attribute.Space.Dimensions.All(length => length == 1)
            ? PureHdfInternals.Text((NativeAttribute)attribute, ((NativeObject)item).Context)?.Split('\0')[0]
            : null;

    // A soft link is looked up from the root, so each link is a step of its own.
    private List<(string Name, ulong? Address)> Members(IH5Group group)
    {
        using var links = PureHdfInternals.Links(group, handle.File).GetEnumerator();
        var members = new List<(string, ulong?)>();
        while (members.Count <= FileLimits.Variables && handle.Guard(links.MoveNext))
            members.Add(links.Current);
        context.CountVariables(members.Count);
        return members;
    }

    // MATLAB and Octave store their column-major arrays with the axes reversed.
    private Variable Describe(IH5Object item, string name, bool reversed) => handle.Guard(() =>
    {
        if (PureHdfInternals.Address(item, handle.File) is not { } address)
            return At(null, name, reversed);
        string? kind = Word(item, "MATLAB_class");
        if (item.AttributeExists("MATLAB_sparse"))
            return MatlabClasses.Sparse(name, []);
        if (item.AttributeExists("MATLAB_empty") || item.AttributeExists("OCTAVE_EMPTY_MATRIX"))
            return new Variable(name, "an empty array", [0, 0]);
        if (kind is not (null or "char" or Variable.Cell or Variable.Struct) && !NumericClasses.Contains(kind))
            return MatlabClasses.Object(name, kind);

        return item switch
        {
            IH5Group octave when item.AttributeExists("OCTAVE_NEW_FORMAT") && octave.Get("value") is var value =>
                value is IH5Group fields ? Group(fields, name, true) : Describe(value, name, true),
            IH5Group group => Group(group, name, reversed),
            NativeDataset dataset => Dataset(dataset, address, name, kind, reversed || kind is not null),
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
                Members(group).Select(field => At(field.Address, $"{name}.{field.Name}", reversed)));
        }

        long[] shape = Shape(first, reversed);
        var fields = new Lazy<List<(string Name, ulong[] Addresses)>>(() =>
            [.. Members(group).Select(field => (field.Name, References(field.Address is { } at ? handle.At(at) : null, shape)))]);
        return MatlabClasses.Struct(name, shape, context, (i, element) =>
            fields.Value.Select(field => At(field.Addresses[i], $"{element}.{field.Name}")));
    }

    private Variable Dataset(NativeDataset dataset, ulong address, string name, string? kind, bool reversed)
    {
        long[] shape = Shape(dataset, reversed);
        if (kind == Variable.Cell)
        {
            Variable Element(ulong element, int i) => At(element, $"{name}{{{i + 1}}}");
            return new Variable(name, Variable.Cell, shape) { Members = () => References(dataset, shape).Select(Element) };
        }
        var stated = new Hdf5Type(dataset.InternalDataType);
        if (dataset.Space.Type == H5DataspaceType.Null)
            return new Variable(name, "an empty array", [0, 0]);
        if (stated.Entry(handle.NewerHeaderAt(address) is { IsComplex: true }) is not { } type)
        {
            bool isText = dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;
            string? unusual = stated.Unusual();
            return new Variable(name, unusual ?? (isText ? "text" : $"HDF5 {dataset.Type.Class} data"), shape)
            {
                Advice = unusual is null ? null : "Load it with h5py, and save the gains with the type complex128.",
            };
        }

        var packing = new Lazy<NetCdfPacking>(() => handle.Guard(() => new NetCdfPacking(dataset, type)));
        Hdf5Data Data() => new(bytes, context, handle, dataset, packing.Value.Type, shape, reversed)
        {
            Name = name,
            MarksUnwritten = packing.Value.MarksUnwritten,
        };
        NumericArray Open(long[] end) => packing.Value.Unpacked(Data().Open(end));
        return kind == "char" ? MatlabClasses.Text(name, shape, () => Open(shape))
            : new Variable(name, kind == "logical" ? "bool" : type.Name, shape)
            {
                IsComplex = type.IsComplex,
                DropsTrailingAxes = reversed,
                Numbers = () => Open(shape),
                Corner = Open,
                Check = () => Data().Check(),
            };
    }

    // An object that cannot be read does not hide the others: it is refused when someone looks inside.
    private Variable At(ulong? address, string name, bool reversed = true)
    {
        if (address is null)
            return new Variable(name, "a link to another file or to nothing", []) { Advice = "Name the file that holds the data." };
        try
        {
            return Describe(handle.At(address.Value), name, reversed);
        }
        catch (InvalidDataException refusal)
        {
            return new Variable(name, "not read", []) { Members = () => throw refusal };
        }
    }

    private ulong[] References(IH5Object? item, long[] shape)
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
            var stored = new Hdf5Data(bytes, context, handle, dataset, type, shape, ColumnMajor: true).Open(shape);
            var whole = new Box(new long[shape.Length], shape, Box.DenseStrides(shape, columnMajor: true));
            stored.Read(whole, addresses, []);
        }
        return [.. addresses.Select(address => (ulong)address)];
    }

    private static long[] Shape(NativeDataset dataset, bool reversed)
    {
        var lengths = dataset.Space.Dimensions.Select(length => (long)length);
        return [.. reversed ? lengths.Reverse() : lengths];
    }
}
