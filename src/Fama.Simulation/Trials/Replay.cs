using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>Runs single trials of one point exactly as a run does, and keeps what the last one drew and chose. One thread owns it.</summary>
internal sealed class Replay(Scenario scenario, Point point, CancellationToken cancellation = default)
{
    private readonly TrialRunner runner = new(scenario) { Cancellation = cancellation };
    private readonly List<Measurement> measurement = [new Ledger([]).Find(Quantity.Point, point)];

    /// <summary>The true channel, good until the next trial.</summary>
    public Channel Channel => runner.Channel;

    /// <summary>The ports and weights, and the SINR that they achieve.</summary>
    public PortChoice Choice => new(runner.FrontEnd, runner.Output);

    /// <summary>Runs a trial, counted from 0.</summary>
    public Outcome Run(long trial)
    {
        Outcome outcome = default;
        runner.Run(measurement, trial, new Span<Outcome>(ref outcome), []);
        return outcome;
    }
}
