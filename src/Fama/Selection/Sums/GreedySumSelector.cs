using Fama.Combining;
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
            Features = [Feature.SummedPorts, Feature.RandomChoices],
            Create = arguments => new GreedySumSelector(
                arguments.Chains(), arguments.Number(CumaSelector.RhoParameter), arguments.Whole(CumaSelector.MaxPortsParameter))
            {
                Objective = arguments.Objective(),
                Effort = arguments.Number(MethodParameters.Effort),
                KeepChainsApart = arguments.Text(ChainPorts) == "apart",
            },
        };

    internal override int MostPortsInChain(int ports) => Math.Min(MaxPorts, ports);

    internal override PortSearch CreateSearch() => new Search(this);

    private sealed class Search : PortSearch
    {
        // Steps of the relaxation at effort 1.
        private const double Steps = 40;

        // With more users than this for each chain, a start from the full array's weights adds next to nothing.
        private const int FewUsers = 8;

        private readonly int attempts, steps;
        private readonly Objective objective;
        private readonly SumProblem draw;
        private readonly ChainSums sums;
        private readonly Relaxation relaxation;
        private readonly FullArrayWeights fullArray;
        private readonly Rounding rounding;
        private readonly SumClimb climb;
        private readonly PortSearch[] rivals;
        private readonly FrontEnd rivalSums = new();
        private double best;

        public Search(GreedySumSelector rule)
        {
            // Fresh starts pay with few users and longer ones with many, so the effort is shared evenly between the two.
            attempts = Math.Max(1, (int)Math.Round(Math.Sqrt(rule.Effort)));
            double effort = rule.Effort / attempts;
            (steps, objective) = ((int)Math.Ceiling(Steps * effort), rule.Objective);
            draw = new SumProblem(rule.RfChains, rule.MaxPorts, rule.KeepChainsApart, objective);
            sums = new ChainSums(draw);
            (relaxation, fullArray) = (new Relaxation(draw, sums), new FullArrayWeights(draw, sums));
            (rounding, climb) = (new Rounding(draw, sums), new SumClimb(draw, sums, effort));
            PortSearch ips = new IncrementalSelector(rule.RfChains) { Objective = objective }.CreateSearch();
            rivals = rule.KeepChainsApart ? [ips] : [ips, rule.cuma.CreateSearch()];
        }

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            draw.Start(problem.Channel.ProbeFor(draw.Chains, objective), problem.NoisePower);
            best = -1;
            for (int attempt = 0; attempt < attempts; attempt++)
            {
                relaxation.Run(problem, attempt, steps);
                rounding.Run();
                Climb(result, problem.Cancellation);
                problem.Progress?.Report((attempt + 1.0) / attempts);
            }

            if (problem.Channel.Users <= FewUsers * draw.Chains)
            {
                fullArray.Run();
                rounding.Run();
                Climb(result, problem.Cancellation);
            }

            // IPS and CUMA are poorer starts, so they are taken up only where they are already ahead.
            rivalSums.Reserve(draw.Chains * draw.MaxPorts);
            foreach (PortSearch rival in rivals)
            {
                rival.Run(problem with { Progress = null }, rivalSums);
                sums.Load(rivalSums);
                if (sums.Score() > best * SumClimb.Better) Climb(result, problem.Cancellation);
            }
        }

        private void Climb(FrontEnd result, CancellationToken cancellation)
        {
            double score = climb.Run(cancellation);
            if (best >= 0 && !(score > best * SumClimb.Better)) return;
            best = score;
            sums.Save(result);
        }
    }
}
