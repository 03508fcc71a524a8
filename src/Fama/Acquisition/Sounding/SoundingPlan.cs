using System.Collections.Concurrent;
using Fama.Selection;
using Fama.Threading;

namespace Fama.Acquisition;

/// <summary>The patterns and interpolators of one rule on one antenna. All draws, points and threads share them.</summary>
/// <param name="rule">How the receiver sounds.</param>
/// <param name="ports">N.</param>
/// <param name="antenna">Where the ports are. It may be null only for a rule that needs no size.</param>
internal sealed class SoundingPlan(SoundingRule rule, int ports, FluidAntenna? antenna)
{
    private readonly ConcurrentDictionary<double, Once<int[]>> patterns = [];
    private readonly ConcurrentDictionary<(int[] Observed, double Error, double Power), Once<PortInterpolator>> interpolators = [];

    public SoundingRule Rule => rule;

    public FluidAntenna? Antenna => antenna;

    /// <summary>The observed ports, ascending, when a measurement's error has this variance over the wanted link's power.</summary>
    public int[] Pattern(double relativeError) =>
        patterns.GetOrAdd(rule.IsEven ? 0 : relativeError, static (error, plan) => plan.PlanPattern(error), this).Value;

    /// <summary>The interpolator from a pattern of this plan, for a link of this mean power.</summary>
    public PortInterpolator Interpolator(int[] observed, double error, double linkPower) =>
        interpolators.GetOrAdd((observed, error, linkPower), static (key, plan) => plan.PlanInterpolator(key), this).Value;

    // Without a prior for the reconstruction, the pattern takes the one that allows for every direction.
    private Once<int[]> PlanPattern(double relativeError) => new(() => rule.IsEven
        ? FixedSelector.OnLine(ports, rule.ObservedPorts)
        : PortInterpolator.LeastKnownPorts(antenna!, rule.ObservedPorts, rule.Prior ?? SpatialPrior.Isotropic, relativeError));

    private Once<PortInterpolator> PlanInterpolator((int[] Observed, double Error, double Power) key) =>
        new(() => new PortInterpolator(antenna!, key.Observed, rule.Prior!.Value, key.Error, key.Power));
}
