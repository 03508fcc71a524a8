using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>DPS: start with every port, and drop the one whose loss lowers the SINR least until one is left for each chain.</summary>
/// <param name="rfChains">The number of ports to keep.</param>
public sealed class DecrementalSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("dps", "DPS", "Decremental port selection: starts with all ports, and drops the one that is missed least.")
        {
            Create = arguments => new DecrementalSelector(arguments.Chains()) { Objective = arguments.Objective() },
        };

    internal override PortSearch CreateSearch() => new Elimination(RfChains, Objective == Objective.Rate ? DropRule.LeastRate : DropRule.LeastSinr);
}
