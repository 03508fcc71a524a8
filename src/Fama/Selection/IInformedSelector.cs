using Fama.Selection;

namespace Fama;

/// <summary>A method of your own that also needs the geometry, random numbers or the raw measurements of a sounding.</summary>
public interface IInformedSelector : IPortSelector
{
    /// <summary>Chooses one port for each RF chain. Many threads call this at once, so it should keep no state.</summary>
    /// <param name="context">All that the receiver knows. It is good during this call only.</param>
    /// <param name="ports">One entry a chain, to fill with distinct ports of the context's channel, counting from 0.</param>
    void ChoosePorts(SelectionContext context, Span<int> ports);

    void IPortSelector.ChoosePorts(Channel channel, Noise noise, Span<int> ports) =>
        ChoosePorts(new SelectionContext().Start(new SearchProblem(channel, noise.Power, Seed: 1, Trial: 0), ports.Length), ports);
}

/// <summary>What a receiver knows when it chooses ports.</summary>
public sealed class SelectionContext
{
    private readonly KeyedRandom random = new();
    private SearchProblem problem;

    internal SelectionContext()
    {
    }

    /// <summary>
    /// The channel as the receiver believes it to be, on the subcarriers that selection looks at. Under a sounding without a prior
    /// it has only the <see cref="ObservedPorts"/>, in their order.
    /// </summary>
    public Channel Channel { get; private set; } = null!;

    /// <summary>The noise at each port. Under sounding or a CSI error it includes the error of <see cref="Channel"/>.</summary>
    public Noise Noise => Noise.FromPower(problem.NoisePower);

    /// <summary>Where the ports are. Null where that is not known, as for a scenario without <c>antenna.size</c>.</summary>
    public FluidAntenna? Antenna => problem.Antenna;

    /// <summary>The number of the draw, from 0.</summary>
    public long Trial => problem.Trial;

    /// <summary>Random numbers that follow from the seed and the trial. Use no others, or results will not repeat.</summary>
    public Random Random => random;

    /// <summary>The ports that a sounding measured. Empty where the receiver knows every port.</summary>
    public ReadOnlySpan<int> ObservedPorts => problem.Observation?.Ports;

    /// <summary>Their noisy gains, as a channel of those ports alone. Null without sounding.</summary>
    public Channel? Measurements => problem.Observation?.Measurements;

    /// <summary>Whether a port is at least <c>receiver.min_spacing</c> from all of these. A choice that is not is refused.</summary>
    public bool KeepsSpacing(int port, ReadOnlySpan<int> chosen) => problem.Conflicts?.Allows(port, chosen) ?? true;

    internal SelectionContext Start(in SearchProblem next, int chains)
    {
        (problem, Channel) = (next, next.Channel.DenseFor(chains, Objective.Rate));
        random.Start(next.Key, Purpose.OwnMethod);
        return this;
    }
}
