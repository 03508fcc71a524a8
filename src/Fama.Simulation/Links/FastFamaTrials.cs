using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.FastPaths;
using Fama.Numerics;
using Fama.Selection;

namespace Fama.Simulation.Links;

/// <summary>The SINR of <see cref="FastFama"/> on <see cref="SideBySideDraws"/>. Each is its lone trial's, to the last bit.</summary>
/// <remarks>With links g = F·z, the interference Σ g·s is F·(Σ z·s). So only two links are computed at every port.</remarks>
internal sealed class FastFamaTrials(SideBySideDraws draws)
{
    private const int Count = SideBySideDraws.Count;

    private readonly ComplexMatrix symbols = new(), mixed = new(), noise = new();
    private readonly AlignedBuffer<double> highest = new(Count);

    /// <summary>Writes each trial's SINR among its first users, or NaN where two ports tie.</summary>
    [MethodImpl(Simd.Hot)]
    public void Receive(FastFama receiver, int users, double noisePower, Span<double> sinrs)
    {
        symbols.Resize(users, Count);
        for (int i = 0; i < Count; i++)
        {
            var random = new RandomStream(draws.Seed, draws.Trials[i], 0, Purpose.FastSymbols);
            for (int user = 1; user < users; user++)
            {
                Complex symbol = receiver.NextSymbol(ref random);
                (symbols[user].Re[i], symbols[user].Im[i]) = (symbol.Real, symbol.Imaginary);
            }
        }

        mixed.Resize(1, draws.Factor.Rank * Count);
        Simd.Run(new Mixing(draws.White, symbols.Rows, mixed[0]));
        noise.Resize(1, draws.Factor.Ports * Count);
        BoxMuller.FillSideBySide(draws.Seed, draws.Trials, 0, Purpose.FastNoise, noise[0], noisePower);
        Simd.Run(new Choosing(draws.Factor, draws.White[0], mixed[0], noise[0], highest.Row));
        highest.Span.CopyTo(sinrs);
    }

    // Σ z·s over the interferers.
    private readonly struct Mixing(ComplexRows white, ComplexRows symbols, ComplexRow mixed) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow sum = mixed;
            sum.Clear();
            for (int user = 1; user < symbols.Count; user++)
            {
                ComplexRow z = white[user];
                for (nint lane = 0; lane < Count; lane += TVec.Count)
                {
                    ComplexVec<TVec> symbol = symbols[user].Load<TVec>(lane);
                    for (nint k = lane; k < sum.Length; k += Count) sum.Store(k, sum.Load<TVec>(k).PlusProduct(z.Load<TVec>(k), symbol));
                }
            }
        }
    }

    // The highest |h|² / |Σ g·s + noise|². Two ports a pass keep eight sums under way.
    private readonly struct Choosing(LowRankFactor factor, ComplexRow wanted, ComplexRow mixed, ComplexRow noise, Row<double> highest)
        : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            (ComplexRow ofWanted, ComplexRow ofOthers, int ports) = (wanted, mixed, factor.Ports);
            for (nint lane = 0; lane < Count; lane += TVec.Count)
            {
                TVec best = default, second = default;
                for (int port = 0; port < ports; port += 2)
                {
                    int next = Math.Min(port + 1, ports - 1);
                    ReadOnlySpan<double> row = factor.Row(port), nextRow = factor.Row(next);
                    ComplexVec<TVec> h = default, disturbance = noise.Load<TVec>(port * Count + lane);
                    ComplexVec<TVec> nextH = default, nextDisturbance = noise.Load<TVec>(next * Count + lane);
                    nint k = lane;
                    for (int j = 0; j < row.Length; j++, k += Count)
                    {
                        (ComplexVec<TVec> z, ComplexVec<TVec> others) = (ofWanted.Load<TVec>(k), ofOthers.Load<TVec>(k));
                        (TVec f, TVec nextF) = (TVec.All(row[j]), TVec.All(nextRow[j]));
                        (h, disturbance) = (h.PlusProduct(z, f), disturbance.PlusProduct(others, f));
                        (nextH, nextDisturbance) = (nextH.PlusProduct(z, nextF), nextDisturbance.PlusProduct(others, nextF));
                    }

                    Rank(FastFama.Ratio(h, disturbance), ref best, ref second);
                    if (next != port) Rank(FastFama.Ratio(nextH, nextDisturbance), ref best, ref second);
                }

                TVec leads = TVec.Greater(best * TVec.All(1 - 2 * BandScore.Tie), second);
                highest.Store(lane, TVec.Select(leads, best, TVec.All(double.NaN)));
            }
        }

        [MethodImpl(Simd.Inline)]
        private static void Rank<TVec>(TVec ratio, ref TVec best, ref TVec second)
            where TVec : unmanaged, IVec<TVec> => (best, second) = (TVec.Max(best, ratio), TVec.Max(second, TVec.Min(best, ratio)));
    }
}
