using Fama.Channels;
using Fama.Combining;

namespace Fama.Selection;

/// <summary>Which port goes next: the one whose loss costs the least rate or SINR, or the one with the least weight.</summary>
internal enum DropRule
{
    LeastRate,
    LeastSinr,
    LeastWeight,
}

/// <summary>The loop of the paper's Algorithm 3: scores the loss of each remaining port, and drops the least.</summary>
/// <remarks><see cref="InverseCovariance"/> keeps the losses up to date on each subcarrier.</remarks>
internal sealed class BackwardElimination(int chains, DropRule rule) : PortSearch
{
    private readonly List<InverseCovariance> subcarriers = [];
    private readonly InverseCovariance.Scratch scratch = new();
    private readonly BandScore score = new();
    private int[] ports = [];

    public override void Run(in SearchProblem problem, FrontEnd result)
    {
        DenseChannel channel = problem.Channel.ProbeFor(chains, rule == DropRule.LeastSinr ? Objective.Sinr : Objective.Rate);
        if (ports.Length < channel.Ports) ports = new int[channel.Ports];
        for (int port = 0; port < channel.Ports; port++) ports[port] = port;
        while (subcarriers.Count < channel.Subcarriers) subcarriers.Add(new InverseCovariance(scratch));
        for (int f = 0; f < channel.Subcarriers; f++) subcarriers[f].Start(channel, f, problem.NoisePower);

        // The last port takes the place of a dropped one, so the work shrinks with the set.
        for (int count = channel.Ports; count > chains; count--)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            problem.Progress?.Report(1 - (double)count * count / channel.Ports / channel.Ports);
            int place = LeastMissed(ports.AsSpan(0, count), channel.Subcarriers);
            for (int f = 0; f < channel.Subcarriers; f++) subcarriers[f].Drop(place);
            ports[place] = ports[count - 1];
        }

        result.SetPorts(ports.AsSpan(0, chains));
    }

    // The place of the port to drop. It is found again if a subcarrier has to renew its factors to tell.
    private int LeastMissed(ReadOnlySpan<int> remaining, int subcarrierCount)
    {
        while (true)
        {
            score.Start(remaining.Length, rule == DropRule.LeastRate);
            for (int f = 0; f < subcarrierCount; f++) subcarriers[f].Score(remaining, rule, score);
            score.Finish();
            int place = score.Lowest(remaining);
            bool trusted = true;
            for (int f = 0; f < subcarrierCount; f++) trusted &= subcarriers[f].Confirms(place);
            if (trusted) return place;
        }
    }
}
