using System.Globalization;
using Fama.Formats.Arrays;
using Fama.Formats.Matlab;

namespace Fama.Formats.Text;

/// <summary>Reads what Octave's <c>save</c> writes by default: values behind comments that give their name, type and size.</summary>
internal static class OctaveText
{
    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.StartsWith("# Created by Octave"u8) || (head.StartsWith("# name: "u8) && head.IndexOf("\n# type: "u8) > 0);

    public static List<Variable> Read(ByteSource bytes, ReadContext context)
    {
        var records = new Queue<Record>();
        Record? current = null;
        foreach (var (_, text) in TextLines.Read(bytes, context))
        {
            if (text.StartsWith("# name: ", StringComparison.Ordinal))
            {
                context.CountVariables(1);
                records.Enqueue(current = new Record(text[8..], [], []));
            }
            else if (text.StartsWith("# ", StringComparison.Ordinal) && text.Split(": ", 2) is [var key, var value])
                current?.Facts.TryAdd(key[2..], value);
            else if (text.Length > 0)
                current?.Lines.Add(text);
        }

        var variables = new List<Variable>();
        while (records.Count > 0)
            variables.Add(Next(records, name => name, 0));
        return variables;
    }

    private static Variable Next(Queue<Record> records, Func<string, string> path, int depth)
    {
        if (depth > FileLimits.Nesting || !records.TryDequeue(out var record))
            throw FileLimits.Damaged("a cell or a struct lacks members, or is nested too deep");
        string name = path(record.Name), type = record.Facts.GetValueOrDefault("type", "unknown").Replace("global ", "");
        bool listed = record.Facts.ContainsKey("ndims");
        long[] shape = listed ? [.. Words(record.Lines.FirstOrDefault("")).Select(Count)]
            : [record.Number("rows", 1), record.Number("columns", 1)];

        List<Variable> Members(long count, Func<int, string, string> member) =>
            [.. Enumerable.InfiniteSequence(0, 1).TakeWhile(i => i < count).Select(i => Next(records, own => member(i, own), depth + 1))];

        switch (type)
        {
            case "cell":
                var elements = Members(FileLimits.Entries(shape), (i, _) => $"{name}{{{i + 1}}}");
                return new Variable(name, Variable.Cell, shape) { Members = () => elements };

            // Each field of a struct array is a cell of its values, so the array reads as one struct of cells.
            case "scalar struct" or "struct":
                var fields = Members(record.Number("length", 0), (_, field) => $"{name}.{field}");
                return new Variable(name, Variable.Struct, [1, 1]) { Members = () => fields };
            case "string" or "sq_string":
                return new Variable(name, "text", []) { Text = () => string.Join(',', record.Lines) };
            case not null when type.Contains("sparse"):
                return MatlabClasses.Sparse(name, shape);
            case not null when type.Split(' ') is [.., "matrix" or "scalar"] and not ([.., "diagonal", _] or ["permutation", _]):
                bool complex = type.Contains("complex");
                return new Variable(name, type.Contains("bool") ? "bool" : NumberType.Float64.Name(complex), shape)
                {
                    IsComplex = complex,
                    DropsTrailingAxes = true,

                    // A matrix is printed row by row; more axes come as one list in storage order.
                    Numbers = () => MemoryArray.Wrap(Parse(record.Lines.Skip(listed ? 1 : 0), name, shape), complex, shape, listed),
                };
            default:
                Members(record.Number("length", 0), (_, own) => own);
                return MatlabClasses.Object(name, type!);
        }
    }

    private static byte[] Parse(IEnumerable<string> lines, string name, long[] shape)
    {
        long count = FileLimits.Entries(shape);
        if (lines.Sum(line => (long)Words(line).Length) != count)
            throw FileLimits.Damaged($"{name} does not hold the {count} numbers that it declares");
        byte[] room = MemoryArray.Allocate(count);
        foreach (var (i, word) in lines.SelectMany(Words).Index())
        {
            if (!NumberParser.TryParse(word.Replace("NA", "NaN"), decimalComma: false, out MemoryArray.Entries(room)[i], out _))
                throw FileLimits.Damaged($"{name} holds '{word.Brief()}'");
        }
        return room;
    }

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static long Count(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long count) ? count
        : throw FileLimits.Damaged($"'{text.Brief()}' stands where a size belongs");

    private sealed record Record(string Name, Dictionary<string, string> Facts, List<string> Lines)
    {
        public long Number(string fact, long otherwise) => Facts.TryGetValue(fact, out string? text) ? Count(text) : otherwise;
    }
}
