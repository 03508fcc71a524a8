using Fama.Combining;
using Fama.Numerics;
using Fama.Threading;

namespace Fama.Simulation.Samples;

/// <summary>Finds the IRC weights and the SINR of given chains on samples in memory, and reads only the ports of those chains.</summary>
/// <remarks>
/// The combiner's vectors run along the subcarriers. Narrowband samples have only one, so where each chain has a port of its own,
/// several samples stand side by side in their place.
/// </remarks>
/// <param name="samples">The gains.</param>
/// <param name="noise">The noise at each port.</param>
/// <param name="chains">The chains of each sample.</param>
/// <param name="hasSums">Whether a chain may sum several ports.</param>
internal sealed class BatchCombining(MemorySamples samples, Noise noise, int chains, bool hasSums)
{
    private const int MostChains = 64, MostSideBySide = 32, GainsInCache = 1 << 11;

    // Fresh memory takes longer than a small call, so a thread keeps this, unless it is large.
    [ThreadStatic]
    private static Scratch? kept;

    /// <summary>Wires the chains of a sample.</summary>
    public delegate void Wire(long sample, FrontEnd result);

    /// <summary>Takes a sample's effective SINR, and its weights as (chain, subcarrier in use).</summary>
    public delegate void Observer(long sample, double sinr, ComplexRows weights);

    /// <param name="createWire">Is called once on each thread.</param>
    /// <param name="observe">Is called in any order, on any thread.</param>
    public void Run(Func<Wire> createWire, Observer observe)
    {
        (long count, int ports, int users, _) = samples.Shape;
        int band = samples.Subcarriers.Length, abreast = band > 1 || hasSums || chains > MostChains ? 1
            : (int)Math.Min(count / samples.Threads, Math.Min(MostSideBySide, Simd.Pad(1 + GainsInCache / (chains * users))));

        Func<long, bool> CreateWorker(int thread)
        {
            Wire wire = createWire();
            bool isSmall = chains <= MostChains && (long)chains * users * band <= 8 * GainsInCache;
            (FrontEnd[] frontEnds, ChainGains gains, Combiner combiner) = isSmall ? kept ??= new() : new();
            return first =>
            {
                int lanes = (int)Math.Min(abreast, count - first);
                gains.Resize(chains, users, lanes * band);
                for (int lane = 0; lane < lanes; lane++)
                {
                    samples.Options.Cancellation.ThrowIfCancellationRequested();
                    wire(first + lane, frontEnds[lane] ??= new FrontEnd());
                    samples.Prefetch(first + lane, frontEnds[lane]);
                }
                for (int lane = 0; lane < lanes; lane++)
                    samples.Project(first + lane, frontEnds[lane], gains, lane);

                ReadOnlySpan<double> sinrs = combiner.PerfectSinr(gains, frontEnds[0], ports, noise.Power);
                for (int lane = 0; lane < lanes; lane++)
                    observe(first + lane, band == 1 ? sinrs[lane] : Reception.EffectiveOf(sinrs), combiner.Weights.Columns(lane, band));
                return true;
            };
        }

        IEnumerable<long> Starts()
        {
            for (long first = 0; first < count; first += abreast)
                yield return first;
        }

        OrderedWork.Run(Starts(), samples.Threads, CreateWorker, take: null);
    }

    private sealed record Scratch(FrontEnd[] FrontEnds, ChainGains Gains, Combiner Combiner)
    {
        public Scratch()
            : this(new FrontEnd[MostSideBySide], new ChainGains(), new Combiner())
        {
        }
    }
}
