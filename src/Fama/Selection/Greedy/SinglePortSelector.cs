using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>SS: the ports with the best SINR of their own. With one chain it is classic slow FAMA.</summary>
/// <remarks>
/// These are the paper's equations (7) and (8): the ports with the highest |h[k]|² / (Σ|g[k]|² + σ²).
/// The plain version is <c>PaperAlgorithms.Ss</c> in tests/Fama.Tests/Reference.
/// </remarks>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class SinglePortSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("ss", "SS", "The ports with the best SINR of their own. With one chain it is classic slow FAMA.")
        {
            Features = [Feature.KeptSpacing],
            Create = arguments => new SinglePortSelector(arguments.Chains()) { Criterion = arguments.Criterion() },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Criterion);

    private sealed class Search(int chains, Criterion criterion) : PortSearch
    {
        private readonly IAdditions additions = criterion.CreateAdditions();
        private readonly int[] chosen = new int[chains];

        public override bool TakesBestPort => chosen.Length == 1 && criterion.IsSinr;

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            if (chosen.Length > 1 || !additions.TryChoose(problem, chosen)) Choose(problem);
            result.SetPorts(chosen);
        }

        private void Choose(in SearchProblem problem)
        {
            additions.Start(problem, chosen.Length, capacity: 0);
            Span<double> scores = additions.ScoreAdditions();
            foreach (ref int port in chosen.AsSpan())
            {
                port = additions.Highest();
                scores[port] = -1;
                problem.Conflicts?.Exclude([port], scores);
            }
        }
    }
}
