using System.Text.RegularExpressions;
using Fama.Formats;

namespace Fama.Simulation.ChannelFiles;

/// <summary>One variable, or the many alike that one path names, such as a cell of packets or numbered datasets.</summary>
internal sealed partial record ArrayGroup(string Path, Variable First, int Count)
{
    private const int MostStarred = 1000;

    public override string ToString() => $"{Path} ({(Count > 1 ? $"{Count} of " : "")}{First.ShapeText} {First.Type})";

    public static List<ArrayGroup> From(IEnumerable<Variable> leaves)
    {
        var elements = Merged(leaves.Select(leaf => new ArrayGroup(leaf.Name, leaf, 1)), name => Index().Replace(name, ":"));
        var groups = Merged(elements, name => Number().Replace(name, "#"));

        // The familiar * serves for a single number, unless it would take in other arrays.
        bool TakesInOthers(string path) => groups.Select(other => other.Path).Count(VariablePath.Wildcards(path).IsMatch) > 1;
        return groups.Count > MostStarred ? groups : groups.ConvertAll(group =>
            group.Count > 1 && group.Path.Split('#') is [var before, var after] && !TakesInOthers($"{before}*{after}")
                ? group with { Path = $"{before}*{after}" }
                : group);
    }

    /// <summary>The path that joins this array to one that has the shape of a single further user, if there is one.</summary>
    public string? WithUserAmong(IEnumerable<ArrayGroup> others) =>
        Count == 1 && others.FirstOrDefault(other => other.Count == 1 && JoinedUsers.IsOneUser(other.First, First)) is { } user
            ? $"[{user.Path},{Path}]"
            : null;

    /// <summary>The arrays that could be the channels. Complex matrices outrank real ones, and matrices outrank real vectors.</summary>
    public static List<ArrayGroup> Fitting(List<ArrayGroup> groups)
    {
        static bool IsMatrix(ArrayGroup group) => group.First.Shape.Count(length => length > 1) > 1;

        var numeric = groups.Where(group => group.First is { IsNumeric: true, Entries: > 1, Type: not "bool" }).ToList();
        var parts = Pairs(numeric).SelectMany(pair => new[] { pair.Real, pair.Imaginary }).ToHashSet();
        bool complexMatrix = numeric.Any(group => group.First.IsComplex && IsMatrix(group));
        bool Likely(ArrayGroup group) =>
            complexMatrix ? group.First.IsComplex && IsMatrix(group) : group.First.IsComplex || IsMatrix(group);
        var best = numeric.Where(group => parts.Contains(group) || Likely(group)).ToList();
        return best.Count > 0 ? best : numeric;
    }

    /// <summary>Real arrays whose names and shapes make them the parts of one, such as H_re and H_im.</summary>
    public static IEnumerable<(ArrayGroup Real, ArrayGroup Imaginary)> Pairs(List<ArrayGroup> groups)
    {
        var real = groups
            .Where(group => group.First is { IsNumeric: true, IsComplex: false })
            .ToLookup(group => group.Path.ToLowerInvariant());
        foreach (var group in real.SelectMany(same => same))
        {
            string path = group.Path.ToLowerInvariant();
            var partner = RealWord().Matches(path).Take(8)
                .SelectMany(word => real[ImaginaryName(path, word)])
                .FirstOrDefault(other => other.First.Shape.SequenceEqual(group.First.Shape));
            if (partner is not null)
                yield return (group, partner);
        }
    }

    // More than three arrays of one shape, whose paths the pattern makes the same, become one group.
    private static List<ArrayGroup> Merged(IEnumerable<ArrayGroup> groups, Func<string, string> pattern) =>
    [
        .. groups.GroupBy(group => pattern(group.Path)).SelectMany(same =>
            same.Count() > 3 && same.All(group => group.Count == 1)
            && same.Select(group => group.First).Where(leaf => leaf.Entries > 0).ToList() is [var first, _, ..] filled
            && filled.All(leaf => leaf.IsNumeric == first.IsNumeric && leaf.Shape.SequenceEqual(first.Shape))
                ? [new ArrayGroup(same.Key, filled.MaxBy(leaf => leaf.IsComplex)!, filled.Count)]
                : same.AsEnumerable()),
    ];

    private static string ImaginaryName(string path, Match realWord)
    {
        string word = realWord.Value switch { "real" => "imag", "re" => "im", _ => "i" };
        return path[..realWord.Index] + word + path[(realWord.Index + realWord.Length)..];
    }

    [GeneratedRegex(@"(?<=[{(])\d+(?=[})])")]
    private static partial Regex Index();

    [GeneratedRegex(@"(?>[0-9]+)(?![})])")]
    private static partial Regex Number();

    [GeneratedRegex("real|re|r$")]
    private static partial Regex RealWord();
}
