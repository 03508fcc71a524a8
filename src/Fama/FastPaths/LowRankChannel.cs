using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Antennas;
using Fama.Propagation;

namespace Fama.FastPaths;

/// <summary>Links F·z of a <see cref="CorrelatedRayleigh"/> field of low rank, held as their white vectors z.</summary>
internal sealed class LowRankChannel(CorrelatedRayleigh field, LowRankFactor factor)
    : CompactChannel(field.Ports, new RoundedGains([.. Enumerable.Range(0, field.Ports)], factor.Error))
{
    private const int MaxRank = LowRankFactor.MaxRank;

    private readonly ComplexMatrix white = new(), atPort = new(), mixed = new();
    private readonly AlignedBuffer<float> roundedWhite = new(2 * MaxRank);

    // Ports are close here, so what is left at the neighbours of a chosen one is too small for single precision.
    public override int ScreenedChains => 1;

    protected override bool AgreesToTheBit => true;

    [MethodImpl(Simd.Hot)]
    public override ComplexRow GainsAt(int port)
    {
        ReadOnlySpan<double> weights = factor.Row(port);
        ComplexRow gains = atPort[0];
        for (int user = 0; user < gains.Length; user++)
        {
            ComplexRow z = white[user];
            double re = 0, im = 0;
            for (int j = 0; j < weights.Length; j++)
                (re, im) = (double.MultiplyAddEstimate(weights[j], z.Re[j], re), double.MultiplyAddEstimate(weights[j], z.Im[j], im));
            gains[user] = new Complex(re, im);
        }

        return gains;
    }

    /// <summary>Writes h at every port.</summary>
    public void WriteWanted(ComplexRow target) => Expand(0, target);

    /// <summary>Adds Σ g·s at every port, for one symbol s of each interferer. As F·(Σ z·s), that costs no more than one link.</summary>
    public void AddInterference(ComplexRow symbols, ComplexRow target)
    {
        mixed.Resize(1, field.Rank);
        Simd.Run(new Mixing(white.Rows.Slice(1, Users - 1), symbols, mixed[0]));
        field.AddColoured(mixed[0], target);
    }

    protected override bool Reserve(int users)
    {
        atPort.Resize(1, users);
        return white.Resize(users, field.Rank);
    }

    protected override void DrawLink(ref RandomStream random, Doppler motion, double power, int user) =>
        field.DrawWhite(ref random, motion, power, white[user]);

    protected override void Expand(int user, ComplexRow link) => field.Colour(white[user], link);

    // Each row of F has length 1, so no gain is larger than z is long.
    [MethodImpl(Simd.Hot)]
    protected override double Round(int user, in RoundedLink link)
    {
        double power = Simd.Run(new Narrowing(white[user], roundedWhite.Row)).Power;
        Simd<float>.Run(new Colouring(factor, roundedWhite.Row, link));
        return power;
    }

    // Σ z·s, user by user: the order in which trials side by side add it up.
    private readonly struct Mixing(ComplexRows white, ComplexRow symbols, ComplexRow mixed) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (nint j = 0; j < Simd.Pad(mixed.Length); j += TVec.Count)
            {
                ComplexVec<TVec> sum = default;
                for (int i = 0; i < white.Count; i++) sum = sum.PlusProduct(white[i].Load<TVec>(j), ComplexVec.All<TVec>(symbols[i]));
                mixed.Store(j, sum);
            }
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private struct Narrowing(ComplexRow z, Row<float> target) : IKernel
    {
        public double Power;

        [MethodImpl(Simd.Inline)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec power = default;
            for (nint j = 0; j < z.Length; j += TVec.Count)
            {
                ComplexVec<TVec> entry = z.Load<TVec>(j);
                target.StoreRounded(j, entry.Re);
                target.StoreRounded(MaxRank + j, entry.Im);
                power += entry.Power;
            }

            Power = TVec.Sum(power);
        }
    }

    // Four vectors of ports at a time keep eight sums under way.
    [method: MethodImpl(Simd.Inline)]
    private readonly unsafe struct Colouring(LowRankFactor factor, Row<float> rounded, RoundedLink target) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            RoundedLink link = target;
            float* columns = factor.RoundedColumns, white = rounded;
            nint k = 0, stride = factor.Stride, rank = factor.Rank, ports = factor.Ports;
            for (; k + 3 * TVec.Count < ports; k += 4 * TVec.Count)
            {
                TVec re0 = default, im0 = default, re1 = default, im1 = default;
                TVec re2 = default, im2 = default, re3 = default, im3 = default;
                for (float* z = white, end = z + rank, f = columns + k; z < end; z++, f += stride)
                {
                    TVec re = TVec.All(*z), im = TVec.All(z[MaxRank]);
                    LowRankFactor.Add(TVec.Load(f), re, im, ref re0, ref im0);
                    LowRankFactor.Add(TVec.Load(f + TVec.Count), re, im, ref re1, ref im1);
                    LowRankFactor.Add(TVec.Load(f + 2 * TVec.Count), re, im, ref re2, ref im2);
                    LowRankFactor.Add(TVec.Load(f + 3 * TVec.Count), re, im, ref re3, ref im3);
                }

                link.Store(k, new ComplexVec<TVec>(re0, im0));
                link.Store(k + TVec.Count, new ComplexVec<TVec>(re1, im1));
                link.Store(k + 2 * TVec.Count, new ComplexVec<TVec>(re2, im2));
                link.Store(k + 3 * TVec.Count, new ComplexVec<TVec>(re3, im3));
            }

            for (; k < ports; k += TVec.Count)
            {
                TVec re = default, im = default;
                for (float* z = white, end = z + rank, f = columns + k; z < end; z++, f += stride)
                    LowRankFactor.Add(TVec.Load(f), TVec.All(*z), TVec.All(z[MaxRank]), ref re, ref im);
                link.Store(k, new ComplexVec<TVec>(re, im));
            }
        }
    }
}
