using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Fama.Formats.Arrays;

namespace Fama.Formats.NumPy;

/// <summary>Reads one .npy array, alone or inside an archive.</summary>
internal static partial class NpyReader
{
    public static Variable Read(ByteSource bytes, string[]? axesBeside)
    {
        var header = NpyHeader.Read(new SourceStream(bytes), out int start);
        if (axesBeside?.Length == header.Shape.Length)
            header = header with { Axes = header.Axes ?? axesBeside };
        return Describe("", header, bytes.Length - start, () => bytes.Slice(start, bytes.Length - start));
    }

    /// <summary>The variable that a header describes, given the length of what follows it and a way to get that.</summary>
    public static Variable Describe(string name, NpyHeader header, long available, Func<ByteSource> data)
    {
        long entries = FileLimits.Entries(header.Shape);
        var simple = SimpleType().Match(header.Descr);
        if (Entry(header.Descr) is { } type)
        {
            long needed = entries * type.Size;
            if (needed > available)
                throw FileLimits.Damaged(
                    $"its header declares {string.Join('x', header.Shape)} {type.Name}, "
                    + $"which is {needed} bytes, and {available} follow");
            if (needed < available)
                throw new InvalidDataException(
                    $"{available - needed} bytes follow the array that its header declares, "
                    + "as when numpy.save is called twice on one open file. "
                    + "Save one array, or several with numpy.savez.");
            return new Variable(name, type.Name, header.Shape)
            {
                IsComplex = type.IsComplex,
                Axes = header.Axes,
                Numbers = () => new StoredArray(data(), type, header.Shape, header.FortranOrder),
            };
        }

        return simple.Groups["kind"].Value switch
        {
            "U" or "S" => new Variable(name, "text", header.Shape)
            {
                Text = available > FileLimits.NameBytes ? null : () => ReadText(data(), simple, entries),
            },
            "O" => new Variable(name, "pickled Python objects", header.Shape)
            {
                Advice = "Pickles are never loaded, because they can run code. "
                    + "Save an array of numbers: numpy.save(file, numpy.asarray(H, dtype=complex)).",
            },
            _ => new Variable(name, simple.Success ? $"the type {header.Descr}" : "records", header.Shape)
            {
                Advice = "Save the channels with the type complex128.",
            },
        };
    }

    private static EntryType? Entry(string descr)
    {
        if (TwoFields().Match(descr) is { Success: true } record)
        {
            return record.Groups[2].Value == record.Groups[4].Value && Entry(record.Groups[2].Value) is { IsComplex: false } part
                ? EntryType.Record(part.Number, 2 * part.Size, (record.Groups[1].Value, 0), (record.Groups[3].Value, part.Size))
                : null;
        }

        var simple = SimpleType().Match(descr);
        if (!int.TryParse(simple.Groups["size"].Value, CultureInfo.InvariantCulture, out int size))
            return null;
        char kind = simple.Groups["kind"].Value[0];
        bool bigEndian = simple.Groups["order"].Value == ">";
        var number = kind == 'c' && size % 2 == 0 ? new NumberType('f', size / 2, bigEndian) : new NumberType(kind, size, bigEndian);
        return !number.IsKnown ? null : kind == 'c' ? EntryType.Complex(number) : EntryType.Real(number);
    }

    private static string ReadText(ByteSource data, Match type, long strings)
    {
        bool bigEndian = type.Groups["order"].Value == ">";
        var encoding = type.Groups["kind"].Value == "S" ? Encoding.Latin1 : new UTF32Encoding(bigEndian, byteOrderMark: false);
        char[] text = encoding.GetChars(data.Read(0, data.Length));
        int width = (int)Math.Max(1, text.Length / Math.Max(1, strings));
        return string.Join(',', text.Chunk(width).Select(item => new string(item).TrimEnd('\0')));
    }

    [GeneratedRegex("""^['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{0,9})(\[\w+\])?['"]$""")]
    private static partial Regex SimpleType();

    [GeneratedRegex(@"^\[\('(\w+)', ('[^']+')\), \('(\w+)', ('[^']+')\)\]$")]
    private static partial Regex TwoFields();
}
