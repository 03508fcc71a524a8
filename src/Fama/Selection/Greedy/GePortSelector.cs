using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>GEPort: start with every port, and drop the one with the smallest IRC weight |(Φ⁻¹h)ₖ|, averaged over the band.</summary>
/// <remarks>This is our reading of the generalised-eigenvector method. It has not been checked against its authors' code.</remarks>
/// <param name="rfChains">The number of ports to keep.</param>
public sealed class GePortSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("geport", "GEPort", "Starts with all ports, and drops the one with the smallest IRC weight.")
        {
            Create = arguments => new GePortSelector(arguments.Chains()),
        };

    internal override PortSearch CreateSearch() => new BackwardElimination(RfChains, Objective.Rate, new SinrDrops(DropRule.LeastWeight));
}
