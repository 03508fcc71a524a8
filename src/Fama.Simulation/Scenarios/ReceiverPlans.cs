using System.Collections.Concurrent;
using Fama.Acquisition;
using Fama.Channels;
using Fama.Components;
using Fama.Selection;

namespace Fama.Simulation.Scenarios;

/// <summary>What a receiver works out from the geometry alone. All points and threads of a scenario share it.</summary>
internal sealed class ReceiverPlans
{
    private readonly ConcurrentDictionary<(SoundingRule Rule, int Ports, FluidAntenna? Antenna), SoundingPlan> soundings = [];
    private readonly ConcurrentDictionary<(FluidAntenna, double Distance, int Chains), PortSpacing> spacings = [];

    /// <summary>Null for a point whose receiver knows every port.</summary>
    public SoundingPlan? SoundingOf(Point point) => point.Sounding is not { } rule ? null : soundings.GetOrAdd(
        (rule, point.Antenna().Ports, point[Keys.Size] is null ? null : point.Antenna()),
        key => new SoundingPlan(key.Rule, key.Ports, key.Antenna));

    /// <summary>Null for a point at which any ports may be chosen.</summary>
    public PortSpacing? SpacingOf(Point point) => point.Has(Feature.Spacing)
        ? spacings.GetOrAdd((point.Antenna(), point.Number(PortSpacing.Distance), point.RfChains), _ => point.Create<PortSpacing>())
        : null;
}
