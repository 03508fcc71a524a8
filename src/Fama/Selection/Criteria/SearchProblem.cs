using Fama.Channels;

namespace Fama.Selection;

/// <summary>One selection to make.</summary>
/// <param name="Channel">What the receiver knows. It has at least as many ports as there are chains.</param>
/// <param name="NoisePower">σ².</param>
/// <param name="Seed">The seed of a method's random choices.</param>
/// <param name="Trial">The number of the draw or sample.</param>
internal readonly record struct SearchProblem(Channel Channel, double NoisePower, long Seed, long Trial)
{
    public int Slot { get; init; }

    /// <summary>The key of a method's random choices.</summary>
    public TrialKey Key => new(Seed, Trial, Slot);

    /// <summary>Where the ports are. Null where that is not known, as for a file without a geometry.</summary>
    public FluidAntenna? Antenna { get; init; }

    /// <summary>What a sounding measured. Null where the receiver knows every port.</summary>
    public Observation? Observation { get; init; }

    /// <summary>The ports that are too close to be chosen together, among which the chains are sure to fit. Null if none are.</summary>
    public PortConflicts? Conflicts { get; init; }

    /// <summary>Threads that a long search may use. The result does not depend on them.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Told the share of a long search that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
