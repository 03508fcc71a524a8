using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>
/// CUMA's hardware, with sums that are chosen to maximise the SINR: each chain is the plain sum of some ports, and IRC
/// combines the chains. Unlike CUMA, it needs to know the interferers.
/// </summary>
/// <remarks>
/// The result is never below IPS's or CUMA's, and no flip of one switch improves it. The same
/// <see cref="PortSelector.Seed"/> gives the same sums.
/// </remarks>
public sealed class GreedySumSelector : PortSelector
{
    private readonly CumaSelector cuma;

    /// <summary>Defines the rule.</summary>
    /// <param name="rfChains">The number of sums.</param>
    /// <param name="rho">ρ of the CUMA sums that the result must reach. From 0 to 1.</param>
    /// <param name="maxPorts">The most ports in one sum.</param>
    public GreedySumSelector(int rfChains, double rho = 0.2, int maxPorts = 80)
        : base(rfChains) => cuma = new CumaSelector(rfChains, rho, maxPorts);

    /// <summary>Nmax.</summary>
    public int MaxPorts => cuma.MaxPorts;

    /// <summary>How hard to try, from 0.01 to 10,000. The default is 1, and the time grows about in proportion.</summary>
    public double Effort { get; init => field = MethodParameters.CheckedEffort(value, "greedy-sum"); } = 1;

    /// <summary>
    /// Whether no port may feed two chains, for hardware that cannot split one. CUMA's sums may share ports, so the result
    /// can then be below CUMA's.
    /// </summary>
    public bool KeepChainsApart { get; init; }

    internal static ChoiceParameter ChainPorts { get; } =
        new("receiver.chain_ports", ["shared", "apart"], "Whether the sums may share a port, or must be kept apart.")
        {
            Default = "shared",
            Label = "Ports of the chains",
            Phrase = "ports {0}",
        };

    internal static Component<PortSelector> Declaration { get; } =
        new("greedy-sum", "Greedy sum", "Each chain is the plain sum of ports, chosen to maximise the SINR.")
        {
            Parameters = [CumaSelector.RhoParameter, CumaSelector.MaxPortsParameter, MethodParameters.Effort, ChainPorts],
            Features = [Feature.SummedPorts],
            Create = arguments => new GreedySumSelector(
                arguments.Chains(), arguments.Number(CumaSelector.RhoParameter), arguments.Whole(CumaSelector.MaxPortsParameter))
            {
                Objective = arguments.Objective(),
                Criterion = arguments.Criterion(),
                Effort = arguments.Number(MethodParameters.Effort),
                KeepChainsApart = arguments.Text(ChainPorts) == "apart",
            },
        };

    internal override int MostPortsInChain(int ports) => Math.Min(MaxPorts, ports);

    internal override PortSearch CreateSearch() => new SumSearch(this, cuma);
}
