using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.Numerics;

namespace Fama.Simulation.Plugins;

/// <summary>One sample of a batch as a narrowband channel. Combining reads only the chosen ports, so nothing is copied back.</summary>
internal sealed class SampleChannel : Channel
{
    private readonly DenseChannel whole = new();
    private ReadOnlyMemory<Complex> gains;

    internal override DenseChannel Dense
    {
        get
        {
            whole.Resize(Ports, Users, Subcarriers);
            for (int user = 0; user < Users; user++)
            {
                ComplexRow link = whole.Link(0, user);
                for (int port = 0; port < Ports; port++)
                    link[port] = Gain(port, user, 0);
            }

            return whole;
        }
    }

    /// <summary>Becomes the channel with these gains, as (user, port).</summary>
    public SampleChannel Show(ReadOnlyMemory<Complex> sample, int users)
    {
        (gains, Ports, Users, Subcarriers) = (sample, sample.Length / users, users, 1);
        return this;
    }

    internal override void Project(FrontEnd frontEnd, ChainGains received)
    {
        ReadOnlySpan<Complex> all = gains.Span;
        received.Resize(frontEnd.Chains, Users, Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            for (int user = 0; user < Users; user++)
            {
                Complex sum = 0;
                foreach (int port in frontEnd[chain])
                    sum += all[user * Ports + port];
                ComplexRow band = received[chain, user];
                band[0] = sum;
            }
        }
    }

    internal override void MeanWanted(ComplexRow target) => Dense.MeanWanted(target);

    private protected override Complex Gain(int port, int user, int subcarrier) => gains.Span[user * Ports + port];
}
