using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Combining;
using Fama.Selection;
using Fama.Simulation.Batches;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;

namespace Fama.Native;

/// <summary>
/// Judges given chains. Its arrays are the complex gains (sample, port, user, subcarrier); 64-bit ports (sample, chain), or switches
/// (sample, chain, port) of a byte each; and its result, the linear SINR (sample).
/// </summary>
internal sealed unsafe class SinrJob : Job
{
    private readonly MemorySamples samples;
    private readonly int chains;
    private readonly bool hasSwitches;
    private readonly NoiseLevel level;
    private nint[] arrays = [];

    public SinrJob(Options options, long count, long ports, long users, long subcarriers)
        : base(options.TakeThreads())
    {
        var shape = MemorySamples.CheckShape("H", count, ports, users, subcarriers);
        int wanted = (int)(options.TakeWhole("user", 0, users - 1) ?? 0);
        var reading = new SampleOptions { WantedUser = wanted, Threads = Threads, Cancellation = Cancellation };
        samples = new MemorySamples("H", shape, Gains, reading);
        (chains, hasSwitches) = ((int)options.TakeWhole("chains", 1, Limits.Ports)!, options.Take("switches") == 1);
        if (StatedValues.AreSizes(options.TakeText("columns")) && (hasSwitches || (chains > 1 && users > 1)))
            throw new InputException($"H: {SampleWarnings.NeedsPhases}");
        level = options.TakeNoise();
    }

    protected override void Run(nint[] arrays)
    {
        this.arrays = arrays;
        if (samples.Shape.Samples == 0)
            return;
        Warnings.AddRange(samples.DeadSubcarriers());
        Noise noise = SelectJob.NoiseOn(samples, level);
        new BatchSelection(samples, [new Given(this)], noise, seed: 0)
            .RunAll((sample, _, _, output) => ((double*)arrays[2])[sample] = output.EffectiveSinr);
    }

    private Span<Complex> Gains(long sample) => new((Complex*)arrays[0] + sample * samples.Shape.Entries, (int)samples.Shape.Entries);

    private void Wire(long sample, Wiring wiring, FrontEnd result)
    {
        int ports = samples.Shape.Ports, switches = chains * ports;
        try
        {
            if (hasSwitches)
                wiring.SetSwitches(new ReadOnlySpan<byte>((byte*)arrays[1] + sample * switches, switches), ports, result);
            else
                wiring.SetPorts(new ReadOnlySpan<long>((long*)arrays[1] + sample * chains, chains), ports, result);
        }
        catch (InputException error) when (samples.Shape.Samples > 1)
        {
            throw new InputException($"Sample {sample}: {error.Message}", error);
        }
    }

    private sealed class Given(SinrJob job) : PortSelector(job.chains)
    {
        internal override PortSearch CreateSearch() => new Search(job);
    }

    private sealed class Search(SinrJob job) : PortSearch
    {
        private readonly Wiring wiring = new();

        public override void Run(in SearchProblem problem, FrontEnd result) => job.Wire(problem.Trial, wiring, result);
    }
}

internal static unsafe partial class Exports
{
    /// <summary>Plans a <see cref="SinrJob"/> on gains of <paramref name="shape"/> (sample, port, user, subcarrier).</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_plan_sinr")]
    private static Status PlanSinr(byte* options, long* shape, long* _, nint* job) =>
        Guard(() => Keep(new SinrJob(new Options(Text(options)), shape[0], shape[1], shape[2], shape[3]), job));
}
