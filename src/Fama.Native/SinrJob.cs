using Fama.Combining;
using Fama.Simulation.Samples;

namespace Fama.Native;

/// <summary>
/// Judges given chains. Its arrays are 64-bit ports (sample, chain), or switches (sample, chain, port) of a byte each; and its result,
/// the linear SINR (sample).
/// </summary>
internal sealed unsafe class SinrJob : SamplesJob
{
    private readonly int chains;
    private readonly bool hasSwitches;

    public SinrJob(Options options, long* layout)
        : base(options, layout, canSkip: false)
    {
        (chains, hasSwitches) = ((int)options.TakeWhole("chains", 1, Limits.Ports)!, options.Take("switches") == 1);
        if (SizesOnly && (hasSwitches || (chains > 1 && Samples.Shape.Users > 1)))
            throw new InputException($"H: {SampleWarnings.NeedsPhases}");
    }

    protected override double Operations => OperationsFor(chains, passes: hasSwitches ? chains : 0);

    protected override void Run(Noise noise) => new BatchCombining(Samples, noise, chains, hasSums: hasSwitches).Run(
        () =>
        {
            var wiring = new Wiring();
            return (sample, result) => Wire(sample, wiring, result);
        },
        (sample, sinr, _) => ((double*)Arrays[1])[sample] = sinr);

    private void Wire(long sample, Wiring wiring, FrontEnd result)
    {
        int ports = Samples.Shape.Ports, switches = chains * ports;
        try
        {
            if (hasSwitches)
                wiring.SetSwitches(new ReadOnlySpan<byte>((byte*)Arrays[0] + sample * switches, switches), ports, result);
            else
                wiring.SetPorts(new ReadOnlySpan<long>((long*)Arrays[0] + sample * chains, chains), ports, result);
        }
        catch (InputException error) when (Samples.Shape.Samples > 1)
        {
            throw new InputException($"Sample {sample}: {error.Message}", error);
        }
    }
}
