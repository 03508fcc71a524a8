using Fama.Combining;
using Fama.Csi;
using Fama.Episodes;
using Fama.Selection;

namespace Fama.Receivers;

/// <summary>Slow FAMA: chooses ports once for a draw, from what it knows, and combines their chains.</summary>
/// <param name="search">Chooses the ports. It never sees the truth.</param>
/// <param name="combiner">The thread's combiner, which all its receivers share.</param>
internal sealed class SlowFamaReceiver(PortSearch search, Combiner combiner) : IReceiver
{
    /// <summary>Where the ports are, for a method that takes the antenna's keys. Null where the scenario does not say.</summary>
    public FluidAntenna? Antenna { get; init; }

    /// <summary>The least distance between the chosen ports, if there is one.</summary>
    public PortSpacing? Spacing { get; init; }

    /// <summary>Whether this is classic slow FAMA: one chain, on the port with the best SINR.</summary>
    public bool TakesBestPort => search.TakesBestPort;

    public Reception Receive(Episode episode, ReceiverCsi known, double noisePower, CancellationToken cancellation)
    {
        var problem = new SearchProblem(known.Channel, known.NoisePower, episode.Key.Seed, episode.Key.Trial)
        {
            Slot = episode.Key.Slot,
            Observation = known.Observation,
            Cancellation = cancellation,
        };
        Choose(problem, episode.FrontEnd);
        return combiner.Combine(known.ForWeights, episode.AtData, episode.FrontEnd, noisePower, known.WeightErrorPower);
    }

    /// <summary>The same for a channel that a user gives, which is known exactly and stays still.</summary>
    public Reception Receive(in SearchProblem problem, FrontEnd chosen)
    {
        Choose(problem, chosen);
        return combiner.Combine(problem.Channel, problem.Channel, chosen, problem.NoisePower);
    }

    private void Choose(in SearchProblem problem, FrontEnd chosen)
    {
        // Without a prior, selection sees the observed ports alone, and they have other numbers there.
        int[]? candidates = problem.Observation is { LimitsChoice: true } observation ? observation.Ports : null;
        search.Run(problem with { Antenna = Antenna, Conflicts = Spacing?.Among(candidates) }, chosen);
        if (candidates is not null) chosen.Renumber(candidates);
    }
}
