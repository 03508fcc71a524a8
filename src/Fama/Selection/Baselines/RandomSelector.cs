using Fama.Combining;
using Fama.Components;

namespace Fama.Selection;

/// <summary>A baseline that never looks at the channel: n different ports, every set as likely as any other.</summary>
internal sealed class RandomSelector(int rfChains) : PortSelector(rfChains)
{
    public static Component<PortSelector> Declaration { get; } = new("random", "Random", "Different ports, drawn uniformly.")
    {
        Features = [Feature.KeptSpacing],
        Create = arguments => new RandomSelector(arguments.Chains()),
    };

    internal override PortSearch CreateSearch() => new Search(RfChains);

    private sealed class Search(int chains) : PortSearch
    {
        private int[] ports = [];

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            int count = problem.Channel.Ports;
            if (ports.Length < count) ports = new int[count];
            for (int port = 0; port < count; port++) ports[port] = port;

            // The first steps of a Fisher–Yates shuffle, so more chains keep the ports that fewer took.
            var random = new RandomStream(problem.Key, 0, Purpose.Selection);
            for (int chain = 0; chain < chains;)
            {
                int other = chain + random.NextBelow(count - chain);
                (ports[chain], ports[other]) = (ports[other], ports[chain]);

                // A port that is too close to those taken leaves the draw.
                if (problem.Conflicts?.Allows(ports[chain], ports.AsSpan(0, chain)) ?? true) chain++;
                else ports[chain] = ports[--count];
            }

            result.SetPorts(ports.AsSpan(0, chains));
        }
    }
}
