using Fama;

namespace CustomMethod;

/// <summary>Cheaper switches: each RF chain reaches only its own run of ports, and takes the one that raises the SINR most.</summary>
internal sealed class SegmentSelector : IPortSelector
{
    public string Name => "segments";

    public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
    {
        for (int chain = 0; chain < ports.Length; chain++)
        {
            int first = chain * channel.Ports / ports.Length, end = (chain + 1) * channel.Ports / ports.Length;
            (int Port, double Sinr) best = (first, 0);
            for (int port = first; port < end; port++)
            {
                ports[chain] = port;
                double sinr = channel.Sinr(ports[..(chain + 1)], noise);
                if (sinr > best.Sinr) best = (port, sinr);
            }

            ports[chain] = best.Port;
        }
    }
}
