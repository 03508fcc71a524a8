using System.Runtime.CompilerServices;

namespace Fama.Combining;

/// <summary>
/// What given weights achieve on the true channel, with one subcarrier a lane: SINR = |w·h|² / (Σ|w·g|² + σ²‖w‖²).
/// The detector divides by w·ĥ, since that is all it knows, so every term is taken over that.
/// </summary>
/// <param name="known">ĥ, or null for weights that came from elsewhere, whose w·ĥ is taken to be 1.</param>
/// <param name="actual">h and G.</param>
/// <param name="noise">How the chains share noise.</param>
/// <param name="sigma">σ.</param>
/// <param name="reception">Holds the weights, and takes all else.</param>
[method: MethodImpl(Simd.Inline)]
internal readonly struct ReceptionKernel(ChainGains? known, ChainGains actual, ChainNoise noise, double sigma, Reception reception)
    : IKernel
{
    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        for (int f = 0; f < actual.Subcarriers; f += TVec.Count)
        {
            // The weights are scaled so that w·ĥ is the SINR that the receiver believes it has.
            TVec believed = known is null ? TVec.All(1) : reception.AssumedSinrRow.Load<TVec>(f);
            TVec hasSignal = TVec.Greater(believed, TVec.All(1e-200));
            TVec scale = TVec.Select(hasSignal, TVec.All(1) / believed, default);

            TVec signal = WantedGain(f, scale);
            TVec interference = StoreResiduals(f, scale);
            TVec variance = noise.PowerAfter(reception.Weights, f, sigma, scale);
            TVec achieved = TVec.WherePositive(interference + variance, signal / (interference + variance));

            // On the channel that set the weights the two are equal, and w·h keeps its digits at any SNR.
            reception.SinrRow.Store(f, ReferenceEquals(known, actual) ? believed : achieved);
            reception.NoiseVarianceRow.Store(f, TVec.Select(hasSignal, variance, TVec.All(Reception.NoSignal)));
        }
    }

    // w·h / w·ĥ as 1 + w·(h − ĥ) / w·ĥ, which is exactly 1 where h is known. Returns its power, which is exactly 0 where h is.
    [MethodImpl(Simd.Inline)]
    private TVec WantedGain<TVec>(int f, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        ComplexVec<TVec> error = default;
        TVec heard = default;
        foreach (int chain in noise.Kept)
        {
            ComplexVec<TVec> h = actual[chain, 0].Load<TVec>(f), believed = known?[chain, 0].Load<TVec>(f) ?? default;
            error += reception.Weights[chain].Load<TVec>(f) * (h - believed);
            heard += h.Power;
        }

        ComplexVec<TVec> gain = ComplexVec.All<TVec>(known is null ? 0 : 1).PlusProduct(error, scale);
        reception.WantedGain.Store(f, gain);
        return TVec.WherePositive(heard, gain.Power);
    }

    // w·g / w·ĥ for each interferer. Returns the sum of their powers.
    [MethodImpl(Simd.Hot)]
    private TVec StoreResiduals<TVec>(int f, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        ComplexRows leaks = reception.ResidualInterference;
        ReadOnlySpan<int> chains = noise.Kept;
        TVec power = default;
        for (int i = 0; i < chains.Length; i += 2)
        {
            // Two chains a pass. A last one on its own is paired with a weight of 0.
            int chain = chains[i], next = chains[Math.Min(i + 1, chains.Length - 1)];
            ComplexVec<TVec> w = reception.Weights[chain].Load<TVec>(f) * scale;
            ComplexVec<TVec> nextW = next == chain ? default : reception.Weights[next].Load<TVec>(f) * scale;
            ComplexRows gains = actual.Chain(chain), nextGains = actual.Chain(next);
            power = default;
            for (int u = 0; u < leaks.Count; u++)
            {
                ComplexRow sum = leaks[u];
                ComplexVec<TVec> leak = (i == 0 ? default : sum.Load<TVec>(f))
                    .PlusProduct(w, gains[u + 1].Load<TVec>(f))
                    .PlusProduct(nextW, nextGains[u + 1].Load<TVec>(f));
                sum.Store(f, leak);
                power += leak.Power;
            }
        }

        return power;
    }
}
