using Fama.Components;

namespace Fama.Combining;

/// <summary>How the weights of the chains follow from what the receiver knows.</summary>
internal enum WeightRule
{
    Irc,
    Mrc,
}

/// <summary>The built-in combiners. A method chooses the same ports under any of them.</summary>
internal static class Combiners
{
    public static IReadOnlyList<Component<WeightRule>> All { get; } =
    [
        new("irc", "IRC", "Interference rejection combining, w = h†Φ⁻¹.") { Create = _ => WeightRule.Irc },
        new("mrc", "MRC", "Maximum ratio combining, w = h†, which ignores the interferers.") { Create = _ => WeightRule.Mrc },
    ];
}
