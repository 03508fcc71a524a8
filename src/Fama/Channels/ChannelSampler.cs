using System.Runtime.InteropServices;
using Fama.Numerics;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>One thread's means of drawing from a <see cref="ChannelModel"/>.</summary>
internal abstract class ChannelSampler
{
    private readonly List<double> drawnPowers = [];
    private (long Seed, long Trial) drawn;

    /// <summary>What the delay does to each link.</summary>
    protected Motion Motion { get; } = new();

    /// <summary>Makes the draws from now on those after a delay. Only the built-in models know how they move.</summary>
    public void Age(Ageing ageing)
    {
        if (Motion.Ageing?.Angle != ageing.Angle) drawnPowers.Clear();
        Motion.Ageing = ageing;
    }

    /// <summary>Draws one link for each power, the wanted one first. The channel is good until the next draw.</summary>
    public abstract Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers);

    /// <summary>
    /// Notes this draw, and tells how many leading links the last one shares with it, so that a sweep over
    /// users draws each link once.
    /// </summary>
    protected int ReusableLinks(long seed, long trial, ReadOnlySpan<double> linkPowers)
    {
        int same = 0, shared = drawn == (seed, trial) ? Math.Min(drawnPowers.Count, linkPowers.Length) : 0;
        while (same < shared && drawnPowers[same] == linkPowers[same]) same++;
        drawn = (seed, trial);
        if (drawnPowers.Count != linkPowers.Length) CollectionsMarshal.SetCount(drawnPowers, linkPowers.Length);
        linkPowers.CopyTo(CollectionsMarshal.AsSpan(drawnPowers));
        return same;
    }
}

/// <summary>Draws a narrowband channel link by link, each from its own random stream.</summary>
internal abstract class FlatSampler(int ports) : ChannelSampler
{
    private readonly DenseChannel channel = new();

    protected int Ports { get; } = ports;

    public sealed override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
    {
        int reusable = ReusableLinks(seed, trial, linkPowers);
        bool kept = channel.Resize(Ports, linkPowers.Length, subcarriers: 1);
        for (int user = kept ? reusable : 0; user < linkPowers.Length; user++)
        {
            LongStep.AllowStop((long)user * Ports);
            var random = new RandomStream(seed, trial, user, Purpose.Channel);
            Motion.StartLink(seed, trial, user);
            DrawLink(ref random, Motion, linkPowers[user], channel.Link(0, user));
        }

        return channel;
    }

    /// <summary>Writes one link's gain at every port, and leaves the padding zero.</summary>
    public abstract void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRow link);
}
