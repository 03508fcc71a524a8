using Fama.Channels;
using Fama.Combining;

namespace Fama.Selection;

/// <summary>The loop of the paper's Algorithm 3: drops the port that is missed least, until one is left for each chain.</summary>
internal sealed class BackwardElimination(int chains, Objective objective, IDrops drops) : PortSearch
{
    private int[] ports = [];

    public override void Run(in SearchProblem problem, FrontEnd result)
    {
        DenseChannel channel = problem.Channel.DenseFor(chains, objective);
        if (ports.Length < channel.Ports) ports = new int[channel.Ports];
        for (int port = 0; port < channel.Ports; port++) ports[port] = port;
        drops.Start(channel, problem.NoisePower);

        // The last port takes the place of a dropped one, so the work shrinks with the set.
        for (int count = channel.Ports; count > chains; count--)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            problem.Progress?.Report(1 - (double)count * count / channel.Ports / channel.Ports);
            int place = drops.LeastMissed(ports.AsSpan(0, count));
            drops.Drop(place);
            ports[place] = ports[count - 1];
        }

        result.SetPorts(ports.AsSpan(0, chains));
    }
}
