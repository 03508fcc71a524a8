using System.Runtime.InteropServices;
using Fama.Antennas;
using Fama.Propagation;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>One thread's means of drawing the channels of a model.</summary>
internal abstract class ChannelSampler
{
    private readonly List<double> drawnPowers = [];
    private (long Seed, long Trial) drawn;

    /// <summary>What time does to each link.</summary>
    protected Doppler Doppler { get; } = new();

    /// <summary>Makes the draws from now on those at this time. Only the built-in models know how they move.</summary>
    public void MoveTo(Instant time)
    {
        if (Doppler.Time.Angle != time.Angle) drawnPowers.Clear();
        Doppler.Time = time;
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
internal sealed class FlatSampler(int ports, ITapSampler sampler) : ChannelSampler
{
    private readonly DenseChannel channel = new();

    public override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
    {
        int reusable = ReusableLinks(seed, trial, linkPowers);
        bool kept = channel.Resize(ports, linkPowers.Length, subcarriers: 1);
        for (int user = kept ? reusable : 0; user < linkPowers.Length; user++)
        {
            LongStep.AllowStop((long)user * ports);
            var random = new RandomStream(seed, trial, user, Purpose.Channel);
            Doppler.StartLink(seed, trial, user);
            sampler.Draw(ref random, Doppler, linkPowers[user], channel.Links(0).Slice(user, 1));
        }

        return channel;
    }
}
