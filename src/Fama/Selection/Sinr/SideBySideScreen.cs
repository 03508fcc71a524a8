using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>Finds the ports of SS or IPS on several small narrowband samples at once, with one sample in each lane.</summary>
/// <remarks>
/// The scores are the |s|²/v of <see cref="SchurComplement"/>. It answers only for a sample whose best port leads at every step by far
/// more than rounding. So ties, noise below <see cref="SelectionNoise.Floor"/> and gains out of range are left to the plain search.
/// </remarks>
/// <param name="ports">N.</param>
/// <param name="users">U.</param>
/// <param name="chains">The ports to choose.</param>
/// <param name="updates">Whether a chosen port changes the scores of the others, as in IPS.</param>
internal sealed class SideBySideScreen(int ports, int users, int chains, bool updates)
{
    public const int Samples = Simd.MaxCount;

    // The entries of a port: s; v as a real part; and for the updates, the interferers' gains and a row of the Cholesky factor.
    private const int Signal = 0, Variance = 1, Interferers = 2;

    private readonly int ports = ports, users = users, chains = chains, entries = updates ? users + chains : Interferers;
    private readonly bool updates = updates;
    private readonly AlignedBuffer<double> state = new();
    private readonly int[] chosen = new int[Samples * chains];
    private uint answered;

    /// <summary>Whether the samples stay in the cache together.</summary>
    public bool Fits => (long)ports * (users + chains) <= 1 << 11;

    /// <summary>Takes <see cref="Samples"/> samples as (sample, port, user).</summary>
    public void Run(ReadOnlySpan<Complex> gains, int wantedUser, double noisePower)
    {
        state.Reserve(2L * Samples * (ports + 1) * entries);
        Simd.Run(new Choosing(this, gains[..(Samples * ports * users)], wantedUser, noisePower));
    }

    /// <summary>The ports of one of them, or none if the plain search must decide.</summary>
    public ReadOnlySpan<int> Chosen(int sample) => (answered >> sample & 1) == 0 ? [] : chosen.AsSpan(sample * chains, chains);

    private readonly unsafe ref struct Choosing(SideBySideScreen screen, ReadOnlySpan<Complex> samples, int wantedUser, double noise)
        : IKernel
    {
        private readonly ReadOnlySpan<Complex> samples = samples;
        private readonly int ports = screen.ports, users = screen.users, chains = screen.chains, entries = screen.entries;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexVec<TVec>* all = (ComplexVec<TVec>*)(double*)screen.state.Row, pivot = all + ports * entries;
            double* best = stackalloc double[Samples];
            screen.answered = 0;
            for (int first = 0; first < Samples; first += TVec.Count)
            {
                TVec power;
                fixed (Complex* gains = samples) power = Load((double*)(gains + first * ports * users), wantedUser, noise, all);

                // Cancelling the interferers magnifies rounding by up to their power over the noise. That covers the floor too.
                TVec share = TVec.All(1) - TVec.All(BandScore.Tie * chains) * (TVec.All(10) + power / TVec.All(noise));
                uint clear = TVec.GreaterBits(TVec.All(1e99), power);
                for (int step = 0; step < chains; step++)
                {
                    clear &= FindBest(all, share, best);
                    int column = screen.updates && step + 1 < chains ? users + 1 + step : 0;
                    for (int lane = 0; lane < TVec.Count; lane++)
                    {
                        int port = screen.chosen[(first + lane) * chains + step] = (int)best[lane];
                        double* from = (double*)(all + port * entries) + lane, to = (double*)pivot + lane;
                        for (int at = 0; at < 2 * column * TVec.Count; at += TVec.Count) to[at] = from[at];
                        from[2 * Variance * TVec.Count] = double.PositiveInfinity;
                    }

                    if (column > 0) Add(all, pivot, column, noise);
                }

                screen.answered |= clear << first;
            }
        }

        // Returns each sample's whole power.
        [MethodImpl(Simd.Hot)]
        private TVec Load<TVec>(double* pair, int wantedUser, double noise, ComplexVec<TVec>* port)
            where TVec : unmanaged, IVec<TVec, double>
        {
            (nint step, int links, bool keepsGains) = (2 * ports * users, users, screen.updates);
            double* ahead = pair + TVec.Count * step;
            TVec total = default;
            for (int k = 0; k < ports; k++, port += entries)
            {
                TVec variance = TVec.All(noise);
                for (int user = 0, entry = Interferers; user < links; user++, pair += 2, ahead += 2 * TVec.Count)
                {
                    Simd.Prefetch(ahead, 2 * sizeof(TVec));
                    var gain = new ComplexVec<TVec>(TVec.LoadPairs(pair, step, out TVec im), im);
                    if (user == wantedUser) port[Signal] = gain;
                    else variance += gain.Power;
                    if (user != wantedUser && keepsGains) port[entry++] = gain;
                }

                port[Variance] = new(variance, default);
                total += port[Signal].AddPowerTo(variance);
            }

            return total;
        }

        // Writes each lane's best port, and returns the lanes in which every other scores below this share of it.
        [MethodImpl(Simd.Hot)]
        private uint FindBest<TVec>(ComplexVec<TVec>* port, TVec share, double* bestPorts)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec best = default, second = default, bestPort = default;
            for (int k = 0; k < ports; k++, port += entries)
            {
                TVec score = port[Signal].Power / port[Variance].Re;
                bestPort = TVec.Select(TVec.Greater(score, best), TVec.All(k), bestPort);
                (best, second) = (TVec.Max(best, score), TVec.Max(second, TVec.Min(best, score)));
            }

            bestPort.Store(bestPorts);
            return TVec.GreaterBits(best * share, second + TVec.All(1e-200));
        }

        // A CholeskyStep on each lane's pivot, whose entries up to `column` have been gathered.
        [MethodImpl(Simd.Hot)]
        private void Add<TVec>(ComplexVec<TVec>* port, ComplexVec<TVec>* pivot, int column, double noise)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec scale = TVec.All(1) / TVec.Sqrt(pivot[Variance].Re);
            ComplexVec<TVec> innovation = pivot[Signal] * scale;
            for (int j = Interferers; j < column; j++) pivot[j] *= j <= users ? scale : -scale;
            for (int k = 0; k < ports; k++, port += entries)
            {
                ComplexVec<TVec> l = default;
                for (int j = Interferers; j < column; j++) l = l.PlusProduct(port[j], pivot[j].Conjugate);
                port[column] = l;
                port[Signal] = port[Signal].MinusProduct(l, innovation);
                port[Variance] = new(TVec.Max(l.TakePowerFrom(port[Variance].Re), TVec.All(noise)), default);
            }
        }
    }
}
