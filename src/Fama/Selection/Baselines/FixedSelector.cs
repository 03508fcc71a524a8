using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;

namespace Fama.Selection;

/// <summary>
/// The baseline that a fluid antenna has to beat: an ordinary array of n antennas in the same space, which are the same ports in
/// every draw. Ports whose positions are not known count as a line.
/// </summary>
internal sealed class FixedSelector(int rfChains) : PortSelector(rfChains)
{
    public static Component<PortSelector> Declaration { get; } =
        new("fixed", "Fixed", "The same ports in every draw, spread over the antenna.")
        {
            OptionalParameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.UsesPlaces],
            Create = arguments => new FixedSelector(arguments.Chains()),
        };

    /// <summary>The first port, and then each time the one that is farthest from the nearest of those taken.</summary>
    public static int[] OnGrid(FluidAntenna antenna, int count) =>
        Spread([.. Enumerable.Range(0, antenna.Ports).Select(antenna.Position)], count);

    internal override PortSearch CreateSearch() => new Search(RfChains);

    private static int[] Spread((double X, double Y)[] positions, int count)
    {
        int[] taken = new int[count];
        double[] distances = [.. Enumerable.Repeat(double.PositiveInfinity, positions.Length)];
        for (int i = 1; i < count; i++)
        {
            (double lastX, double lastY) = positions[taken[i - 1]];
            distances[taken[i - 1]] = -1;
            for (int port = 0; port < distances.Length; port++)
            {
                (double x, double y) = positions[port];
                distances[port] = Math.Min(distances[port], double.Hypot(x - lastX, y - lastY));
            }

            // Symmetric ports tie but for rounding, and the lower one is taken.
            double farthest = distances.Max();
            taken[i] = Array.FindIndex(distances, distance => distance >= farthest * (1 - 1e-9));
        }

        return taken;
    }

    private sealed class Search(int chains) : PortSearch
    {
        private readonly Dictionary<(int Ports, FluidAntenna? Antenna, int[]? Candidates), int[]> layouts = [];

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            // Where only the observed ports can be chosen, the array is spread over those.
            int[]? candidates = problem.Observation is { LimitsChoice: true } observation ? observation.Ports : null;
            var key = (problem.Channel.Ports, problem.Antenna, candidates);
            if (!layouts.TryGetValue(key, out int[]? ports)) layouts[key] = ports = LayOut(key.Ports, key.Antenna, candidates);
            result.SetPorts(ports);
        }

        private int[] LayOut(int ports, FluidAntenna? antenna, int[]? candidates) =>
            antenna is not { IsLine: false } ? FluidAntenna.EvenPorts(ports, chains)
            : candidates is null ? OnGrid(antenna, chains)
            : Spread([.. candidates.Select(antenna.Position)], chains);
    }
}
