using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>DPS: start with every port, and drop the one whose loss lowers the SINR least until one is left for each chain.</summary>
/// <remarks>
/// This is the paper's Algorithm 3. With S the ports that are left, each step drops the port k with the highest
/// <code>
/// γ(S \ k) = h†·Φ⁻¹·h on S without k              equations (22) and (24)
///          = γ(S) − |(Φ⁻¹·h)[k]|² / Φ⁻¹[k, k]
/// </code>
/// <see cref="BackwardElimination"/> is the loop, and <see cref="InverseCovariance"/> updates Φ⁻¹ after each step.
/// The plain version is <c>PaperAlgorithms.Dps</c> in tests/Fama.Tests/Reference.
/// </remarks>
/// <param name="rfChains">The number of ports to keep.</param>
public sealed class DecrementalSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("dps", "DPS", "Decremental port selection: starts with all ports, and drops the one that is missed least.")
        {
            Create = arguments => new DecrementalSelector(arguments.Chains()) { Criterion = arguments.Criterion() },
        };

    internal override PortSearch CreateSearch() => new BackwardElimination(RfChains, Criterion.Objective, Criterion.CreateDrops());
}
