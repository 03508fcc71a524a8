using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Numerics;

namespace Fama.Estimation;

/// <summary>What a wideband receiver knows: h on every subcarrier, and one G̃ for each PRB.</summary>
internal sealed unsafe class EstimatedBand : Channel
{
    private const int Width = OfdmCarrier.SubcarriersPerPrb;

    private readonly DenseChannel prbs = new();

    /// <summary>h, as a channel of one user.</summary>
    public DenseChannel Wanted { get; } = new();

    /// <summary>One subcarrier for each PRB: its G̃, and h in its middle. Every estimate has errors of its own, so none is passed over.</summary>
    internal override DenseChannel Probe => prbs;

    public void Resize(int ports, int users, int subcarriers)
    {
        (Ports, Users, Subcarriers) = (ports, users, subcarriers);
        Wanted.Resize(ports, users: 1, subcarriers);
        prbs.Resize(ports, users, (subcarriers + Width - 1) / Width);
    }

    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        gains.Resize(frontEnd.Chains, Users, Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            ComplexRow wanted = gains[chain, 0];
            for (int f = 0; f < Subcarriers; f++) wanted[f] = Sum(Wanted.Wanted(f), frontEnd[chain]);
            for (int user = 1; user < Users; user++)
            {
                ComplexRow target = gains[chain, user];
                for (int first = 0; first < Subcarriers; first += Width)
                {
                    Complex gain = Sum(prbs.Link(first / Width, user), frontEnd[chain]);
                    for (int f = first; f < Math.Min(first + Width, Subcarriers); f++) target[f] = gain;
                }
            }
        }
    }

    internal override void MeanWanted(ComplexRow target) => Wanted.MeanWanted(target);

    private protected override Complex Gain(int port, int user, int subcarrier) =>
        (user == 0 ? Wanted.Wanted(subcarrier) : prbs.Link(subcarrier / Width, user))[port];

    [MethodImpl(Simd.Inline)]
    private static Complex Sum(ComplexRow link, ReadOnlySpan<int> ports)
    {
        Complex sum = 0;
        foreach (int port in ports) sum += link[port];
        return sum;
    }
}
