using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>
/// Fills a row with CN(0, power) numbers √(−power·ln u)·exp(j2πt), and its padding with zeros. The generator gives every u, and
/// then every t.
/// </summary>
internal readonly unsafe ref struct BoxMuller : IKernel
{
    private readonly ref Xoshiro generator;
    private readonly Row<double> real, imaginary;
    private readonly int count;
    private readonly double power;

    [MethodImpl(Simd.Inline)]
    public BoxMuller(ref Xoshiro generator, ComplexRow target, int count, double power)
    {
        this.generator = ref generator;
        (real, imaginary, this.count, this.power) = (target.Re, target.Im, count, power);
    }

    /// <summary>The same for the streams of n trials, a whole number of vectors. Number j of trial i goes to entry j·n + i.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FillSideBySide(long seed, Row<long> trials, int link, Purpose purpose, ComplexRow target, double power)
    {
        Simd<ulong>.Run(new XoshiroLanes(seed, trials, link, purpose, target));
        Simd.Run(new Transforming(target, power));
    }

    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        Xoshiro local = generator;
        double* re = real, im = imaginary;
        nint end = count;

        // In the padding, 2 less BelowOne rounds to u = 1, which gives zeros.
        for (nint k = Math.Max(Simd.Pad(count) - Simd.MaxCount, 0); k < Simd.Pad(count); k += TVec.Count)
        {
            TVec.All(2).Store(re + k);
            TVec.All(0).Store(im + k);
        }

        for (ulong* u = (ulong*)re, stop = u + end; u < stop; u++) *u = local.NextFromOne();
        for (ulong* t = (ulong*)im, stop = t + end; t < stop; t++) *t = local.NextFromOne();
        generator = local;

        TVec scale = TVec.All(-power);
        for (nint k = 0; k < end; k += TVec.Count) ToRadius(re + k, scale);
        nint done = 0;
        for (; done < end; done += TVec.Count) Turn<TVec>(re + done, im + done);
        for (; done < Simd.Pad(count); done += TVec.Count) TVec.All(0).Store(re + done);
    }

    [MethodImpl(Simd.Inline)]
    private static void ToRadius<TVec>(double* u, TVec minusPower)
        where TVec : unmanaged, IVec<TVec, double> =>
        TVec.Sqrt(VecMath.Log(TVec.Load(u) - TVec.All(Xoshiro.BelowOne)) * minusPower).Store(u);

    [MethodImpl(Simd.Inline)]
    private static void Turn<TVec>(double* radius, double* t)
        where TVec : unmanaged, IVec<TVec, double> =>
        (ComplexVec.FromTurns(TVec.Load(t) - TVec.All(Xoshiro.BelowOne)) * TVec.Load(radius)).Store(radius, t);

    private readonly struct Transforming(ComplexRow row, double power) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = row.Re, im = row.Im;
            (nint end, TVec scale) = (row.Length, TVec.All(-power));
            for (nint k = 0; k < end; k += TVec.Count) ToRadius(re + k, scale);
            for (nint k = 0; k < end; k += TVec.Count) Turn<TVec>(re + k, im + k);
        }
    }
}
