using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Simulation.Samples;

/// <summary>One thread's SS or IPS on narrowband samples in memory, with the shortcuts that their size allows.</summary>
internal sealed class GreedySearch
{
    private const int Abreast = SideBySideScreen.Samples;

    // Fresh memory takes longer than the search, so a thread keeps this, unless it is large.
    [ThreadStatic]
    private static DenseChannel? kept;

    private readonly MemorySamples samples;
    private readonly MemorySamples.Block block;
    private readonly DenseChannel channel;
    private readonly PortSearch search;
    private readonly SideBySideScreen screen;
    private readonly Noise noise;
    private readonly bool updates;
    private readonly double[] ones;
    private long screened = -Abreast;

    public GreedySearch(MemorySamples samples, PortSelector selector, Noise noise)
    {
        (this.samples, this.noise, block, search) = (samples, noise, samples.CreateBlock(Abreast), selector.CreateSearch());
        channel = samples.Shape.Entries <= 1 << 18 ? kept ??= new() : new();
        updates = selector is IncrementalSelector { RfChains: > 1 };
        screen = new SideBySideScreen(samples.Shape.Ports, samples.Shape.Users, selector.RfChains, updates);
        ones = [.. Enumerable.Repeat(1.0, samples.Shape.Users)];
    }

    /// <summary>Chooses for a sample that is later than the last one.</summary>
    public void Run(long sample, FrontEnd result)
    {
        if (sample >= screened + Abreast && sample + Abreast <= samples.Shape.Samples && screen.Fits)
            screen.Run(block.Gains(screened = sample, Abreast), samples.Options.WantedUser, noise.Power);
        if (sample < screened + Abreast && screen.Chosen((int)(sample - screened)) is { IsEmpty: false } ports)
        {
            result.SetPorts(ports);
            return;
        }

        if (updates)
            block.CopyTo(channel, sample, ones);
        else
            block.CopyPooled(channel, sample);
        search.Run(new SearchProblem(channel, noise.Power, Seed: 0, sample) { Cancellation = samples.Options.Cancellation }, result);
    }
}
