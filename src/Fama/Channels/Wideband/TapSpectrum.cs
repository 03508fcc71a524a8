using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Channels;

/// <summary>
/// Turns taps into subcarriers, H(f) = Σ tap·exp(−j2πf·τ), with f counted from the middle of the band. The factors at
/// f and −f are conjugates, so each pair of subcarriers costs one complex product. Threads may share it.
/// </summary>
internal sealed unsafe class TapSpectrum
{
    private readonly OfdmCarrier carrier;
    private readonly double[] delaysNs;

    // exp(−j2πf·τ) for each tap along the lower half of the band, and a vector beyond; and its mean over the whole band.
    private readonly ComplexMatrix byTap = new(), mean = new();

    public TapSpectrum(OfdmCarrier carrier, double[] delaysNs)
    {
        (this.carrier, this.delaysNs) = (carrier, delaysNs);
        byTap.Resize(Taps, Simd.Pad(carrier.Subcarriers / 2));
        mean.Resize(1, Taps);
        for (int tap = 0; tap < Taps; tap++)
        {
            ComplexRow row = byTap[tap];
            for (int f = 0; f < byTap.Length; f++) row[f] = Factor(f, tap);
            for (int f = 0; f < carrier.Subcarriers / 2; f++) Mean.Re[tap] += 2 * row.Re[f] / carrier.Subcarriers;
        }
    }

    public int Taps => delaysNs.Length;

    /// <summary>Each tap's factor, averaged over the band.</summary>
    public ComplexRow Mean => mean[0];

    public Complex Factor(double subcarrier, int tap)
    {
        (double sin, double cos) = double.SinCosPi(-2 * carrier.OffsetGhz(subcarrier) * delaysNs[tap]);
        return new Complex(cos, sin);
    }

    /// <summary>Writes the factors of one subcarrier along the taps.</summary>
    public void Factors(int subcarrier, ComplexRow target)
    {
        int mirror = carrier.Subcarriers - 1 - subcarrier;
        for (int tap = 0; tap < Taps; tap++)
            target[tap] = subcarrier < mirror ? byTap[tap][subcarrier] : Complex.Conjugate(byTap[tap][mirror]);
    }

    /// <summary>Turns each row of <paramref name="taps"/>, which runs along the taps, into a row along all subcarriers.</summary>
    public void ToBand(ComplexRows taps, ComplexRows target) =>
        Tiles.Multiply(taps, byTap.Rows, carrier.Subcarriers / 2, new BandSink(target, carrier.Subcarriers));

    /// <summary>Writes one user's rows of a channel whose subcarriers mirror about the middle of the band.</summary>
    /// <param name="factors">The factors of the lower half of those subcarriers, each row along the taps.</param>
    /// <param name="taps">The user's taps, each row along the ports.</param>
    /// <param name="target">The channel.</param>
    /// <param name="user">The user.</param>
    public static void ToMirrored(ComplexRows factors, ComplexRows taps, DenseChannel target, int user)
    {
        ComplexRow first = target.Link(0, user), last = target.Link(target.Subcarriers - 1, user);
        var sink = new MirrorSink(first.Re, last.Re, 2 * target.Users * (nint)first.AsRows().Stride, first.AsRows().Stride);
        Tiles.Multiply(factors, taps, target.Ports, sink);
    }

    private readonly struct BandSink(ComplexRows target, int subcarriers) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            nint plane = target.Stride, mirror = subcarriers - TVec.Count - column;
            double* re = target.Start + 2 * row * plane, im = re + plane;
            (reRe - imIm).Store(re + column);
            (imRe + reIm).Store(im + column);
            TVec.Reverse(reRe + imIm).Store(re + mirror);
            TVec.Reverse(imRe - reIm).Store(im + mirror);
        }
    }

    private readonly struct MirrorSink(double* first, double* last, nint step, nint plane) : ITileSink
    {
        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* lower = first + row * step + column, upper = last - row * step + column;
            (reRe - imIm).Store(lower);
            (reIm + imRe).Store(lower + plane);
            (reRe + imIm).Store(upper);
            (reIm - imRe).Store(upper + plane);
        }
    }
}
