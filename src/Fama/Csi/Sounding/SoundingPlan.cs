using System.Collections.Concurrent;
using Fama.Antennas;
using Fama.Threading;

namespace Fama.Csi;

/// <summary>The patterns and interpolators of one rule on one antenna. All draws, points and threads share them.</summary>
/// <param name="rule">How the receiver sounds.</param>
/// <param name="ports">N.</param>
/// <param name="antenna">Where the ports are. It may be null only for a rule that needs no size.</param>
/// <param name="model">The channel, under the prior <see cref="SoundingPrior.Model"/>.</param>
internal sealed class SoundingPlan(SoundingRule rule, int ports, FluidAntenna? antenna, ChannelModel? model = null)
{
    // Without a prior for the reconstruction, the pattern takes the one that allows for every direction.
    private readonly Once<PortCorrelation> prior = new(() => rule.Prior == SoundingPrior.Model
        ? model!.CorrelationOfPorts()!
        : ((SpatialPrior)(rule.Prior ?? SoundingPrior.Isotropic)).On(antenna!));

    private readonly ConcurrentDictionary<double, Once<int[]>> patterns = [];
    private readonly SharedWhileHeld<(int[] Observed, double Error, double Power), PortInterpolator> interpolators = new();

    public SoundingRule Rule => rule;

    public int Ports => ports;

    /// <summary>The observed ports, ascending, when a measurement's error has this variance over the wanted link's power.</summary>
    public int[] Pattern(double relativeError) =>
        patterns.GetOrAdd(rule.IsEven ? 0 : relativeError, static (error, plan) => plan.PlanPattern(error), this).Value;

    /// <summary>The interpolator from a pattern of this plan, for a link of this mean power. It is kept only while it is held.</summary>
    public PortInterpolator Interpolator(int[] observed, double error, double linkPower) =>
        interpolators.Get((observed, error, linkPower), () => new(prior.Value, observed, error, linkPower));

    private Once<int[]> PlanPattern(double relativeError) => new(() => rule.IsEven
        ? FluidAntenna.EvenPorts(ports, rule.ObservedPorts)
        : PortInterpolator.LeastKnownPorts(prior.Value, rule.ObservedPorts, relativeError));
}
