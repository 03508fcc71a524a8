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
            Create = arguments => new SinglePortSelector(arguments.Chains()) { Objective = arguments.Objective() },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Objective);

    private sealed class Search(int chains, Objective objective) : PortSearch
    {
        private readonly IncrementalScreen screen = new();
        private readonly SchurComplement schur = new();
        private readonly BandScore score = new();
        private readonly int[] chosen = new int[chains];

        public override bool TakesBestPort => chosen.Length == 1;

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            if (chosen.Length > 1 || !screen.TryChoose(problem, chosen)) Choose(problem);
            result.SetPorts(chosen);
        }

        private void Choose(in SearchProblem problem)
        {
            schur.Start(problem.Channel.ProbeFor(chosen.Length, objective), problem.NoisePower, capacity: 0);
            Span<double> scores = schur.Score(score, objective);
            foreach (ref int port in chosen.AsSpan())
            {
                port = score.Highest();
                scores[port] = -1;
                problem.Conflicts?.Exclude([port], scores);
            }
        }
    }
}
