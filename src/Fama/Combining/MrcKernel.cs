using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Combining;

/// <summary>
/// Maximum ratio combining with one subcarrier a lane: w = ĥ†, which takes no account of the interferers. Like IRC's, the weights are
/// scaled so that w·ĥ is the SINR that the receiver believes it has, ‖ĥ‖⁴ / (Σ|ĥ†ĝ|² + the noise after ĥ†).
/// </summary>
internal readonly struct MrcKernel(ChainGains known, ChainNoise noise, double sigma, Reception output) : IKernel
{
    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        for (int f = 0; f < known.Subcarriers; f += TVec.Count)
        {
            TVec power = default;
            foreach (int chain in noise.Kept)
            {
                ComplexVec<TVec> h = known[chain, 0].Load<TVec>(f);
                output.Weights[chain].Store<TVec>(f, h.Conjugate);
                power = h.AddPowerTo(power);
            }

            TVec disturbance = noise.PowerAfter(output.Weights, f, sigma, TVec.All(1));
            for (int user = 1; user < known.Users; user++)
            {
                LongStep.AllowStop((long)user * noise.Kept.Length);
                ComplexVec<TVec> leak = default;
                foreach (int chain in noise.Kept)
                    leak = leak.PlusProduct(output.Weights[chain].Load<TVec>(f), known[chain, user].Load<TVec>(f));
                disturbance = leak.AddPowerTo(disturbance);
            }

            TVec scale = TVec.WherePositive(disturbance, power / disturbance);
            foreach (int chain in noise.Kept) output.Weights[chain].Store(f, output.Weights[chain].Load<TVec>(f) * scale);
            output.AssumedSinrRow.Store(f, power * scale);
        }
    }
}
