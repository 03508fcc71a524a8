using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Combining;

/// <summary>Interference rejection combining (IRC): the weights that give the chains' sum the highest SINR.</summary>
/// <remarks>
/// The paper's equations (9) to (11) are
/// <code>
/// w = h†·Φ⁻¹        Φ = G·G† + σ²·I        γ = w·h
/// </code>
/// Chains that sum the same ports share their noise, so σ²·I becomes σ²·C·Cᵀ, with C from <see cref="ChainNoise"/>.
/// Then Φ = B·B† for B = [G, σ·C], which <see cref="GramSchmidt{TVec}"/> factors, with one subcarrier in each lane.
/// The plain version is <c>PaperSinr.Direct</c> in tests/Fama.Tests/Reference.
/// </remarks>
[method: MethodImpl(Simd.Inline)]
internal readonly struct IrcKernel(ChainGains known, ChainNoise noise, double sigma, AlignedBuffer<double> scratch, Reception output)
    : IKernel
{
    [MethodImpl(Simd.Hot)]
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        ReadOnlySpan<int> chains = noise.Kept;
        int interferers = known.Users - 1;
        var factor = new GramSchmidt<TVec>(scratch, chains.Length, interferers);
        for (int f = 0; f < known.Subcarriers; f += TVec.Count)
        {
            TVec sinr = default;
            for (int i = 0; i < chains.Length; i++)
            {
                LongStep.AllowStop((long)i * (interferers + i) * TVec.Count);
                ComplexRows gains = known.Chain(chains[i]);
                Span<ComplexVec<TVec>> row = factor.Row(i);
                gains.Slice(1, interferers).LoadColumn(f, row);
                ReadOnlySpan<double> shares = noise.Row(i);
                for (int j = 0; j < shares.Length; j++) row[interferers + j] = new(TVec.All(sigma * shares[j]), default);
                sinr += factor.Add(i, gains[0].Load<TVec>(f));
            }

            ReadOnlySpan<ComplexVec<TVec>> w = factor.Solve();
            for (int i = 0; i < chains.Length; i++) output.Weights[chains[i]].Store(f, w[i]);
            output.AssumedSinrRow.Store(f, sinr);
        }
    }
}
