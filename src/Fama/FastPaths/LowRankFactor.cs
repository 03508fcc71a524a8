using System.Runtime.CompilerServices;
using Fama.Antennas;

namespace Fama.FastPaths;

/// <summary>
/// The factor F of a <see cref="CorrelatedRayleigh"/> field by rows, and by columns in single precision. Threads share it.
/// </summary>
internal sealed class LowRankFactor
{
    /// <summary>Above this rank these further copies of F would not stay in the cache.</summary>
    public const int MaxRank = 64;

    private readonly double[] rows;
    private readonly AlignedBuffer<float> rounded;

    public LowRankFactor(CorrelatedRayleigh field)
    {
        (Rank, Ports, Stride) = (field.Rank, field.Ports, RoundedGains.StrideFor(field.Ports));
        (rows, rounded) = (new double[Ports * Rank], new(Rank * Stride));
        for (int j = 0; j < Rank; j++)
        {
            for (int k = 0; k < Ports; k++) rounded.Row[j * Stride + k] = (float)(rows[k * Rank + j] = field[k, j]);
        }
    }

    public int Rank { get; }

    public int Ports { get; }

    /// <summary>The floats from one of the <see cref="RoundedColumns"/> to the next. Those beyond the ports are zeros.</summary>
    public int Stride { get; }

    public Row<float> RoundedColumns => rounded.Row;

    /// <summary>The most by which a gain F·z in single precision is out, as a share of ‖z‖.</summary>
    public double Error => (Rank + 3) * RoundedGains.Rounding;

    /// <summary>For kernels: one term of F·z.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Add<TVec>(TVec weight, TVec re, TVec im, ref TVec sumRe, ref TVec sumIm)
        where TVec : unmanaged, IVec<TVec>
    {
        TVec.Accumulate(ref sumRe, weight, re);
        TVec.Accumulate(ref sumIm, weight, im);
    }

    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<double> Row(int port) => rows.AsSpan(port * Rank, Rank);
}
