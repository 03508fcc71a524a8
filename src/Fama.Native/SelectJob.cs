using System.Numerics;
using Fama.Combining;
using Fama.Simulation.Calls;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Native;

/// <summary>
/// Chooses ports for each sample. After the gains, its arrays are its results: 64-bit ports (sample, chain, most ports in a chain),
/// padded with −1; complex weights (sample, chain, subcarrier), zero on subcarriers that are left out; the linear SINR (sample);
/// the rate (sample); and the noise power.
/// </summary>
internal sealed unsafe class SelectJob : SamplesJob
{
    private static readonly Plans<SelectCall> Recent = new();

    private readonly SelectCall call;
    private readonly Setting? seed;
    private readonly int chains, portsEach;

    public SelectJob(Options options, long* lengths)
        : base(options, lengths, canSkip: true)
    {
        SampleShape shape = Samples.Shape with { Samples = 0 };
        seed = options.Take(Keys.Seed);
        int across = (int)options.Take("ports_across")!;
        call = Recent.Get(options, (shape, across, SizesOnly), () => new(SelectCall.Read(options.Rest()), shape, across, SizesOnly));
        Warn(call.Warnings);
        (chains, portsEach) = (call.Selectors[0].RfChains, call.Selectors[0].MostPortsInChain(shape.Ports));
    }

    public override long[] Sizes => [chains, portsEach];

    protected override void Run(Noise noise)
    {
        *(double*)Arrays[5] = noise.Power;
        call.On(Samples, noise, seed).RunAll(Store);
    }

    private void Store(long sample, int method, FrontEnd frontEnd, Reception output)
    {
        int[] used = Samples.Subcarriers;
        int subcarriers = Samples.Shape.Subcarriers;
        for (int chain = 0; chain < chains; chain++)
        {
            long row = sample * chains + chain;
            var chosen = new Span<long>((long*)Arrays[1] + row * portsEach, portsEach);
            chosen.Fill(-1);
            for (int i = 0; i < frontEnd[chain].Length; i++)
                chosen[i] = frontEnd[chain][i];

            var weights = new Span<Complex>((Complex*)Arrays[2] + row * subcarriers, subcarriers);
            weights.Clear();
            for (int f = 0; f < used.Length; f++)
                weights[used[f]] = output.Weights[chain][f];
        }
        ((double*)Arrays[3])[sample] = output.EffectiveSinr;
        ((double*)Arrays[4])[sample] = output.Rate;
    }
}
