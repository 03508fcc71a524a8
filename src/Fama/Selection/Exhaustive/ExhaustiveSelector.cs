using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Selection;
using static System.FormattableString;

namespace Fama;

/// <summary>EPS: the best of all sets of ports. A long search uses every core, reports its progress and can be cancelled.</summary>
/// <remarks>
/// This is the paper's Algorithm 1. It returns the set S with the highest
/// <code>
/// γ(S) = h†·Φ⁻¹·h on the ports S                  equation (15)
/// </code>
/// It starts from the set of IPS. <see cref="EverySet"/> is the loop, and <see cref="ScreenedEnumeration"/> its quick form.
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
                Criterion = arguments.Criterion(),
                MaxSets = arguments.Number(MaxSetsParameter),
            },
        };

    internal override double EstimateSeconds(int ports, int users, int subcarriers) =>
        ScreenedEnumeration.EstimateSeconds(ports, users, subcarriers, RfChains);

    internal override void CheckPorts(int ports)
    {
        base.CheckPorts(ports);
        double sets = PortSets.Count(ports, RfChains);
        if (sets <= MaxSets) return;
        string count = double.IsFinite(sets) ? Invariant($"{sets:0.##e0}") : "over 1e300";
        throw new InputException(
            $"eps would try {count} sets of {RfChains} among {ports} ports, and the limit is {MaxSets:0.##e0}. " +
            $"Use multistart, or raise the limit with {MaxSetsParameter} (in C#, {nameof(MaxSets)}).");
    }

    internal override PortSearch CreateSearch() => new Search(RfChains, Criterion);

    private sealed class Search(int chains, Criterion criterion) : PortSearch
    {
        private readonly PortSearch greedy = new IncrementalSelector(chains) { Criterion = criterion }.CreateSearch();
        private readonly IBestSet bestSet = criterion.CreateBestSet(chains) ?? new EverySet(chains, criterion.CreateScore());
        private readonly int[] ports = new int[chains];

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            DenseChannel channel = criterion.Subcarriers(problem, chains);
            greedy.Run(problem with { Progress = null }, result);
            if (chains > 1 && chains < channel.Ports)
            {
                result.AllPorts.CopyTo(ports);
                bestSet.Improve(problem, channel, ports);
                result.SetPorts(ports);
            }

            problem.Progress?.Report(1);
        }
    }
}
