using Fama.Channels;

namespace Fama;

/// <summary>A law from which channels are drawn. Every link has mean power 1 unless it is given another.</summary>
public abstract class ChannelModel
{
    private protected ChannelModel(FluidAntenna antenna)
    {
        ArgumentNullException.ThrowIfNull(antenna);
        Antenna = antenna;
    }

    /// <summary>The receiver's antenna.</summary>
    public FluidAntenna Antenna { get; }

    /// <summary>The mean |gain|² of a link that is given the power 1. Only samples that are taken unscaled have another than 1.</summary>
    internal virtual double MeanPower => 1;

    /// <summary>A link's mean power over that of the wanted one, where the model itself makes them differ.</summary>
    internal virtual double RelativePower(int link) => 1;

    /// <summary>F, where every link is F·z for a few independent Gaussian numbers z.</summary>
    internal virtual LowRankFactor? LowRank => null;

    /// <summary>The correlation between the ports, of a model that declares <c>Feature.KnownCorrelation</c>.</summary>
    internal virtual PortCorrelation? CorrelationOfPorts() => null;

    /// <summary>Draws the channel that a simulation with this seed sees in this trial.</summary>
    /// <param name="users">The wanted transmitter and the interferers. More users add links and leave the first ones as they were.</param>
    /// <param name="seed">Any number.</param>
    /// <param name="trial">Which draw of that seed.</param>
    /// <param name="linkPowers">Each user's mean power, linear, the wanted one first. Empty means 1 for all.</param>
    public Channel Draw(int users, long seed, long trial = 0, ReadOnlySpan<double> linkPowers = default)
    {
        if (users is < 1 or > Limits.Users)
            throw new InputException($"{users} users is outside the limits: use 1 to {Limits.Users}.");
        if (!linkPowers.IsEmpty && linkPowers.Length != users)
            throw new InputException(
                $"There are {linkPowers.Length} link powers for {users} users. Give one each, the wanted link's first.");
        foreach (double power in linkPowers)
        {
            if (power is not (>= 0 and < 1e90))
                throw new InputException(
                    FormattableString.Invariant($"A link's power is {power}. Powers are linear, not in dB: finite, and 0 or more."));
        }

        ChannelSampler sampler = CreateSampler();
        Channel channel = sampler.Draw(seed, trial, linkPowers.IsEmpty ? Enumerable.Repeat(1.0, users).ToArray() : linkPowers);

        // A compact channel computes its gains on demand, so threads could not share it.
        return channel is CompactChannel ? channel.Probe : channel;
    }

    /// <summary>Makes the scratch with which one thread draws.</summary>
    internal abstract ChannelSampler CreateSampler();
}
