using Fama.Channels;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>
/// Runs single trials of one point exactly as a run does, and keeps what the last one drew and chose. One thread owns it.
/// </summary>
internal sealed class Replay(Scenario scenario, Point point, CancellationToken cancellation = default)
{
    private readonly Trial trial = new(scenario, cancellation);
    private readonly Recipe recipe = new Recipes().For(point, sends: true);

    /// <summary>The true channel, good until the next trial.</summary>
    public Channel Channel => trial.Episode.AtChoice;

    /// <summary>The true channel when the data was sent.</summary>
    public Channel AgedChannel => trial.Episode.AtData;

    /// <summary>What the sounding measured, if there is one.</summary>
    public Observation? Observation => trial.Acquire(recipe).Observation;

    /// <summary>The ports and weights, and the SINR that they achieve.</summary>
    public PortChoice Choice => new(trial.Episode.FrontEnd, trial.Reception);

    /// <summary>Runs a trial, counted from 0.</summary>
    public Outcome Run(long number)
    {
        trial.Start(number);
        return trial.Run(recipe);
    }
}
