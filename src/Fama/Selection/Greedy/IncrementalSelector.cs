using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>IPS: start with no port, and add the one that raises the SINR most until every chain has one.</summary>
/// <remarks>
/// This is the paper's Algorithm 2. With S the ports so far, each step takes the port k with the highest
/// <code>
/// γ(S ∪ k) = h†·Φ⁻¹·h on the ports S ∪ k         equation (22)
///          = γ(S) + |s[k]|² / v[k]
/// </code>
/// where s[k] and v[k] are the signal and the interference and noise power at k that S cannot predict.
/// <see cref="SchurComplement"/> updates them after each step.
/// The plain version is <c>PaperAlgorithms.Ips</c> in tests/Fama.Tests/Reference.
/// </remarks>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class IncrementalSelector(int rfChains) : PortSelector(rfChains)
{
    internal static Component<PortSelector> Declaration { get; } =
        new("ips", "IPS", "Incremental port selection: adds the port that raises the SINR most, once for each chain.")
        {
            Features = [Feature.KeptSpacing],
            Create = arguments => new IncrementalSelector(arguments.Chains()) { Criterion = arguments.Criterion() },
        };

    internal override PortSearch CreateSearch() => new Search(RfChains, Criterion);

    private sealed class Search(int chains, Criterion criterion) : PortSearch
    {
        private readonly IAdditions additions = criterion.CreateAdditions();
        private readonly int[] chosen = new int[chains];

        public override bool TakesBestPort => chosen.Length == 1 && criterion.IsSinr;

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            if (!additions.TryChoose(problem, chosen)) Choose(problem);
            result.SetPorts(chosen);
        }

        private void Choose(in SearchProblem problem)
        {
            additions.Start(problem, chosen.Length, chosen.Length - 1);
            for (int step = 0; step < chosen.Length; step++)
            {
                problem.Cancellation.ThrowIfCancellationRequested();
                if (step > 0) additions.Add(chosen[step - 1]);
                Span<double> scores = additions.ScoreAdditions();
                foreach (int port in chosen.AsSpan(0, step)) scores[port] = -1;
                problem.Conflicts?.Exclude(chosen.AsSpan(0, step), scores);
                chosen[step] = additions.Highest();
            }
        }
    }
}
