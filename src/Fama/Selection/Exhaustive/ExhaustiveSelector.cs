using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Selection;
using Fama.Threading;

using static System.FormattableString;

namespace Fama;

/// <summary>EPS: the best of all sets of ports. A long search uses every core, reports its progress and can be cancelled.</summary>
/// <remarks>
/// This is the paper's Algorithm 1. It returns the set S with the highest
/// <code>
/// γ(S) = h†·Φ⁻¹·h on the ports S                  equation (15)
/// </code>
/// It starts with the set of IPS as the <see cref="Incumbent"/>. <see cref="SetEnumeration"/> goes through all sets, and
/// those that begin with the same ports share the update γ(S ∪ k) = γ(S) + |s[k]|²/v[k] of <see cref="SchurComplement"/>.
/// A <see cref="Screen"/> in single precision rules out nearly all, and <see cref="SetScore"/> computes γ for the rest.
/// Where most ports are kept, <see cref="BranchAndBound"/> goes through those that are dropped instead.
/// The plain version is <c>PaperAlgorithms.Eps</c> in tests/Fama.Tests/Reference.
/// </remarks>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class ExhaustiveSelector(int rfChains) : PortSelector(rfChains)
{
    /// <summary>A search of more sets than this is refused before it starts. The default is 1e11.</summary>
    public double MaxSets
    {
        get;
        init
        {
            if (!(value >= 1))
                throw new InputException(Invariant($"The limit on the sets of an exhaustive search is {value}. Use 1 or more."));
            field = value;
        }
    } = Limits.ExhaustiveSets;

    internal static NumberParameter MaxSetsParameter { get; } = new("receiver.max_sets", 1, 1e18, "The most sets of ports in one search.")
    {
        Default = "1e11",
        Single = true,
        ShapesTrials = false,
    };

    internal static Component<PortSelector> Declaration { get; } =
        new("eps", "EPS", "Exhaustive port selection: the best of all sets of ports.")
        {
            Parameters = [MaxSetsParameter],
            Features = [Feature.KeptSpacing],
            Create = arguments => new ExhaustiveSelector(arguments.Chains())
            {
                Objective = arguments.Objective(),
                MaxSets = arguments.Number(MaxSetsParameter),
            },
        };

    /// <summary>C(ports, chains), or infinity where no double holds it.</summary>
    internal static double Sets(int ports, int chains)
    {
        double count = chains > ports ? 0 : 1;
        for (int i = 1; i <= Math.Min(chains, ports - chains); i++) count = count * (ports - i + 1) / i;
        return count;
    }

    /// <summary>Roughly how long one search takes on one core of a 2.5 GHz processor with AVX2.</summary>
    /// <param name="ports">N.</param>
    /// <param name="users">U.</param>
    /// <param name="subcarriers">Those that selection looks at.</param>
    internal override double EstimateSeconds(int ports, int users, int subcarriers)
    {
        int n = RfChains;
        double term = 0.28e-9, finish = subcarriers > 1 ? 2.2e-9 : 0.3e-9, greedy = 1e-9 * ports * n * (users + n);
        if (n == 1 || n >= ports) return subcarriers * greedy;

        // Branch and bound visits a share of the sets that depends on the channel; this power is typical.
        if (BranchAndBound.Suits(ports, users, n)) return subcarriers * (greedy + 1e-6 * Math.Pow(Sets(ports, n), 0.6));
        if (n == 2) return subcarriers * (greedy + Sets(ports, 2) * (users * term + finish));

        // Every set, every row of them, every first n − 2 ports, the covariances kept for the first n − 3, and the columns before.
        double kept = (users + n) * (term * Sets(ports, n - 1) + 25e-9 * Sets(ports - 3, n - 3));
        double columns = (users + n) * (2 * term * Sets(ports - 1, n - 2) + 8e-9 * Sets(ports - 2, n - 3));
        double sets = (term + finish) * Sets(ports, n) + 10e-9 * Sets(ports - 1, n - 1) + 130e-9 * Sets(ports - 2, n - 2);
        return subcarriers * (greedy + sets + kept + columns);
    }

    internal override void CheckPorts(int ports)
    {
        base.CheckPorts(ports);
        double sets = Sets(ports, RfChains);
        if (sets <= MaxSets) return;
        string count = double.IsFinite(sets) ? Invariant($"{sets:0.##e0}") : "over 1e300";
        throw new InputException(
            Invariant($"eps would try {count} sets of {RfChains} among {ports} ports, and the limit is {MaxSets:0.##e0}. ") +
            "Use multistart, or raise the limit (receiver.max_sets in a scenario, --max-sets, or MaxSets in the library).");
    }

    internal override PortSearch CreateSearch() => new Search(this);

    private sealed class Search(ExhaustiveSelector selector) : PortSearch
    {
        private readonly PortSearch greedy = new IncrementalSelector(selector.RfChains) { Objective = selector.Objective }.CreateSearch();
        private readonly Incumbent incumbent = new(selector.RfChains);
        private readonly BranchAndBound branchAndBound = new(selector.RfChains, selector.Objective);
        private readonly ScaledChannel scaled = new();
        private readonly SetScore score = new();
        private readonly List<SetEnumeration> walks = [];

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            DenseChannel probe = problem.Channel.ProbeFor(selector.RfChains, selector.Objective);
            greedy.Run(problem with { Progress = null }, result);

            // Without interference, each port adds its own SINR whatever the others are. Both shortcuts need every set to be allowed.
            bool free = problem.Conflicts is null;
            bool additive = free && probe.Users == 1 && (probe.Subcarriers == 1 || selector.Objective == Objective.Sinr);
            if (selector.RfChains > 1 && selector.RfChains < probe.Ports && !additive)
            {
                if (free && BranchAndBound.Suits(probe.Ports, probe.Users, selector.RfChains))
                    branchAndBound.Improve(problem, probe, result);
                else
                    Improve(problem, probe, result);
            }

            problem.Progress?.Report(1);
        }

        private void Improve(in SearchProblem problem, DenseChannel probe, FrontEnd result)
        {
            score.Start(probe, problem.NoisePower, selector.Objective);
            double first = score.Of(result.AllPorts), sets = Sets(probe.Ports, selector.RfChains);
            if (!(first > 0)) return;
            incumbent.Start(problem, sets, result.AllPorts, first);

            // Single precision has failed once confirming its candidates costs as much as the search itself.
            double seconds = selector.EstimateSeconds(probe.Ports, probe.Users, probe.Subcarriers);
            double confirmation = probe.Subcarriers * 2.5e-9 * selector.RfChains * selector.RfChains * (probe.Users + selector.RfChains);
            int threads = (int)Math.Clamp(seconds / 1e-3, 1, Math.Max(problem.Threads, 1));
            Pass(problem, probe, threads, singlePrecision: true, (long)Math.Min(100 + seconds / confirmation, 1e18));
            if (incumbent.IsScreenTooCoarse) Pass(problem, probe, threads, singlePrecision: false, long.MaxValue);
            result.SetPorts(incumbent.Best);
        }

        private void Pass(in SearchProblem problem, DenseChannel probe, int threads, bool singlePrecision, long maxFalseAlarms)
        {
            if (singlePrecision) scaled.Load<float>(probe, problem.NoisePower);
            else scaled.Load<double>(probe, problem.NoisePower);
            incumbent.StartPass(maxFalseAlarms);
            while (walks.Count < threads) walks.Add(new SetEnumeration(selector.RfChains, selector.Objective, incumbent));
            for (int thread = 0; thread < threads; thread++) walks[thread].Start(probe, problem, scaled, singlePrecision);
            if (threads == 1) walks[0].Run();
            else Workers.Run(threads, thread => walks[thread].Run());
            problem.Cancellation.ThrowIfCancellationRequested();
        }
    }
}
