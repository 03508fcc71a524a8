using System.Numerics;
using Fama.Combining;
using Fama.Selection;
using Fama.Simulation.Batches;
using Fama.Simulation.Links;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Native;

/// <summary>
/// Chooses ports for each sample. Its arrays are the complex gains (sample, port, user, subcarrier), which it reads, and
/// then its results: 64-bit ports (sample, chain, <see cref="PortsEach"/>), padded with −1; complex weights
/// (sample, chain, subcarrier), zero on subcarriers that are left out; the linear SINR (sample); the rate (sample); and the noise power.
/// </summary>
internal sealed unsafe class SelectJob : Job
{
    private readonly MemorySamples samples;
    private readonly long seed;
    private readonly double snrDb;
    private readonly Noise? givenNoise;
    private readonly PortSelector selector;
    private readonly PortConflicts? conflicts;
    private nint[] arrays = [];

    public SelectJob(Options options, long count, long ports, long users, long subcarriers)
        : base(options.TakeThreads())
    {
        var shape = MemorySamples.CheckShape("H", count, ports, users, subcarriers);
        string? skip = options.TakeText("skip_subcarriers");
        samples = new MemorySamples("H", shape, Gains, new SampleOptions
        {
            WantedUser = (int)(options.TakeWhole("user", 0, users - 1) ?? 0),
            SkippedSubcarriers = skip is null or "" ? [] : [.. NumberList.ParseIntegers(skip, "skip_subcarriers", 0, int.MaxValue)],
            CanSkipSubcarriers = true,
            Threads = Threads,
            Cancellation = Cancellation,
        });
        givenNoise = options.Take("noise_power") is { } power ? Noise.FromPower(power) : null;

        var ofMethods = Methods.Parameters.Concat(SampleSpacing.Parameters).Select(Keys.Of);
        options.RefuseAllBut([Keys.Method, Keys.RfChains, Keys.Snr, Keys.Seed, .. ofMethods]);
        if (!options.Has(PortSpacing.Distance.Column) && (options.Has(Keys.Ports.Column) || options.Has(Keys.Size.Column)))
            throw new InputException("ports and size serve only min_spacing. Add that, or leave them out.");
        Point point = options.ToPoint((Keys.Model, "file"), (Keys.Path, "H"), (Keys.Users, "1"));
        if (point.Method == FastFama.Declaration)
            throw new InputException(FastFama.NeedsScenario);
        (seed, snrDb, selector) = ((long)point.Seed, point.SnrDb, point.Create<PortSelector>());
        selector.CheckPorts(shape.Ports);
        conflicts = SampleSpacing.Conflicts(point, [point.Method], shape.Ports);
    }

    public int Chains => selector.RfChains;

    /// <summary>The most ports that one chain sums.</summary>
    public int PortsEach => selector.MostPortsInChain(samples.Shape.Ports);

    /// <summary>The results have a row for every sample, so one that the command would skip as not finite is refused.</summary>
    public static Noise NoiseFromSnr(MemorySamples samples, double snrDb)
    {
        foreach (long sample in samples.Survey.NotFinite)
            samples.RequireFinite(sample);
        samples.RefuseOutliers(samples.Survey.Power, "give noise_power=");
        return BatchSelection.NoiseAt(samples, snrDb);
    }

    protected override void Run(nint[] arrays)
    {
        this.arrays = arrays;
        if (samples.Shape.Samples == 0)
            return;
        Warnings.AddRange(samples.DeadSubcarriers());
        Noise noise = givenNoise ?? NoiseFromSnr(samples, snrDb);
        *(double*)arrays[5] = noise.Power;
        new BatchSelection(samples, [selector], noise, seed) { Conflicts = conflicts }.RunAll(Store);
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
