using Fama.Components;

namespace Fama.Selection;

/// <summary>The built-in selection methods, in the order in which the manual and the legends list them.</summary>
internal static class Methods
{
    public static IReadOnlyList<Component<PortSelector>> All { get; } =
    [
        ExhaustiveSelector.Declaration,
        IncrementalSelector.Declaration,
        DecrementalSelector.Declaration,
        SinglePortSelector.Declaration,
        CumaSelector.Declaration,
        GePortSelector.Declaration,
        SwapSelector.Declaration,
        MultistartSelector.Declaration,
        RandomSelector.Declaration,
        FixedSelector.Declaration,
        GreedySumSelector.Declaration,
    ];

    public static Component<PortSelector>? Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Makes a method for so many chains, with its other options at their defaults unless they are given.</summary>
    public static PortSelector ForChains(this Component<PortSelector> method, int chains, params (Parameter, object)[] options) =>
        method.Create(Arguments.Of([(MethodParameters.RfChains, chains), .. options]));
}
