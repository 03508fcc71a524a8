using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>
/// The best of <see cref="SwapSelector"/>'s climb from many varied starts, IPS among them. It comes close to the
/// exhaustive search in a small part of its time, and the same <see cref="PortSelector.Seed"/> gives the same ports.
/// </summary>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class MultistartSelector(int rfChains) : PortSelector(rfChains)
{
    /// <summary>How hard to try, from 0.01 to 10,000. The default is 1, and the time grows in proportion.</summary>
    public double Effort { get; init => field = MethodParameters.CheckedEffort(value, "multistart"); } = 1;

    internal static Component<PortSelector> Declaration { get; } =
        new("multistart", "Multistart", "The best of swap from many varied starts.")
        {
            Parameters = [MethodParameters.Effort],
            Features = [Feature.KeptSpacing],
            Create = arguments => new MultistartSelector(arguments.Chains())
            {
                Criterion = arguments.Criterion(),
                Effort = arguments.Number(MethodParameters.Effort),
            },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Criterion, Effort);

    private sealed class Search : PortSearch
    {
        // For each chain, at effort 1: sets in the beam, scans of coarse ports, and scans of all ports.
        private const double Width = 10, CoarseScans = 90, FineScans = 30;

        // More effort than this is spent in rounds from random ports, so that memory stays bounded.
        private const double RoundEffort = 16;

        // Only a peak this near the best so far is worth the search along its ridges.
        private const double Promising = 0.95;

        private readonly int chains, rounds;
        private readonly double work;
        private readonly PortSearch greedy;
        private readonly Criterion criterion;
        private readonly PortClusters clusters = new();
        private readonly BeamSearch beam;
        private readonly HillClimb climb;
        private readonly HashSet<ulong> visited = [];
        private readonly int[] start;
        private double best;

        public Search(int chains, Criterion criterion, double effort)
        {
            (this.chains, this.criterion, rounds, start) = (chains, criterion, (int)Math.Ceiling(effort / RoundEffort), new int[chains]);

            // A scan costs the square of the chains, so very many chains get fewer scans.
            work = effort / rounds * Math.Min(Math.Min(chains, 8), 128.0 / chains);
            greedy = new IncrementalSelector(chains) { Criterion = criterion }.CreateSearch();
            (beam, climb) = (new BeamSearch(chains, criterion, clusters), new HillClimb(chains, criterion));
        }

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            greedy.Run(problem with { Progress = null }, result);
            DenseChannel dense = criterion.Subcarriers(problem, chains);
            if (chains == 1 || chains == dense.Ports) return;
            var random = new RandomStream(problem.Key, 0, Purpose.Selection);
            climb.Start(dense, problem, cachedPorts: 32 * chains);
            best = -1;
            for (int round = 0; round < rounds; round++)
            {
                visited.Clear();
                visited.EnsureCapacity(Count(FineScans) + 1000);
                clusters.Start(dense, chains, random.NextBelow(dense.Ports));
                if (round == 0) Climb(result.AllPorts, result);
                beam.Explore(problem, Count(Width), Count(CoarseScans), round == 0 ? -1 : random.NextBelow(clusters.Coarse.Ports));
                for (int end = climb.Scans + Count(FineScans); climb.Scans < end && beam.NextStart(start);) Climb(start, result);
                problem.Progress?.Report((round + 1.0) / rounds);
            }
        }

        // The first climb is the swap method's own, so that no result is below it. A slide takes some scans for every chain.
        private bool IsPromising => best >= 0 && climb.Score > Promising * best && chains <= 32;

        private int Count(double perChain) => (int)Math.Ceiling(perChain * work);

        private void Climb(ReadOnlySpan<int> from, FrontEnd result)
        {
            climb.MoveTo(from);
            do
            {
                ulong hash = 0;
                foreach (int port in climb.Ports) hash += BeamSearch.Hash(port);
                if (!visited.Add(hash)) return;
            }
            while (climb.Exchange() || (IsPromising && climb.Slide(clusters)));

            if (best >= 0 && !PortSets.Beats(climb.Score, climb.Ports, best, result.AllPorts)) return;
            best = climb.Score;
            result.SetPorts(climb.Ports);
        }
    }
}
