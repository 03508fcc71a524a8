using System.IO.Compression;
using Fama.Formats.Arrays;

namespace Fama.Formats.Matlab;

/// <summary>Reads a level 5 MAT-file, which MATLAB writes with -v6 and, compressed, with -v7.</summary>
internal sealed class Mat5Reader(ByteSource bytes, ReadContext context)
{
    public const int HeaderBytes = 128;
    public const int CharClass = 4, DoubleClass = 6, Int32Class = 12, ComplexFlag = 0x800;

    private const int CellClass = 1, StructClass = 2, ObjectClass = 3, SparseClass = 5, FunctionClass = 16, OpaqueClass = 17;
    private const int LogicalFlag = 0x200;

    // Enough of a variable for its class, its shape and its name.
    private const int PeekBytes = 1024;

    // From the double class on.
    private static readonly NumberType[] Classes =
    [
        new('f', 8), new('f', 4),
        new('i', 1), new('u', 1), new('i', 2), new('u', 2), new('i', 4), new('u', 4), new('i', 8), new('u', 8),
    ];

    private readonly bool bigEndian = bytes.Read(126, 1)[0] == 'M';

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public List<Variable> Read()
    {
        var variables = new List<Variable>();
        for (long at = HeaderBytes; at < bytes.Length;)
        {
            context.CountVariables(1);
            var element = Mat5Element.Read(bytes, ref at, bigEndian);
            var variable = element.Type == Mat5Element.Compressed ? Compressed(element.Data) : Matrix(element, null);

            // The data of objects follows the variables, without a name.
            if (variable.Name.Length > 0)
                variables.Add(variable);
        }

        // A variable that is appended replaces an earlier one of its name.
        return [.. variables.GroupBy(variable => variable.Name).Select(group => group.Last())];
    }

    private Variable Compressed(ByteSource packed)
    {
        ZLibStream Inflater() => new(new SourceStream(packed), CompressionMode.Decompress);

        byte[] head = new byte[PeekBytes];
        using (var inflater = Inflater())
            head = head[..ReadContext.ReadInflated(inflater, head)];
        if (head.Length < 8 || Mat5Element.Word(head, bigEndian) != Mat5Element.Matrix)
            throw FileLimits.Damaged("a compressed element holds no variable");
        long length = Mat5Element.Word(head.AsSpan(4), bigEndian);

        var whole = new Lazy<ByteSource>(() =>
        {
            using var inflater = Inflater();
            var inflated = context.Inflate(inflater, 8 + length, shortfall: 7);
            return inflated.Slice(8, inflated.Length - 8);
        });
        return Describe(new ByteSource(head[8..]), () => whole.Value, null);
    }

    private Variable Matrix(Mat5Element element, string? path) => element.Type == Mat5Element.Matrix
        ? Describe(element.Data, () => element.Data, path)
        : throw FileLimits.Damaged($"an element of type {element.Type} stands where a variable belongs");

    // Members of cells and structs have no name of their own, and are given their path.
    private Variable Describe(ByteSource head, Func<ByteSource> whole, string? path)
    {
        if (head.Length == 0)
            return new Variable(path ?? "", "an empty array", [0, 0]);

        long at = 0;
        Mat5Element Next() => Mat5Element.Read(head, ref at, bigEndian);
        int flags = Next().Integers() is [var first, _] ? (int)first : throw FileLimits.Damaged("a variable has no class");
        int kind = flags & 0xff;
        long[] shape = kind == OpaqueClass ? [] : Next().Integers();
        string own = Next().Name(), name = path ?? own;
        long start = at;

        switch (kind)
        {
            case CellClass:
                return new Variable(name, Variable.Cell, shape)
                {
                    Members = () => Elements(whole(), start, FileLimits.Entries(shape))
                        .Select((element, i) => Matrix(element, $"{name}{{{i + 1}}}")),
                };
            case StructClass:
                var table = new Lazy<(string[] Names, Mat5Element[] Values)>(() => Fields(whole(), start, FileLimits.Entries(shape)));
                return MatlabClasses.Struct(name, shape, context, (i, element) =>
                {
                    var (names, values) = table.Value;
                    return names.Select((field, f) => Matrix(values[i * names.Length + f], $"{element}.{field}"));
                });
            case CharClass:
                return MatlabClasses.Text(name, shape, () => Characters(whole(), start, shape));
            case SparseClass:
                return MatlabClasses.Sparse(name, shape);
            case ObjectClass:
                return MatlabClasses.Object(name, Next().Name());
            case OpaqueClass:
                Next();
                return MatlabClasses.Object(name, Next().Name());
            case >= DoubleClass and < FunctionClass:
                bool complex = (flags & ComplexFlag) != 0;
                return new Variable(name, (flags & LogicalFlag) != 0 ? "bool" : Classes[kind - DoubleClass].Name(complex), shape)
                {
                    IsComplex = complex,
                    DropsTrailingAxes = true,
                    Numbers = () => Planes(whole(), start, shape, complex),
                };
            default:
                return MatlabClasses.Object(name, kind == FunctionClass ? "function_handle" : $"class {kind}");
        }
    }

    private NumericArray Planes(ByteSource body, long at, long[] shape, bool complex)
    {
        NumericArray array = Mat5Element.Read(body, ref at, bigEndian).Plane(shape);
        if (complex)
            array = new PairedArray(array, Mat5Element.Read(body, ref at, bigEndian).Plane(shape));
        return body.Length - at < 8 ? array : throw FileLimits.Damaged("an array holds more data than its header declares");
    }

    // UTF-8 takes more codes than there are characters.
    private StoredArray Characters(ByteSource body, long at, long[] shape)
    {
        var codes = Mat5Element.Read(body, ref at, bigEndian);
        long count = codes.Data.Length / codes.Number.Size;
        return codes.Plane(count == FileLimits.Entries(shape) || count > 4 * FileLimits.NameBytes ? shape : [1, count]);
    }

    private Mat5Element[] Elements(ByteSource body, long at, long count)
    {
        if (count > body.Length / 8)
            throw FileLimits.Damaged($"it declares {count} elements in {body.Length} bytes");
        context.CountVariables(count);
        var elements = new Mat5Element[count];
        for (int i = 0; i < count; i++)
            elements[i] = Mat5Element.Read(body, ref at, bigEndian);
        return elements;
    }

    private (string[], Mat5Element[]) Fields(ByteSource body, long at, long structs)
    {
        long[] width = Mat5Element.Read(body, ref at, bigEndian).Integers();
        var names = Mat5Element.Read(body, ref at, bigEndian);
        if (names.Data.Length == 0)
            return ([], []);
        if (width is not [> 0] || names.Data.Length / width[0] > FileLimits.Variables)
            throw FileLimits.Damaged("a struct's field names are malformed");

        int count = (int)(names.Data.Length / width[0]);
        var values = Elements(body, at, count * structs);
        string NameOf(int field) => (names with { Data = names.Data.Slice(field * width[0], width[0]) }).Name();
        return ([.. Enumerable.Range(0, count).Select(NameOf)], values);
    }
}
