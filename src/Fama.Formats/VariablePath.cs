using System.Globalization;
using System.Text.RegularExpressions;

namespace Fama.Formats;

/// <summary>
/// Paths as in MATLAB: <c>a{2}.b</c>, <c>s(3).h</c>, <c>c{2,1}</c>, <c>c{:}</c> for every element, and <c>H(1:30,:)</c> for a part.
/// In a name, <c>*</c> stands for any characters and <c>#</c> for a number.
/// </summary>
internal static partial class VariablePath
{
    /// <summary>The variables that the path names: one, unless it has a colon or a wildcard.</summary>
    public static IReadOnlyList<Variable> Find(IReadOnlyList<Variable> roots, string path)
    {
        path = path.Trim();
        var (found, rest) = Named(roots, "", path) ?? throw new InvalidDataException(roots is [{ Name: "" }]
            ? $"it holds one array without a name, so '{path}' cannot be chosen. Leave the variable out."
            : $"it has no variable '{path}'. It holds {Names(roots)}.");
        while (rest.Length > 0)
        {
            // An element that was never filled has no members to look for. It stays in the list, for the caller to name.
            bool several = found.Count > 1;
            bool IsUnfilled(Variable parent) => several && parent.Entries == 0;
            if (rest[0] is '.' or '/')
            {
                var fields = found.Select(parent => IsUnfilled(parent) ? (Found: [parent], After: "") : Fields(parent, rest[1..])).ToList();
                (found, rest) = ([.. fields.SelectMany(each => each.Found)], fields.MaxBy(each => each.After.Length).After);
                continue;
            }

            var step = Step().Match(rest);
            if (!step.Success)
                throw new InvalidDataException($"'{path}' is not a path such as H, c{{2}}, s(3).h or c{{:}}.gain.");
            string index = step.Groups["index"].Value;
            found = [.. found.SelectMany(parent =>
                IsUnfilled(parent) ? [parent] : parent.IsNumeric && rest[0] == '(' ? [Part(parent, index)] : Elements(parent, index))];
            rest = rest[step.Length..];
            if (found.Count == 0)
                throw new InvalidDataException($"'{path}' is empty.");
        }
        return found;
    }

    /// <summary>Splits <c>re,im</c> at the commas outside brackets.</summary>
    public static string[] Split(string paths) => OuterComma().Split(paths);

    /// <summary>Tells which names a pattern stands for.</summary>
    public static Regex Wildcards(string pattern)
    {
        var parts = pattern.Select(symbol => symbol switch { '*' => ".*", '#' => "[0-9]+", _ => Regex.Escape($"{symbol}") });
        return new Regex($@"\A{string.Concat(parts)}\z");
    }

    public static string Names(IReadOnlyList<Variable> variables) =>
        variables.Count == 0 ? "nothing" : variables.Select(variable => variable.Name).ToList().Listed(12);

    private static bool StartsWith(string path, string name) =>
        name.Length > 0 && path.StartsWith(name, StringComparison.Ordinal) && EndsName(path, name.Length);

    private static bool EndsName(string path, int at) => at == path.Length || path[at] is '.' or '/' or '{' or '(';

    // The members that a path starts with, and the rest of it. A name may hold any character in HDF5, so the known ones are tried first.
    private static (IReadOnlyList<Variable> Found, string After)? Named(IReadOnlyList<Variable> members, string prefix, string path)
    {
        string Own(Variable member) => member.Name[prefix.Length..];
        if (members.Where(member => StartsWith(path, Own(member))).MaxBy(member => member.Name.Length) is { } named)
            return ([named], path[Own(named).Length..]);

        foreach (int end in Enumerable.Range(1, path.Length).Reverse().Where(end => EndsName(path, end)))
        {
            var pattern = Wildcards(path[..end]);
            var matches = members.Where(member => member.Name.Length > 0 && pattern.IsMatch(Own(member))).ToList();
            if (matches.Count > 0)
                return ([.. matches.OrderBy(member => InOrderOfNumbers(member.Name), StringComparer.Ordinal)], path[end..]);
        }
        return null;
    }

    // So that sample_2 comes before sample_10.
    private static string InOrderOfNumbers(string name) => Digits().Replace(name, number => number.Value.PadLeft(20, '0'));

    private static (IReadOnlyList<Variable> Found, string After) Fields(Variable parent, string path)
    {
        // The children come first, since an object that could not be read then says why.
        var (members, field) = (parent.Children, path.Split('.', '/', '{', '(')[0]);
        if (parent.Type != Variable.Struct)
        {
            string hint = parent.Type == Variable.Cell ? $" Choose an element first, as in {parent.Name}{{1}}.{field}." : "";
            throw new InvalidDataException($"{parent.Name} holds {parent.Type}, which has no field '{field}'.{hint}");
        }
        if (parent.Entries != 1)
            throw new InvalidDataException(
                $"{parent.Name} is an array of {parent.Entries} structs. "
                + $"Write {parent.Name}(1).{field} for one, or {parent.Name}(:).{field} for all.");
        return Named(members, parent.Name + ".", path)
            ?? throw new InvalidDataException($"{parent.Name} has no field '{field}'. It holds {Names(members)}.");
    }

    private static Variable Part(Variable whole, string subscripts)
    {
        string[] ranges = subscripts.Split(',', StringSplitOptions.TrimEntries);
        var outside = new InvalidDataException($"{whole.Name} is {whole.ShapeText}, so it has no part ({subscripts}). "
            + "Give each axis an index from 1, a range such as 1:30, or a colon for all of it.");
        if (ranges.Length != whole.Shape.Length)
            throw outside;

        long Index(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long index) ? index : 0;
        long[] Ends(string range, long length) => range == ":" ? [1, length] : [.. range.Split(':').Select(Index)];
        var bounds = ranges.Zip(whole.Shape, (range, length) => Ends(range, length) switch
        {
            [var only] when only >= 1 && only <= length => (Start: only - 1, End: only),
            [var first, var last] when first >= 1 && first <= last && last <= length => (Start: first - 1, End: last),
            _ => throw outside,
        }).ToList();
        return whole.Part($"{whole.Name}({subscripts})", [.. bounds.Select(axis => axis.Start)], [.. bounds.Select(axis => axis.End)]);
    }

    private static IReadOnlyList<Variable> Elements(Variable parent, string subscripts)
    {
        if (parent.Members is null)
            throw new InvalidDataException($"{parent.Name} holds {parent.Type}, so it has no elements.");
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

    [GeneratedRegex(@"^(?:\{(?<index>[\d\s,:]+)\}|\((?<index>[\d\s,:]+)\))")]
    private static partial Regex Step();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@",(?![^{(]*[})])")]
    private static partial Regex OuterComma();
}
