using Fama.Formats.Arrays;

namespace Fama.Formats.Matlab;

/// <summary>The kinds of variable that every version of the MAT-file has.</summary>
internal static class MatlabClasses
{
    /// <summary>A character matrix, whose rows are strings padded with spaces.</summary>
    public static Variable Text(string name, long[] shape, Func<NumericArray> codes)
    {
        string Read() => Rows([.. codes().ReadAll().Real.Select(code => (char)code)], shape[1]);
        bool readable = shape.Length == 2 && FileLimits.Entries(shape) is > 0 and <= FileLimits.NameBytes;
        return new Variable(name, "text", shape) { Text = readable ? Read : null };
    }

    public static Variable Sparse(string name, long[] shape) =>
        new(name, "a sparse matrix", shape) { Advice = $"Save full({name}) instead." };

    public static Variable Object(string name, string className) => new(name, $"an object ({className})", [])
    {
        Advice = "Save its numbers as a plain array, for example with table2array or gather.",
    };

    /// <summary>A struct, or an array of them, given each element's fields by its index and its path.</summary>
    public static Variable Struct(string name, long[] shape, ReadContext context, Func<int, string, IEnumerable<Variable>> fields)
    {
        long count = FileLimits.Entries(shape);

        IEnumerable<Variable> Elements()
        {
            context.CountVariables(count);
            return Enumerable.Range(0, (int)count).Select(i =>
            {
                string element = $"{name}({i + 1})";
                return new Variable(element, Variable.Struct, [1, 1]) { Members = () => fields(i, element) };
            });
        }

        return new Variable(name, Variable.Struct, shape) { Members = count == 1 ? () => fields(0, name) : Elements };
    }

    private static string Rows(char[] text, long width) =>
        string.Join(',', text.Chunk((int)width).Select(row => new string(row).TrimEnd(' ', '\0')));
}
