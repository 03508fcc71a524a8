using Fama.Acquisition;
using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Receivers;

/// <summary>Slow FAMA: chooses ports once for a draw, from what it knows, and combines their chains.</summary>
/// <param name="search">Chooses the ports. It never sees the truth.</param>
/// <param name="combiner">The thread's combiner, which all its receivers share.</param>
internal sealed class SlowFamaReceiver(PortSearch search, Combiner combiner) : IReceiver
{
    public FrontEnd FrontEnd { get; } = new();

    public Reception Receive(Realization truth, Knowledge known, double noisePower, CancellationToken cancellation)
    {
        var problem = new SearchProblem(known.Channel, known.NoisePower, truth.Key.Seed, truth.Key.Trial)
        {
            Antenna = truth.Antenna,
            Cancellation = cancellation,
        };
        search.Run(problem, FrontEnd);
        return combiner.Combine(known.Channel, truth.Initial, FrontEnd, noisePower);
    }
}
