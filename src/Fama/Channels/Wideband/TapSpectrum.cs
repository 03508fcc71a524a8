using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Channels;

/// <summary>
/// Turns taps into subcarriers, H(f) = Σ tap·exp(−j2πf·τ), with f counted from the middle of the band. The factors at
/// f and −f are conjugates, so each pair of subcarriers costs one complex product. Threads may share it.
/// </summary>
internal sealed class TapSpectrum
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

    public int Subcarriers => carrier.Subcarriers;

    public int Taps => delaysNs.Length;

    /// <summary>Each tap's factor, averaged over the band.</summary>
    public ComplexRow Mean => mean[0];

    public Complex Factor(double subcarrier, int tap)
    {
        (double sin, double cos) = double.SinCosPi(-2 * carrier.OffsetGhz(subcarrier) * delaysNs[tap]);
        return new Complex(cos, sin);
    }

    /// <summary>The gain on one subcarrier at one port, from rows of taps that run along the ports.</summary>
    public Complex Gain(ComplexRows taps, int port, int subcarrier)
    {
        int mirror = carrier.Subcarriers - 1 - subcarrier;
        Complex gain = 0;
        for (int tap = 0; tap < Taps; tap++)
            gain += (subcarrier < mirror ? byTap[tap][subcarrier] : Complex.Conjugate(byTap[tap][mirror])) * taps[tap][port];
        return gain;
    }

    /// <summary>Writes the factors of evenly spaced subcarriers, each a row along the taps.</summary>
    public void Factors(int first, int step, int count, ComplexMatrix target)
    {
        target.Resize(count, Taps);
        for (int row = 0; row < count; row++)
        {
            int subcarrier = first + row * step, mirror = carrier.Subcarriers - 1 - subcarrier;
            ComplexRow factors = target[row];
            for (int tap = 0; tap < Taps; tap++)
                factors[tap] = subcarrier < mirror ? byTap[tap][subcarrier] : Complex.Conjugate(byTap[tap][mirror]);
        }
    }

    /// <summary>Turns each row of <paramref name="taps"/>, which runs along the taps, into a row along all subcarriers.</summary>
    public void ToBand(ComplexRows taps, ComplexRows target) =>
        Tiles.Multiply(taps, byTap.Rows, carrier.Subcarriers / 2, new BandSink(target, carrier.Subcarriers));

    /// <summary>Writes one user's rows of a channel whose subcarriers mirror about the middle of the band.</summary>
    /// <param name="factors">The factors of the lower half of those subcarriers, each row along the taps.</param>
    /// <param name="taps">The user's taps, each row along the ports.</param>
    /// <param name="target">The channel.</param>
    /// <param name="user">The user.</param>
    public static void ToMirrored(ComplexRows factors, ComplexRows taps, DenseChannel target, int user) =>
        Tiles.Multiply(factors, taps, target.Ports, new MirrorSink(target, user));

    private readonly unsafe struct BandSink(ComplexRows target, int subcarriers) : ITileSink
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

    private readonly unsafe struct MirrorSink(DenseChannel target, int user) : ITileSink
    {
        private readonly Row<double> first = target.Link(0, user).Re, last = target.Link(target.Subcarriers - 1, user).Re;
        private readonly nint plane = target.Links(0).Stride, step = 2 * target.Users * (nint)target.Links(0).Stride;

        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* lower = first.Start + row * step + column, upper = last.Start - row * step + column;
            (reRe - imIm).Store(lower);
            (reIm + imRe).Store(lower + plane);
            (reRe + imIm).Store(upper);
            (reIm - imRe).Store(upper + plane);
        }
    }
}
