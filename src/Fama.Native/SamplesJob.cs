using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Native;

/// <summary>
/// Work on the caller's complex gains (sample, port, user, subcarrier). It is planned with their four lengths, their four steps in
/// bytes, the bytes of a gain and their address.
/// </summary>
internal abstract unsafe class SamplesJob : Job
{
    private readonly NoiseLevel level;

    protected SamplesJob(Options options, long* layout, bool canSkip)
        : base(options.TakeThreads())
    {
        var shape = MemorySamples.CheckShape("H", layout[0], layout[1], layout[2], layout[3]);
        var gains = new GainsArray((nint)layout[9], layout[4], layout[5], layout[6], layout[7]) { IsSingle = layout[8] == 8 };
        Samples = new MemorySamples("H", shape, gains, new SampleOptions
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

    /// <summary>About how many operations so many chains take, with so many passes over each sample to choose them.</summary>
    protected double OperationsFor(int chains, int passes)
    {
        (long samples, int ports, int users, int subcarriers) = Samples.Shape;
        passes += level.Stated is null || subcarriers > 1 ? 1 : 0;
        return (double)samples * subcarriers * (users + chains) * ((double)passes * ports + (double)chains * chains + 16);
    }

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
