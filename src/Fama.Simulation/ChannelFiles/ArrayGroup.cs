using System.Text.RegularExpressions;
using Fama.Formats;

namespace Fama.Simulation.ChannelFiles;

/// <summary>One variable, or the many alike that one path with colons names, such as a cell of packets.</summary>
internal sealed partial record ArrayGroup(string Path, Variable First, int Count)
{
    public override string ToString() => $"{Path} ({(Count > 1 ? $"{Count} of " : "")}{First.ShapeText} {First.Type})";

    public static List<ArrayGroup> From(IEnumerable<Variable> leaves) =>
    [
        .. leaves.GroupBy(leaf => Index().Replace(leaf.Name, ":")).SelectMany(group =>
            group.Count() > 3 && group.Where(leaf => leaf.Entries > 0).ToList() is [var first, _, ..] filled
            && filled.All(leaf => leaf.IsNumeric == first.IsNumeric && leaf.Shape.SequenceEqual(first.Shape))
                ? [new ArrayGroup(group.Key, filled.MaxBy(leaf => leaf.IsComplex)!, filled.Count)]
                : group.Select(leaf => new ArrayGroup(leaf.Name, leaf, 1))),
    ];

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

    private static string ImaginaryName(string path, Match realWord)
    {
        string word = realWord.Value switch { "real" => "imag", "re" => "im", _ => "i" };
        return path[..realWord.Index] + word + path[(realWord.Index + realWord.Length)..];
    }

    [GeneratedRegex(@"(?<=[{(])\d+(?=[})])")]
    private static partial Regex Index();

    [GeneratedRegex("real|re|r$")]
    private static partial Regex RealWord();
}
