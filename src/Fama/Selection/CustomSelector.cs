using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>Gives your own method what the built-in ones have: checked ports, weights and SINR.</summary>
/// <param name="method">The method.</param>
/// <param name="rfChains">The number of ports to choose.</param>
public sealed class CustomSelector(IPortSelector method, int rfChains) : PortSelector(rfChains)
{
    private readonly IPortSelector method = method ?? throw new ArgumentNullException(nameof(method));

    internal static Component<PortSelector> Declare(IPortSelector method) => new(method.Name, method.Name, "A method of your own.")
    {
        Fingerprint = method.GetType().FullName ?? "",
        Create = arguments => new CustomSelector(method, arguments.Chains()),
    };

    internal override PortSearch CreateSearch() => new Search(method, new int[RfChains]);

    private sealed class Search(IPortSelector method, int[] ports) : PortSearch
    {
        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            ports.AsSpan().Fill(-1);
            method.ChoosePorts(problem.Channel.ProbeFor(ports.Length, Objective.Rate), Noise.FromPower(problem.NoisePower), ports);
            try
            {
                result.SetCheckedPorts(ports, problem.Channel.Ports);
            }
            catch (InputException error)
            {
                throw new InputException($"The method '{method.Name}' chose badly. {error.Message}", error);
            }
        }
    }
}
