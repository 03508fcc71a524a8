using System.Globalization;
using System.Text.RegularExpressions;

namespace Fama.Formats;

/// <summary>Paths as in MATLAB: <c>a{2}.b</c>, <c>s(3).h</c>, <c>c{2,1}</c>, and <c>c{:}</c> for every element.</summary>
internal static partial class VariablePath
{
    /// <summary>The variables that the path names: one, unless it has a colon.</summary>
    public static IReadOnlyList<Variable> Find(IReadOnlyList<Variable> roots, string path)
    {
        path = path.Trim();
        var root = roots.Where(variable => StartsWith(path, variable.Name)).MaxBy(variable => variable.Name.Length)
            ?? throw new InvalidDataException(roots is [{ Name: "" }]
                ? $"it holds one array without a name, so '{path}' cannot be chosen. Leave the variable out."
                : $"it has no variable '{path}'. It holds {Names(roots)}.");

        IReadOnlyList<Variable> found = [root];
        for (string rest = path[root.Name.Length..]; rest.Length > 0;)
        {
            // A field's name may hold any character in an HDF5 file, so the known names are tried first.
            string? field = rest[0] is '.' or '/' ? FieldAtStart(found[0], rest[1..]) : null;
            var step = Step().Match(rest);
            if (field is null && !step.Success)
                throw new InvalidDataException($"'{path}' is not a path such as H, c{{2}}, s(3).h or c{{:}}.gain.");
            field ??= step.Groups["field"].Success ? step.Groups["field"].Value : null;

            // An element that was never filled has no members to look for. It stays in the list, for the caller to name.
            bool several = found.Count > 1;
            found = [.. found.SelectMany(parent => several && parent.Entries == 0 ? [parent]
                : field is null ? Elements(parent, step.Groups["index"].Value)
                : [Field(parent, field)])];
            rest = rest[(field?.Length + 1 ?? step.Length)..];
            if (found.Count == 0)
                throw new InvalidDataException($"'{path}' is empty.");
        }
        return found;
    }

    /// <summary>Splits <c>re,im</c> at the commas outside brackets.</summary>
    public static string[] Split(string paths) => OuterComma().Split(paths);

    public static string Names(IReadOnlyList<Variable> variables) =>
        variables.Count == 0 ? "nothing" : variables.Select(variable => variable.Name).ToList().Listed(12);

    private static bool StartsWith(string path, string name) =>
        name.Length > 0
        && path.StartsWith(name, StringComparison.Ordinal)
        && (path.Length == name.Length || path[name.Length] is '.' or '/' or '{' or '(');

    private static string? FieldAtStart(Variable parent, string rest)
    {
        if (parent is not { Type: Variable.Struct, Entries: 1 })
            return null;
        var fields = parent.Children.Select(child => child.Name[(parent.Name.Length + 1)..]);
        return fields.Where(name => StartsWith(rest, name)).MaxBy(name => name.Length);
    }

    private static Variable Field(Variable parent, string field)
    {
        if (parent.Type != Variable.Struct)
        {
            string hint = parent.Type == Variable.Cell ? $" Choose an element first, as in {parent.Name}{{1}}.{field}." : "";
            throw new InvalidDataException($"{parent.Name} holds {parent.Type}, which has no field '{field}'.{hint}");
        }
        if (parent.Entries != 1)
            throw new InvalidDataException(
                $"{parent.Name} is an array of {parent.Entries} structs. "
                + $"Write {parent.Name}(1).{field} for one, or {parent.Name}(:).{field} for all.");
        return parent.Children.FirstOrDefault(child => child.Name == $"{parent.Name}.{field}")
            ?? throw new InvalidDataException($"{parent.Name} has no field '{field}'. It holds {Names(parent.Children)}.");
    }

    private static IReadOnlyList<Variable> Elements(Variable parent, string subscripts)
    {
        if (parent.Members is null)
            throw new InvalidDataException($"{parent.Name} holds {parent.Type}; only cells and structs take an index.");
        var elements = parent is { Type: Variable.Struct, Entries: 1 } ? [parent] : parent.Children;
        string[] parts = subscripts.Split(',', StringSplitOptions.TrimEntries);
        long[] shape = parts.Length == 1 ? [elements.Count] : parent.Shape;
        var outside = new InvalidDataException(
            $"{parent.Name} is {parent.ShapeText}, so it has no element {subscripts}. Indices count from 1.");
        if (parts.Length != shape.Length)
            throw outside;

        IEnumerable<long> chosen = [0];
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            long length = shape[axis];
            long[] along = parts[axis] == ":" ? [.. Enumerable.Range(0, (int)Math.Min(length, elements.Count)).Select(i => (long)i)]
                : long.TryParse(parts[axis], CultureInfo.InvariantCulture, out long index) && index >= 1 && index <= length ? [index - 1]
                : throw outside;
            chosen = chosen.SelectMany(slower => along.Select(i => slower * length + i));
        }
        return [.. chosen.Select(index => elements[(int)index])];
    }

    [GeneratedRegex(@"^(?:[./](?<field>[^./{(]+)|\{(?<index>[\d\s,:]+)\}|\((?<index>[\d\s,:]+)\))")]
    private static partial Regex Step();

    [GeneratedRegex(@",(?![^{(]*[})])")]
    private static partial Regex OuterComma();
}
