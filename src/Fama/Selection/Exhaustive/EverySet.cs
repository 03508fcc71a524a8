using Fama.Channels;

namespace Fama.Selection;

/// <summary>The paper's Algorithm 1 as it is printed: scores every set, in ascending order, and keeps the best.</summary>
internal sealed class EverySet(int chains, ISetScore score) : IBestSet
{
    private readonly int[] set = new int[chains];

    public void Improve(in SearchProblem problem, DenseChannel channel, Span<int> ports)
    {
        score.Start(channel, problem.NoisePower);
        double best = score.Of(ports);
        set[0] = -1;
        for (int depth = 0; depth >= 0;)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            int port = ++set[depth];
            if (port > channel.Ports - chains + depth) depth--;
            else if (problem.Conflicts?.Allows(port, set.AsSpan(0, depth)) == false) continue;
            else if (depth < chains - 1) set[++depth] = port;
            else if (score.Of(set) is var candidate && PortSets.Beats(candidate, set, best, ports))
            {
                best = candidate;
                set.CopyTo(ports);
            }
        }
    }
}
