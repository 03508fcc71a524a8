using Fama.Acquisition;
using Fama.Channels;
using Fama.Combining;
using Fama.Numerics;
using Fama.Selection;

namespace Fama.Receivers;

/// <summary>Slow FAMA: chooses ports once for a draw, from what it knows, and combines their chains.</summary>
/// <param name="search">Chooses the ports. It never sees the truth.</param>
/// <param name="combiner">The thread's combiner, which all its receivers share.</param>
internal sealed class SlowFamaReceiver(PortSearch search, Combiner combiner) : IReceiver
{
    /// <summary>The least distance between the chosen ports, if there is one.</summary>
    public PortSpacing? Spacing { get; init; }

    /// <summary>Whether this is classic slow FAMA: one chain, on the port with the best SINR.</summary>
    public bool TakesBestPort => search.TakesBestPort;

    public Reception Receive(Episode episode, Knowledge known, double noisePower, CancellationToken cancellation)
    {
        Choose(known, episode.Key, known.Observation?.Antenna ?? episode.Truth.Antenna, episode.FrontEnd, cancellation);
        return combiner.Combine(known.ForWeights, episode.AtData, episode.FrontEnd, noisePower, known.WeightErrorPower);
    }

    private void Choose(in Knowledge known, TrialKey key, FluidAntenna? antenna, FrontEnd result, CancellationToken cancellation)
    {
        // Without a prior, selection sees the observed ports alone, and they have other numbers there.
        int[]? candidates = known.Observation is { LimitsChoice: true } observation ? observation.Ports : null;
        var problem = new SearchProblem(known.Channel, known.NoisePower, key.Seed, key.Trial)
        {
            Slot = key.Slot,
            Antenna = candidates is null ? antenna : null,
            Observation = known.Observation,
            Conflicts = Spacing?.Among(candidates),
            Cancellation = cancellation,
        };
        search.Run(problem, result);
        if (candidates is not null) result.Renumber(candidates);
    }
}
