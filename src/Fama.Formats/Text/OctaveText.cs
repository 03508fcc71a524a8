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
        using var reader = new StreamReader(new SourceStream(bytes), bufferSize: 1 << 16);
        for (string above = ""; reader.ReadLine()?.TrimEnd() is { } text; above = text)
        {
            if (above.StartsWith("# name: ", StringComparison.Ordinal) && text.StartsWith("# type: ", StringComparison.Ordinal))
            {
                context.CountVariables(1);
                records.Enqueue(current = new Record(above[8..], [], []));
            }
            if (text.StartsWith("# ", StringComparison.Ordinal) && text.Split(": ", 2) is [var key, var value])
                current?.Facts.TryAdd(key[2..], value);
            else if (text.Length > 0)
                current?.Lines.Add(text);
            context.Report((double)reader.BaseStream.Position / bytes.Length);
        }

        // After save -append a name may come twice, and load keeps the last.
        var variables = new OrderedDictionary<string, Variable>();
        while (records.Count > 0)
            variables[records.Peek().Name] = Next(records, context, name => name, 0);
        return [.. variables.Values];
    }

    private static Variable Next(Queue<Record> records, ReadContext context, Func<string, string> path, int depth)
    {
        Record Take() => depth <= FileLimits.Nesting && records.TryDequeue(out var next) ? next
            : throw FileLimits.Damaged("a cell or a struct lacks members, or is nested too deep");
        var record = Take();
        string name = path(record.Name);
        string type = record.Facts.GetValueOrDefault("type", "unknown").Replace("global ", "").Replace("null_", "");
        bool listed = record.Facts.ContainsKey("ndims");
        long[] shape = listed ? [.. Words(record.Lines.FirstOrDefault("")).Select(Count)]
            : [record.Number("rows", 1), record.Number("columns", 1)];
        Variable Member(Func<string, string> member) => Next(records, context, member, depth + 1);
        long entries = FileLimits.Entries(shape);

        switch (type)
        {
            case "cell":
                var elements = Many(entries, i => Member(_ => $"{name}{{{i + 1}}}"));
                return new Variable(name, Variable.Cell, shape) { Members = () => elements };

            // Each field of a struct array comes as a cell of its values.
            case "struct" or "scalar struct":
                Variable Field(int i, string? field) => Member(own => $"{name}{(entries == 1 ? "" : $"({i + 1})")}.{field ?? own}");
                var fields = Many(record.Number("length", 0), _ =>
                    type == "struct" && Take() is var cell ? Many(entries, i => Field(i, cell.Name)) : [Field(0, null)]);
                return MatlabClasses.Struct(name, type == "struct" ? shape : [1, 1], context, (i, _) => fields.Select(field => field[i]));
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
                    Numbers = () => MemoryArray.Wrap(Parse(record.Lines.Skip(listed ? 1 : 0), name, entries), complex, shape, listed),
                };
            default:
                Many(record.Number("length", 0), _ => Member(own => own));
                return MatlabClasses.Object(name, type!);
        }
    }

    private static byte[] Parse(IEnumerable<string> lines, string name, long count)
    {
        var words = lines.SelectMany(Words);
        var damaged = FileLimits.Damaged($"{name} does not hold the {count} numbers that it declares");
        byte[] room = words.LongCount() == count ? MemoryArray.Allocate(count) : throw damaged;
        foreach (var (i, word) in words.Index())
            MemoryArray.Entries(room)[i] = NumberParser.Parse(word.Replace("NA", "NaN"), '.')?.Value ?? throw damaged;
        return room;
    }

    private static List<T> Many<T>(long count, Func<int, T> item) =>
        [.. Enumerable.InfiniteSequence(0, 1).TakeWhile(i => i < count).Select(item)];

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static long Count(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long count) ? count
        : throw FileLimits.Damaged($"'{text.Brief()}' stands where a size belongs");

    private sealed record Record(string Name, Dictionary<string, string> Facts, List<string> Lines)
    {
        public long Number(string fact, long otherwise) => Facts.TryGetValue(fact, out string? text) ? Count(text) : otherwise;
    }
}
