using Fama.Selection;

namespace Fama;

/// <summary>DPS: start with every port, and drop the one whose loss lowers the SINR least until one is left for each chain.</summary>
/// <param name="rfChains">The number of ports to keep.</param>
public sealed class DecrementalSelector(int rfChains) : PortSelector(rfChains)
{
    internal override PortSearch CreateSearch() => new Elimination(RfChains, Objective == Objective.Rate ? DropRule.LeastRate : DropRule.LeastSinr);
}
