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

        // The generator works on integers, and so fills the time for which each logarithm waits on its own steps.
        TVec scale = TVec.All(-power), belowOne = TVec.All(Xoshiro.BelowOne);
        for (nint k = 0; k < end; k += TVec.Count)
        {
            TVec.Sqrt(VecMath.Log(TVec.Load(re + k) - belowOne) * scale).Store(re + k);
            for (ulong* t = (ulong*)im + k, stop = (ulong*)im + Math.Min(k + TVec.Count, end); t < stop; t++) *t = local.NextFromOne();
        }

        generator = local;
        nint done = 0;
        for (; done < end; done += TVec.Count)
            (ComplexVec.FromTurns(TVec.Load(im + done) - belowOne) * TVec.Load(re + done)).Store(re + done, im + done);
        for (; done < Simd.Pad(count); done += TVec.Count) TVec.All(0).Store(re + done);
    }
}
