using System.Collections.Concurrent;
using Fama.Acquisition;
using Fama.Channels;
using Fama.Components;
using Fama.Selection;

namespace Fama.Simulation.Scenarios;

/// <summary>What a receiver works out before any draw. All points and threads of a scenario share it.</summary>
/// <param name="modelOf">A point's channel, whose correlation may be the prior.</param>
internal sealed class ReceiverPlans(Func<Point, ChannelModel> modelOf)
{
    private readonly ConcurrentDictionary<(SoundingRule Rule, int Ports, FluidAntenna? Antenna, ChannelModel? Model), SoundingPlan>
        soundings = [];

    private readonly ConcurrentDictionary<(FluidAntenna, double Distance, int Chains), PortSpacing> spacings = [];

    /// <summary>Null for a point whose receiver knows every port.</summary>
    public SoundingPlan? SoundingOf(Point point)
    {
        if (point.Sounding is not { } rule)
            return null;
        FluidAntenna? antenna = point[Keys.Size] is null ? null : point.Antenna();
        ChannelModel? model = rule.Prior == SoundingPrior.Model ? modelOf(point) : null;
        return soundings.GetOrAdd((rule, point.Antenna().Ports, antenna, model), key => new(key.Rule, key.Ports, key.Antenna, key.Model));
    }

    /// <summary>Null for a point at which any ports may be chosen.</summary>
    public PortSpacing? SpacingOf(Point point) => point.Has(Feature.Spacing)
        ? spacings.GetOrAdd((point.Antenna(), point.Number(PortSpacing.Distance), point.RfChains), _ => point.Create<PortSpacing>())
        : null;
}
