using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Combining;

namespace Fama.Csi;

/// <summary>What a receiver knows of a band model: h on every subcarrier, and one G̃ for each PRB.</summary>
internal sealed class EstimatedBand : Channel
{
    private const int Width = OfdmCarrier.SubcarriersPerPrb;

    [ThreadStatic]
    private static ChainGains? wantedGains;

    private readonly DenseChannel prbs = new();

    // h, as a channel of one user.
    private TappedChannel wanted = null!;

    /// <summary>One subcarrier for each PRB: its G̃, and h in its middle. Each has its own errors, so none is left out.</summary>
    internal override DenseChannel Dense => prbs;

    /// <summary>Takes h from the true channel, and leaves room for so many users in <see cref="Dense"/>.</summary>
    public void Start(TappedChannel actual, int users)
    {
        (Ports, Users, Subcarriers) = (actual.Ports, users, actual.Subcarriers);
        prbs.Resize(Ports, users, Subcarriers / Width);
        wanted = actual.CopyWanted(wanted);
    }

    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        // The scratch is the thread's, since a library user's threads may share a channel.
        ChainGains h = wantedGains ??= new ChainGains();
        wanted.Project(frontEnd, h);
        gains.Resize(frontEnd.Chains, Users, Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            h[chain, 0].CopyTo(gains[chain, 0]);
            for (int user = 1; user < Users; user++)
            {
                ComplexRow target = gains[chain, user];
                for (int first = 0; first < Subcarriers; first += Width)
                {
                    Complex gain = Sum(prbs.Link(first / Width, user), frontEnd[chain]);
                    for (int f = first; f < first + Width; f++) target[f] = gain;
                }
            }
        }
    }

    internal override void MeanWanted(ComplexRow target) => wanted.MeanWanted(target);

    private protected override Complex Gain(int port, int user, int subcarrier) =>
        user == 0 ? wanted[port, 0, subcarrier] : prbs.Link(subcarrier / Width, user)[port];

    [MethodImpl(Simd.Inline)]
    private static Complex Sum(ComplexRow link, ReadOnlySpan<int> ports)
    {
        Complex sum = 0;
        foreach (int port in ports) sum += link[port];
        return sum;
    }
}
