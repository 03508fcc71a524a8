using System.Numerics;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Native;

/// <summary>Work on the caller's complex gains (sample, port, user, subcarrier), which are its first array.</summary>
internal abstract unsafe class SamplesJob : Job
{
    private readonly NoiseLevel level;

    protected SamplesJob(Options options, long* lengths, bool canSkip)
        : base(options.TakeThreads())
    {
        var shape = MemorySamples.CheckShape("H", lengths[0], lengths[1], lengths[2], lengths[3]);
        Span<Complex> Gains(long sample) => new((Complex*)Arrays[0] + sample * shape.Entries, (int)shape.Entries);
        Samples = new MemorySamples("H", shape, Gains, new SampleOptions
        {
            WantedUser = (int)(options.TakeWhole("user", 0, shape.Users - 1) ?? 0),
            SkippedSubcarriers = ChannelSource.ParseSubcarriers(options.TakeText("skip_subcarriers"), FileModel.Skipped, indexBase: 0),
            CanSkipSubcarriers = canSkip,
            Threads = Threads,
            Cancellation = Cancellation,
        });
        level = new(options.Take(Keys.Snr)?.Number, options.Take("noise_power"));
        SizesOnly = StatedValues.AreSizes(options.TakeText("columns"));
    }

    protected MemorySamples Samples { get; }

    /// <summary>Whether the gains were made from their sizes, and have no phases.</summary>
    protected bool SizesOnly { get; }

    protected abstract void Run(Noise noise);

    protected override void Run()
    {
        if (Samples.Shape.Samples == 0)
            return;
        Warnings.AddRange(Samples.DeadSubcarriers());

        // The results have a row for every sample, so one that the command would skip as not finite is refused.
        foreach (long sample in level.Stated is null ? Samples.Survey.NotFinite : [])
            Samples.RequireFinite(sample);
        Run(level.For(Samples));
    }
}
