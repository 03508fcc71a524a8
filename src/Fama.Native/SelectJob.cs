using System.Numerics;
using Fama.Combining;
using Fama.Simulation.Batches;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;

namespace Fama.Native;

/// <summary>
/// Chooses ports for each sample. Its arrays are the complex gains (sample, port, user, subcarrier), which it reads, and
/// then its results: 64-bit ports (sample, chain, <see cref="PortsEach"/>), padded with −1; complex weights
/// (sample, chain, subcarrier), zero on subcarriers that are left out; the linear SINR (sample); the rate (sample); and the noise power.
/// </summary>
internal sealed unsafe class SelectJob : Job
{
    private static readonly Plans<SelectCall> Recent = new();

    private readonly MemorySamples samples;
    private readonly SelectCall call;
    private readonly NoiseLevel level;
    private nint[] arrays = [];

    public SelectJob(Options options, long count, long ports, long users, long subcarriers)
        : base(options.TakeThreads())
    {
        var shape = MemorySamples.CheckShape("H", count, ports, users, subcarriers);
        string? skip = options.TakeText("skip_subcarriers");
        samples = new MemorySamples("H", shape, Gains, new SampleOptions
        {
            WantedUser = (int)(options.TakeWhole("user", 0, users - 1) ?? 0),
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(skip is "" ? null : skip, FileModel.Skipped, indexBase: 0),
            CanSkipSubcarriers = true,
            Threads = Threads,
            Cancellation = Cancellation,
        });
        level = options.TakeNoise();
        bool sizesOnly = StatedValues.AreSizes(options.TakeText("columns"));
        call = Recent.Get(options, (shape with { Samples = 0 }, sizesOnly), () => new(SelectCall.Read(options.Rest()), shape, 1, sizesOnly));
        Warn(call.Warnings);
    }

    public int Chains => call.Selectors[0].RfChains;

    /// <summary>The most ports that one chain sums.</summary>
    public int PortsEach => call.Selectors[0].MostPortsInChain(samples.Shape.Ports);

    /// <summary>The results have a row for every sample, so one that the command would skip as not finite is refused.</summary>
    public static Noise NoiseOn(MemorySamples samples, NoiseLevel level)
    {
        foreach (long sample in level.Stated is null ? samples.Survey.NotFinite : [])
            samples.RequireFinite(sample);
        return level.For(samples);
    }

    protected override void Run(nint[] arrays)
    {
        this.arrays = arrays;
        if (samples.Shape.Samples == 0)
            return;
        Warnings.AddRange(samples.DeadSubcarriers());
        Noise noise = NoiseOn(samples, level);
        *(double*)arrays[5] = noise.Power;
        call.On(samples, noise).RunAll(Store);
    }

    private Span<Complex> Gains(long sample) => new((Complex*)arrays[0] + sample * samples.Shape.Entries, (int)samples.Shape.Entries);

    private void Store(long sample, int method, FrontEnd frontEnd, Reception output)
    {
        int[] used = samples.Subcarriers;
        int subcarriers = samples.Shape.Subcarriers, portsEach = PortsEach;
        for (int chain = 0; chain < Chains; chain++)
        {
            long row = sample * Chains + chain;
            var chosen = new Span<long>((long*)arrays[1] + row * portsEach, portsEach);
            chosen.Fill(-1);
            for (int i = 0; i < frontEnd[chain].Length; i++)
                chosen[i] = frontEnd[chain][i];

            var weights = new Span<Complex>((Complex*)arrays[2] + row * subcarriers, subcarriers);
            weights.Clear();
            for (int f = 0; f < used.Length; f++)
                weights[used[f]] = output.Weights[chain][f];
        }
        ((double*)arrays[3])[sample] = output.EffectiveSinr;
        ((double*)arrays[4])[sample] = output.Rate;
    }
}
