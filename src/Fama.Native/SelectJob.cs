using System.Numerics;
using Fama.Combining;
using Fama.Numerics;
using Fama.Simulation.Calls;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Native;

/// <summary>
/// Chooses ports for each sample. Its arrays are its results: 64-bit ports (sample, chain, most ports in a chain),
/// padded with −1; complex weights (sample, chain, subcarrier), zero on subcarriers that are left out; the linear SINR (sample);
/// the rate (sample); and the noise power.
/// </summary>
internal sealed unsafe class SelectJob : SamplesJob
{
    private static readonly Plans<SelectCall> Recent = new();

    private readonly SelectCall call;
    private readonly Setting? seed;
    private readonly int chains, portsEach;

    public SelectJob(Options options, long* layout)
        : base(options, layout, canSkip: true)
    {
        SampleShape shape = Samples.Shape with { Samples = 0 };
        seed = options.Take(Keys.Seed);
        int across = (int)options.Take("ports_across")!;
        call = Recent.Get(options, (shape, across, SizesOnly), () => new(SelectCall.Read(options.Rest()), shape, across, SizesOnly));
        Warn(call.Warnings);
        (chains, portsEach) = (call.Selectors[0].RfChains, call.Selectors[0].MostPortsInChain(shape.Ports));
    }

    public override long[] Sizes => [chains, portsEach];

    protected override double Operations => call.IsGreedy ? OperationsFor(chains, passes: chains) : base.Operations;

    protected override void Run(Noise noise)
    {
        *(double*)Arrays[4] = noise.Power;
        if (call.IsGreedy)
        {
            new BatchCombining(Samples, noise, chains, hasSums: false).Run(
                () => CreateSearch(noise), (sample, sinr, weights) => Store(sample, sinr, Reception.RateOf(sinr), weights));
            return;
        }

        call.On(Samples, noise, seed).RunAll((sample, _, frontEnd, output) =>
        {
            Store(sample, frontEnd);
            Store(sample, output.EffectiveSinr, output.Rate, output.Weights);
        });
    }

    private BatchCombining.Wire CreateSearch(Noise noise)
    {
        var search = new GreedySearch(Samples, call.Selectors[0], noise);
        return (sample, result) =>
        {
            search.Run(sample, result);
            Store(sample, result);
        };
    }

    private void Store(long sample, FrontEnd frontEnd)
    {
        long* chosen = (long*)Arrays[0] + sample * chains * portsEach;
        for (int chain = 0; chain < chains; chain++)
        {
            ReadOnlySpan<int> ports = frontEnd[chain];
            for (int i = 0; i < portsEach; i++)
                *chosen++ = i < ports.Length ? ports[i] : -1;
        }
    }

    private void Store(long sample, double sinr, double rate, ComplexRows weights)
    {
        int[] used = Samples.Subcarriers;
        int subcarriers = Samples.Shape.Subcarriers;
        for (int chain = 0; chain < chains; chain++)
        {
            var target = new Span<Complex>((Complex*)Arrays[1] + (sample * chains + chain) * subcarriers, subcarriers);
            if (used.Length < subcarriers)
                target.Clear();
            for (int f = 0; f < used.Length; f++)
                target[used[f]] = weights[chain][f];
        }
        ((double*)Arrays[2])[sample] = sinr;
        ((double*)Arrays[3])[sample] = rate;
    }
}
