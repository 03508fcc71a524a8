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
            Create = arguments => new SwapSelector(arguments.Chains()) { Criterion = arguments.Criterion() },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Criterion);

    private sealed class Search(int chains, Criterion criterion) : PortSearch
    {
        private readonly PortSearch greedy = new IncrementalSelector(chains) { Criterion = criterion }.CreateSearch();
        private readonly HillClimb climb = new(chains, criterion);

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            greedy.Run(problem, result);
            if (chains == 1 || chains == problem.Channel.Ports) return;
            climb.Start(criterion.Subcarriers(problem, chains), problem, cachedPorts: 3 * chains);
            climb.MoveTo(result.AllPorts);
            while (climb.Exchange()) result.SetPorts(climb.Ports);
        }
    }
}
