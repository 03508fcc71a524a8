using Fama.Antennas;
using Fama.Propagation;
using Fama.Threading;

namespace Fama.FastPaths;

/// <summary>
/// Chooses every form of a channel that only saves time. Each needs an ideal grid. Where a member gives null, the plain form serves,
/// as it can in every case. Threads share it.
/// </summary>
internal sealed class FastForms(ReceivedMultipath received)
{
    private readonly Once<LowRankFactor> factor = new(() => new LowRankFactor(received.Field!));

    /// <summary>F, where every link is F·z for a few independent Gaussian numbers z.</summary>
    public LowRankFactor? LowRank =>
        received is { Antenna.IdealGrid: not null, Multipath: { Waves: null, DelaysNs: [_] }, Field.Rank: <= LowRankFactor.MaxRank }
            ? factor.Value
            : null;

    /// <summary>A basis in which training may work. It holds taps that are sums of ideal plane waves, and nothing else.</summary>
    public static ApertureBasis? CreateBasis(ReceivedMultipath received) =>
        received is { Antenna.IdealGrid: { } grid, Multipath.Field: null } ? ApertureBasis.Of(grid) : null;

    public CompactChannel? CreateCompactChannel() => received switch
    {
        { Antenna.IdealGrid: { } grid, Multipath: { Waves: ScatteredPaths paths, Field: null } } when FewRaysChannel.Suits(paths, grid) =>
            new FewRaysChannel(paths, grid),
        _ => LowRank is { } lowRank ? new LowRankChannel(received.Field!, lowRank) : null,
    };
}
