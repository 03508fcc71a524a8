using Fama.ChannelModels;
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
        Fingerprint = method.Fingerprint ?? "",
        OptionalParameters = method is IInformedSelector ? [ModelParameters.Ports, ModelParameters.Size] : [],
        Features = method is IInformedSelector ? [Feature.KeptSpacing] : [],
        Create = arguments => new CustomSelector(method, arguments.Chains()),
    };

    internal static InputException ChoseBadly(string method, long trial, InputException error) =>
        new($"The method '{method}' chose badly in trial {trial} (counting from 0). {error.Message}", error);

    /// <summary>Refuses ports that a user's code chose too close together.</summary>
    internal static void CheckSpacing(in SearchProblem problem, ReadOnlySpan<int> ports)
    {
        for (int i = 1; problem.Conflicts is { } conflicts && i < ports.Length; i++)
        {
            if (conflicts.Allows(ports[i], ports[..i])) continue;
            int port = problem.Observation is { LimitsChoice: true } limited ? limited.Ports[ports[i]] : ports[i];
            throw new InputException($"The antenna's port {port} is closer than {PortSpacing.Distance} to another that it chose.");
        }
    }

    internal override PortSearch CreateSearch() => new Search(method, new int[RfChains]);

    private sealed class Search(IPortSelector method, int[] ports) : PortSearch
    {
        private readonly SelectionContext context = new();

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            ports.AsSpan().Fill(-1);
            context.Start(problem, ports.Length);
            if (method is IInformedSelector informed)
                informed.ChoosePorts(context, ports);
            else
                method.ChoosePorts(context.Channel, context.Noise, ports);
            try
            {
                result.SetCheckedPorts(ports, problem.Channel.Ports);
                CheckSpacing(problem, ports);
            }
            catch (InputException error)
            {
                throw ChoseBadly(method.Name, problem.Trial, error);
            }
        }
    }
}
