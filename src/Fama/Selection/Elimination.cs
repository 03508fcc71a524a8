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

/// <summary>Drops ports one at a time.</summary>
internal sealed class Elimination(int chains, DropRule rule) : PortSearch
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
            int place;
            bool trusted;
            do
            {
                score.Start(count, rule == DropRule.LeastRate);
                for (int f = 0; f < channel.Subcarriers; f++) subcarriers[f].Score(ports.AsSpan(0, count), rule, score);
                score.Finish();
                place = score.Lowest(ports);
                trusted = true;
                for (int f = 0; f < channel.Subcarriers; f++) trusted &= subcarriers[f].Confirms(place);
            }
            while (!trusted);

            for (int f = 0; f < channel.Subcarriers; f++) subcarriers[f].Drop(place);
            ports[place] = ports[count - 1];
        }

        result.SetPorts(ports.AsSpan(0, chains));
    }
}
