using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Propagation;

namespace Fama.FastPaths;

/// <summary>
/// A narrowband channel whose links are held as the few random numbers that define them. It gives the exact gains at one port,
/// and <see cref="RoundedGains"/> at all of them, each far sooner than the exact gains at all. Those are computed only if asked for.
/// </summary>
internal abstract class CompactChannel : Channel
{
    /// <summary>Up to this many ports, their gains are computed one port at a time.</summary>
    protected const int FewPorts = 16;

    private readonly DenseChannel dense = new();
    private readonly RoundedGains rounded;
    private int expanded;

    protected CompactChannel(int ports, RoundedGains rounded) => (Ports, Subcarriers, this.rounded) = (ports, 1, rounded);

    /// <summary>The most ports that are worth choosing from the rounded gains.</summary>
    public abstract int ScreenedChains { get; }

    public RoundedGains Rounded
    {
        [MethodImpl(Simd.Hot)]
        get
        {
            for (rounded.Reserve(Users); rounded.Links < Users;) rounded.Add(Round(rounded.Links, rounded.Next));
            return rounded;
        }
    }

    internal override DenseChannel Dense
    {
        get
        {
            if (!dense.Resize(Ports, Users, subcarriers: 1)) expanded = 0;
            for (; expanded < Users; expanded++) Expand(expanded, dense.Link(0, expanded));
            return dense;
        }
    }

    /// <summary>Whether <see cref="GainsAt"/> gives the numbers of <see cref="Dense"/> to the last bit.</summary>
    protected virtual bool AgreesToTheBit => false;

    /// <summary>The sampler whose every draw is this object.</summary>
    public ChannelSampler CreateSampler() => new Sampler(this);

    /// <summary>Every user's gain at one port, with zero padding. It is good until the next call.</summary>
    public abstract ComplexRow GainsAt(int port);

    // A result must not depend on whether another method has asked for all the gains, not even in its last bit.
    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        if (!frontEnd.IsPortSelection || frontEnd.Chains > FewPorts || (expanded == Users && AgreesToTheBit))
        {
            Dense.Project(frontEnd, gains);
            return;
        }

        ReadOnlySpan<int> ports = frontEnd.AllPorts;
        gains.Resize(ports.Length, Users, subcarriers: 1);
        for (int chain = 0; chain < ports.Length; chain++)
        {
            ComplexRow atPort = GainsAt(ports[chain]);
            ComplexRows target = gains.Chain(chain);
            for (int user = 0; user < target.Count; user++)
            {
                ComplexRow gain = target[user];
                gain[0] = atPort[user];
            }
        }
    }

    internal override void MeanWanted(ComplexRow target) => Dense.MeanWanted(target);

    private protected override Complex Gain(int port, int user, int subcarrier) => Dense.Link(0, user)[port];

    /// <summary>Makes room for the links of a new draw, and tells whether those of the last one are still there.</summary>
    protected abstract bool Reserve(int users);

    protected abstract void DrawLink(ref RandomStream random, Doppler motion, double power, int user);

    /// <summary>Writes one link's gain at every port, and leaves the padding zero.</summary>
    protected abstract void Expand(int user, ComplexRow link);

    /// <summary>Writes one link's gain in every slot, and returns a power that none of them exceeds.</summary>
    protected abstract double Round(int user, in RoundedLink link);

    private sealed class Sampler(CompactChannel channel) : ChannelSampler
    {
        [MethodImpl(Simd.Hot)]
        public override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
        {
            (Doppler.Time.Angle == 0 ? FastPath.CompactChannel : FastPath.CompactAgeing).NoteRun();
            int kept = ReusableLinks(seed, trial, linkPowers);
            if (!channel.Reserve(linkPowers.Length)) kept = 0;
            (channel.Users, channel.expanded) = (linkPowers.Length, Math.Min(channel.expanded, kept));
            channel.rounded.Keep(kept);
            for (int user = kept; user < linkPowers.Length; user++)
            {
                var random = new RandomStream(seed, trial, user, Purpose.Channel);
                Doppler.StartLink(seed, trial, user);
                channel.DrawLink(ref random, Doppler, linkPowers[user], user);
            }

            return channel;
        }
    }
}
