using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Combining;

/// <summary>
/// What given weights achieve on the true channel, with one subcarrier a lane: SINR = |w·h|² / (Σ|w·g|² + σ²‖w‖²).
/// The detector divides by w·ĥ, since that is all it knows, so every term is taken over that.
/// </summary>
internal readonly unsafe struct ReceptionKernel(ChainGains known, ChainGains actual, ChainNoise noise, double sigma, Reception reception) : IKernel
{
    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        fixed (double* noiseVariance = reception.NoiseVariance, assumedSinr = reception.AssumedSinr, sinr = reception.Sinr)
        {
            for (int f = 0; f < actual.Subcarriers; f += TVec.Count)
            {
                // For IRC's weights, w·ĥ is the SINR that the receiver believes it has.
                TVec believed = TVec.Load(assumedSinr + f);
                TVec hasSignal = TVec.Greater(believed, TVec.All(1e-200));
                TVec scale = TVec.Select(hasSignal, TVec.All(1) / believed, default);

                TVec signal = WantedGain(f, scale);
                TVec interference = Leaks(f, scale);
                TVec variance = NoiseVariance(f, scale);
                TVec achieved = TVec.Select(hasSignal, signal / (interference + variance), default);

                // On the channel that set the weights the two are equal, and w·h keeps its digits at any SNR.
                (ReferenceEquals(known, actual) ? believed : achieved).Store(sinr + f);
                TVec.Select(hasSignal, variance, TVec.All(Reception.NoSignal)).Store(noiseVariance + f);
            }
        }
    }

    // w·h / w·ĥ as 1 + w·(h − ĥ) / w·ĥ, which is exactly 1 where h is known. Returns its power.
    [MethodImpl(Simd.Inline)]
    private TVec WantedGain<TVec>(int f, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        ComplexVec<TVec> error = default;
        foreach (int chain in noise.Kept)
        {
            ComplexVec<TVec> h = actual[chain, 0].Load<TVec>(f), believed = known[chain, 0].Load<TVec>(f);
            error += reception.Weights[chain].Load<TVec>(f) * (h - believed);
        }

        ComplexVec<TVec> gain = ComplexVec.All<TVec>(1).PlusProduct(error, scale);
        reception.WantedGain.Store(f, gain);
        return gain.Power;
    }

    // w·g / w·ĥ for each interferer. Returns the sum of their powers.
    [MethodImpl(Simd.Hot)]
    private TVec Leaks<TVec>(int f, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        int n = noise.Kept.Count;
        TVec* w = stackalloc TVec[2 * n];
        double** chains = stackalloc double*[n];
        for (int i = 0; i < n; i++)
        {
            ComplexRow weight = reception.Weights[noise.Kept[i]];
            w[2 * i] = TVec.Load(weight.Re + f);
            w[2 * i + 1] = TVec.Load(weight.Im + f);
            chains[i] = actual[noise.Kept[i], 0].Re + f;
        }

        ComplexRows leaks = reception.Leaks;
        nint stride = actual.Chain(0).Stride;
        TVec power = default;
        for (int u = 0; u < leaks.Count; u++)
        {
            TVec re = default, im = default;
            for (int i = 0; i < n; i++)
            {
                double* gain = chains[i] + 2 * (u + 1) * stride;
                TVec gRe = TVec.Load(gain), gIm = TVec.Load(gain + stride);
                re += TVec.MulSub(w[2 * i + 1], gIm, w[2 * i] * gRe);
                im += TVec.MulAdd(w[2 * i + 1], gRe, w[2 * i] * gIm);
            }

            (re, im) = (re * scale, im * scale);
            re.Store(leaks[u].Re + f);
            im.Store(leaks[u].Im + f);
            power += VecMath.Power(re, im);
        }

        return power;
    }

    // σ²‖w·C‖² / |w·ĥ|², for the factor C by which chains that share ports share noise.
    [MethodImpl(Simd.Hot)]
    private TVec NoiseVariance<TVec>(int f, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        TVec variance = default;
        for (int j = 0; j < noise.Kept.Count; j++)
        {
            TVec re = default, im = default;
            for (int i = j; i < noise.Kept.Count; i++)
            {
                ComplexRow w = reception.Weights[noise.Kept[i]];
                TVec share = TVec.All(sigma * noise.Row(i)[j]);
                re = TVec.MulAdd(TVec.Load(w.Re + f), share, re);
                im = TVec.MulAdd(TVec.Load(w.Im + f), share, im);
            }

            variance += VecMath.Power(re * scale, im * scale);
        }

        return variance;
    }
}
