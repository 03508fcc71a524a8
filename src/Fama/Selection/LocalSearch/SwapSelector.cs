using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>IPS, and then the best exchange of one chosen port for one free port, for as long as that raises the SINR.</summary>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class SwapSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("swap", "Swap", "IPS, then exchanges of one port for another while they raise the SINR.")
        {
            Features = [Feature.KeptSpacing],
            Create = arguments => new SwapSelector(arguments.Chains()) { Objective = arguments.Objective() },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Objective);

    private sealed class Search(int chains, Objective objective) : PortSearch
    {
        private readonly PortSearch greedy = new IncrementalSelector(chains) { Objective = objective }.CreateSearch();
        private readonly HillClimb climb = new(chains, objective);

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            greedy.Run(problem, result);
            if (chains == 1 || chains == problem.Channel.Ports) return;
            climb.Start(problem.Channel.ProbeFor(chains, objective), problem, cachedColumns: 3 * chains);
            climb.MoveTo(result.AllPorts);
            while (climb.Exchange()) result.SetPorts(climb.Ports);
        }
    }
}
