using Fama.Combining;
using Fama.Receivers;
using Fama.Selection;
using Fama.Simulation.Samples;

namespace Fama.Native;

/// <summary>
/// Judges given chains. Its arrays are the complex gains (sample, port, user, subcarrier); 64-bit ports (sample, chain), or switches
/// (sample, chain, port) of a byte each; and its result, the linear SINR (sample).
/// </summary>
internal sealed unsafe class SinrJob : SamplesJob
{
    private readonly int chains;
    private readonly bool hasSwitches;

    public SinrJob(Options options, long* lengths)
        : base(options, lengths, canSkip: false)
    {
        (chains, hasSwitches) = ((int)options.TakeWhole("chains", 1, Limits.Ports)!, options.Take("switches") == 1);
        if (SizesOnly && (hasSwitches || (chains > 1 && Samples.Shape.Users > 1)))
            throw new InputException($"H: {SampleWarnings.NeedsPhases}");
    }

    protected override void Run(Noise noise) =>
        new BatchSelection(Samples, () => [new SlowFamaReceiver(new Search(this), new Combiner())], noise, seed: 0)
            .RunAll((sample, _, _, output) => ((double*)Arrays[2])[sample] = output.EffectiveSinr);

    private void Wire(long sample, Wiring wiring, FrontEnd result)
    {
        int ports = Samples.Shape.Ports, switches = chains * ports;
        try
        {
            if (hasSwitches)
                wiring.SetSwitches(new ReadOnlySpan<byte>((byte*)Arrays[1] + sample * switches, switches), ports, result);
            else
                wiring.SetPorts(new ReadOnlySpan<long>((long*)Arrays[1] + sample * chains, chains), ports, result);
        }
        catch (InputException error) when (Samples.Shape.Samples > 1)
        {
            throw new InputException($"Sample {sample}: {error.Message}", error);
        }
    }

    private sealed class Search(SinrJob job) : PortSearch
    {
        private readonly Wiring wiring = new();

        public override void Run(in SearchProblem problem, FrontEnd result) => job.Wire(problem.Trial, wiring, result);
    }
}
