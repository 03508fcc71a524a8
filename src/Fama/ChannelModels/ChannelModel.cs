using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Channels;
using Fama.FastPaths;
using Fama.Propagation;

namespace Fama;

/// <summary>A law from which channels are drawn. Every link has mean power 1 unless it is given another.</summary>
public abstract class ChannelModel
{
    private protected ChannelModel(FluidAntenna antenna, Multipath? multipath = null)
    {
        ArgumentNullException.ThrowIfNull(antenna);
        Antenna = antenna;
        if (multipath is not null) FastForms = new(Received = new(multipath, antenna));
    }

    /// <summary>The receiver's antenna.</summary>
    public FluidAntenna Antenna { get; }

    /// <summary>The mean |gain|² of a link that is given the power 1. Only samples that are taken unscaled have another than 1.</summary>
    internal virtual double MeanPower => 1;

    /// <summary>A link's mean power over that of the wanted one, where the model itself makes them differ.</summary>
    internal virtual double RelativePower(int link, bool rounded) => 1;

    /// <summary>The model's multipath on its antenna. Null for a model without directions, which is defined at the ports.</summary>
    internal ReceivedMultipath? Received { get; }

    internal FastForms? FastForms { get; }

    /// <summary>The correlation between the ports, of a model that declares <c>Feature.KnownCorrelation</c>.</summary>
    internal virtual PortCorrelation? CorrelationOfPorts() =>
        Received?.Multipath is { Waves: null, Field: { } field } ? Received.Antenna.CorrelationIn(field) : null;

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

        // A fast form computes its gains on demand, so threads could not share it.
        var powers = new FixedPowers(linkPowers.IsEmpty ? [.. Enumerable.Repeat(1.0, users)] : linkPowers.ToArray());
        return new Realization(this, powers, compact: false).Draw(seed, trial, users);
    }

    /// <summary>Makes the scratch with which one thread draws channels in their plain form.</summary>
    internal virtual ChannelSampler CreateSampler() => new FlatSampler(Antenna.Ports, CreateTapSampler());

    /// <summary>The same for a fast form, if one suits.</summary>
    internal ChannelSampler CreateFastSampler() => FastForms?.CreateCompactChannel()?.CreateSampler() ?? CreateSampler();

    /// <summary>A model without a multipath overrides this, or else <see cref="CreateSampler"/>.</summary>
    internal virtual ITapSampler CreateTapSampler() => Received!.CreateSampler();
}
