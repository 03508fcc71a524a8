using System.Runtime.CompilerServices;
using Fama.Combining;

namespace Fama.FastPaths;

/// <summary>The SINR of classic slow FAMA on <see cref="SideBySideDraws"/>. Each is that of its trial alone, to the last bit.</summary>
/// <remarks>The ports are compared in single precision, and the winner's gains alone are computed in double.</remarks>
internal sealed class BestPortTrials(SideBySideDraws draws)
{
    private const int Count = SideBySideDraws.Count;

    private readonly LowRankFactor factor = draws.Factor;
    private readonly AlignedBuffer<float> roundedWhite = new(2 * draws.Factor.Rank * Count), winners = new(Count);
    private readonly AlignedBuffer<double> weights = new(draws.Factor.Rank * Count);

    // The powers at each port, and last the limit on all ports.
    private readonly AlignedBuffer<float> wanted = new((draws.Factor.Stride + 1) * Count);
    private readonly AlignedBuffer<float> interference = new((draws.Factor.Stride + 1) * Count);

    private readonly ChainGains gains = new();
    private readonly Combiner combiner = new();
    private readonly FrontEnd onePort = new();
    private int summed;

    public SideBySideDraws Draws => draws;

    /// <summary>Forgets the powers of the last draws.</summary>
    public void Restart() => summed = 0;

    /// <summary>Writes each trial's SINR among its first users, or NaN where single precision cannot tell the best port.</summary>
    [MethodImpl(Simd.Hot)]
    public void Receive(int users, double noisePower, Span<double> sinrs)
    {
        if (summed > users) summed = 0;
        if (users == 1) interference.Span.Clear();
        for (; summed < users; summed++)
        {
            Simd.Run(new Narrowing(draws.White[summed], roundedWhite.Row));
            Simd<float>.Run(new Colouring(factor, roundedWhite.Row, (summed == 0 ? wanted : interference).Row, adds: summed > 1));
        }

        Simd<float>.Run(new Choosing(factor, wanted.Row, interference.Row, (float)noisePower, users, winners.Row));
        Span<double> chosenRows = weights.Span;
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<double> row = factor.Row(Math.Max((int)winners.Row[i], 0));
            for (int j = 0; j < row.Length; j++) chosenRows[j * Count + i] = row[j];
        }

        // The combiner takes the trials for subcarriers.
        gains.Resize(chains: 1, users, Count);
        Simd.Run(new Projecting(draws.White, weights.Row, gains.Chain(0)));
        if (onePort.Chains == 0) onePort.SetPorts([0]);
        ReadOnlySpan<double> achieved = combiner.PerfectSinr(gains, onePort, factor.Ports, noisePower);
        for (int i = 0; i < Count; i++) sinrs[i] = winners.Row[i] < 0 ? double.NaN : achieved[i];
    }

    private readonly struct Narrowing(ComplexRow white, Row<float> target) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow z = white;
            Row<float> re = target.Slice(0, z.Length), im = target.Slice(z.Length, z.Length);
            for (nint k = 0; k < z.Length; k += TVec.Count)
            {
                re.StoreRounded(k, z.Re.Load<TVec>(k));
                im.StoreRounded(k, z.Im.Load<TVec>(k));
            }
        }
    }

    // |F·z|² at four ports at a time, and ‖z‖², which is the limit because each row of F has length 1.
    private readonly unsafe struct Colouring(LowRankFactor factor, Row<float> white, Row<float> powers, bool adds) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint plane = factor.Rank * Count, stride = factor.Stride, ports = factor.Ports;
            float* columns = factor.RoundedColumns;
            for (nint lane = 0; lane < Count; lane += TVec.Count)
            {
                float* start = white + lane, end = start + plane, power = powers + lane;
                TVec limit = adds ? TVec.Load(power + stride * Count) : default;
                for (float* z = start; z < end; z += Count)
                    limit += new ComplexVec<TVec>(TVec.Load(z), TVec.Load(z + plane)).Power;
                limit.Store(power + stride * Count);

                for (nint port = 0; port < ports; port += 4, power += 4 * Count)
                {
                    TVec re0 = default, im0 = default, re1 = default, im1 = default;
                    TVec re2 = default, im2 = default, re3 = default, im3 = default;
                    for (float* z = start, f = columns + port; z < end; z += Count, f += stride)
                    {
                        TVec re = TVec.Load(z), im = TVec.Load(z + plane);
                        LowRankFactor.Add(TVec.All(f[0]), re, im, ref re0, ref im0);
                        LowRankFactor.Add(TVec.All(f[1]), re, im, ref re1, ref im1);
                        LowRankFactor.Add(TVec.All(f[2]), re, im, ref re2, ref im2);
                        LowRankFactor.Add(TVec.All(f[3]), re, im, ref re3, ref im3);
                    }

                    Put(re0, im0, power);
                    Put(re1, im1, power + Count);
                    Put(re2, im2, power + 2 * Count);
                    Put(re3, im3, power + 3 * Count);
                }
            }
        }

        [MethodImpl(Simd.Inline)]
        private void Put<TVec>(TVec re, TVec im, float* power)
            where TVec : unmanaged, IVec<TVec, float> =>
            new ComplexVec<TVec>(re, im).AddPowerTo(adds ? TVec.Load(power) : default).Store(power);
    }

    // Finds the port with the highest ρ = a/b, for a = |h| and b = √(Σ|g|² + σ²), or −1. Errors of Δa and Δb move ρ by
    // at most (Δa + ρ·Δb)/b, so the winner is certain where it leads by more than twice that.
    private readonly unsafe struct Choosing(
        LowRankFactor factor, Row<float> wanted, Row<float> interference, float noise, int users, Row<float> winners) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            // Ten more roundings cover the noise floor of selection.
            TVec error = TVec.All((float)(factor.Error + 10 * RoundedGains.Rounding)), one = TVec.All(1), sigma2 = TVec.All(noise);
            TVec shrink = TVec.All((float)(1 - (2 * users + 16) * RoundedGains.Rounding));
            nint end = factor.Ports * Count, limit = factor.Stride * Count;
            for (nint lane = 0; lane < Count; lane += TVec.Count)
            {
                float* signal = wanted + lane, others = interference + lane;
                TVec best = default, second = default, port = default, winner = default, least = TVec.All(float.MaxValue);
                for (nint k = 0; k < end; k += Count, port += one)
                {
                    TVec variance = TVec.Load(others + k) + sigma2, sinr = TVec.Load(signal + k) / variance;
                    winner = TVec.Max(winner, TVec.Greater(sinr, best) & port);
                    second = TVec.Max(second, TVec.Min(best, sinr));
                    (best, least) = (TVec.Max(best, sinr), TVec.Min(least, variance));
                }

                TVec rho = TVec.Sqrt(best), lead = rho * shrink - TVec.Sqrt(second);
                TVec errorOfA = error * TVec.Sqrt(TVec.Load(signal + limit)), errorOfB = error * TVec.Sqrt(TVec.Load(others + limit));
                TVec doubt = TVec.MulAdd(rho, errorOfB, errorOfA), leastB = TVec.Max(TVec.Sqrt(least) - errorOfB, default);
                TVec.Select(TVec.Greater(lead * leastB, doubt + doubt), winner, -one).Store(winners + lane);
            }
        }
    }

    // The exact gains at each trial's port, summed in the order of the full product.
    private readonly struct Projecting(ComplexRows white, Row<double> weights, ComplexRows gains) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> weight = weights;
            for (int user = 0; user < gains.Count; user++)
            {
                ComplexRow z = white[user];
                for (nint lane = 0; lane < Count; lane += TVec.Count)
                {
                    ComplexVec<TVec> sum = default;
                    for (nint k = lane; k < z.Length; k += Count) sum = sum.PlusProduct(z.Load<TVec>(k), weight.Load<TVec>(k));
                    gains[user].Store(lane, sum);
                }
            }
        }
    }
}
