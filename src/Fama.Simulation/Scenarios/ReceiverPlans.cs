using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;
using Fama.Csi;
using Fama.Receivers;
using Fama.Selection;
using Fama.Threading;

namespace Fama.Simulation.Scenarios;

/// <summary>What a receiver works out before any draw. The points and threads that are at work on it share it.</summary>
/// <param name="modelOf">A point's channel, whose correlation may be the prior.</param>
internal sealed class ReceiverPlans(Func<Point, ChannelModel> modelOf)
{
    private readonly SharedWhileHeld<(SoundingRule, int Ports, FluidAntenna?, string? Model), SoundingPlan> soundings = new();
    private readonly SharedWhileHeld<(FluidAntenna, double Distance, int Chains), PortSpacing> spacings = new();

    /// <summary>Null for a point whose receiver knows every port.</summary>
    public SoundingPlan? SoundingOf(Point point)
    {
        if (point.Sounding is not { } rule)
            return null;
        (int ports, FluidAntenna? antenna) = (point.Antenna().Ports, point[Keys.Size] is null ? null : point.Antenna());
        string? model = rule.Prior == SoundingPrior.Model ? Scenario.ModelName(point) : null;
        return soundings.Get((rule, ports, antenna, model), () => new(rule, ports, antenna, model is null ? null : modelOf(point)));
    }

    /// <summary>One thread's receiver for a point, around the search of its method.</summary>
    public SlowFamaReceiver ReceiverOf(Point point, PortSearch search, Func<WeightRule, Combiner> combinerOf) =>
        new(search, combinerOf(point.Create<WeightRule>())) { Antenna = point.PlacedAntenna(), Spacing = SpacingOf(point) };

    /// <summary>Null for a point at which any ports may be chosen.</summary>
    public PortSpacing? SpacingOf(Point point) => point.Has(Feature.Spacing)
        ? spacings.Get((point.Antenna(), point.Number(PortSpacing.Distance), point.RfChains), point.Create<PortSpacing>)
        : null;
}
