using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Threading;

namespace Fama.Combining;

/// <summary>
/// How the chains share noise: the Cholesky factor of the counts of ports that two chains have in common. A chain that
/// is a linear combination of earlier ones adds nothing to IRC, and is left out unless all are to be kept.
/// </summary>
internal sealed class ChainNoise
{
    private readonly List<int> kept = [];
    private readonly AlignedBuffer<double> factor = new();
    private bool[] member = [];

    /// <summary>The chains that add something, in order.</summary>
    public ReadOnlySpan<int> Kept => CollectionsMarshal.AsSpan(kept);

    /// <summary>Row i of the lower triangular factor, i + 1 entries, for the i-th kept chain.</summary>
    public Span<double> Row(int i) => factor.Span.Slice(i * (i + 1) / 2, i + 1);

    public void Factor(FrontEnd frontEnd, int ports, bool keepAll = false)
    {
        kept.Clear();
        factor.Reserve((long)frontEnd.Chains * (frontEnd.Chains + 1) / 2);
        if (member.Length < ports) member = new bool[ports];
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            LongStep.AllowStop((long)kept.Count * (kept.Count + frontEnd[chain].Length));
            Span<double> row = Row(kept.Count);
            double own = frontEnd[chain].Length;
            if (frontEnd.IsPortSelection) row.Clear();
            else own -= Shared(frontEnd, chain, row);
            bool repeats = own < 1e-9;
            if (repeats && !keepAll) continue;
            row[kept.Count] = repeats ? 0 : Math.Sqrt(own);
            kept.Add(chain);
        }
    }

    /// <summary>
    /// The noise power after the weights scale·w, which is σ²‖scale·w·C‖² for this factor C.
    /// The lanes are subcarriers from f.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public TVec PowerAfter<TVec>(ComplexRows weights, int f, double sigma, TVec scale)
        where TVec : unmanaged, IVec<TVec, double>
    {
        ReadOnlySpan<int> chains = Kept;
        TVec power = default;
        for (int j = 0; j < chains.Length; j++)
        {
            LongStep.AllowStop((long)j * chains.Length);
            ComplexVec<TVec> sum = default;
            for (int i = j; i < chains.Length; i++) sum = sum.PlusProduct(weights[chains[i]].Load<TVec>(f), TVec.All(sigma * Row(i)[j]));
            power += (sum * scale).Power;
        }

        return power;
    }

    // Fills a row left of its diagonal, and returns the noise power that the earlier chains explain.
    private double Shared(FrontEnd frontEnd, int chain, Span<double> row)
    {
        foreach (int port in frontEnd[chain]) member[port] = true;
        double explained = 0;
        for (int j = 0; j < kept.Count; j++)
        {
            int common = 0;
            foreach (int port in frontEnd[kept[j]]) common += member[port] ? 1 : 0;
            Span<double> earlier = Row(j);
            double entry = common;
            for (int k = 0; k < j; k++) entry -= row[k] * earlier[k];
            row[j] = earlier[j] > 0 ? entry / earlier[j] : 0;
            explained += row[j] * row[j];
        }

        foreach (int port in frontEnd[chain]) member[port] = false;
        return explained;
    }
}
