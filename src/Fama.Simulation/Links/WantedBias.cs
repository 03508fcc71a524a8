using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Combining;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>
/// The error (w·h / w·ĥ − 1)·s that a wrong ĥ leaves in each wanted symbol s. The detector divides by w·ĥ, so the
/// symbols arrive scaled and turned.
/// </summary>
/// <param name="grid">How the symbols lie over the band.</param>
/// <param name="paddedSymbols">The symbols, rounded up to whole vectors.</param>
internal sealed class WantedBias(ResourceGrid grid, int paddedSymbols)
{
    private readonly AlignedBuffer<float> biasRe = new(paddedSymbols), biasIm = new(paddedSymbols);
    private readonly AlignedBuffer<float> sentRe = new(paddedSymbols), sentIm = new(paddedSymbols);

    /// <summary>Room for the real (0) or imaginary (1) parts of the symbols that are sent.</summary>
    public Row<float> Sent(int axis) => (axis == 0 ? sentRe : sentIm).Row;

    /// <summary>Adds the error in each of the <see cref="Sent"/> symbols to what else disturbs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(InterferencePlusNoise disturbance, Reception reception)
    {
        Span<float> re = biasRe.Span, im = biasIm.Span;
        int columns = Math.Min(grid.Width, grid.Symbols);
        for (int column = 0; column < columns; column++)
        {
            Complex bias = reception.WantedGain[grid.SubcarrierOf(column, reception.Subcarriers)] - 1;
            (re[column], im[column]) = (InterferencePlusNoise.Clip(bias.Real), InterferencePlusNoise.Clip(bias.Imaginary));
        }

        grid.RepeatFirstRow(re);
        grid.RepeatFirstRow(im);
        Simd<float>.Run(new Adding(this, disturbance.Axis(0), disturbance.Axis(1)));
    }

    private readonly struct Adding(WantedBias all, Row<float> sumRe, Row<float> sumIm) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            Row<float> biasRe = all.biasRe.Row, biasIm = all.biasIm.Row, sentRe = all.sentRe.Row, sentIm = all.sentIm.Row;
            for (nint i = 0; i < sumRe.Length; i += TVec.Count)
            {
                TVec bRe = biasRe.Load<TVec>(i), bIm = biasIm.Load<TVec>(i), sRe = sentRe.Load<TVec>(i), sIm = sentIm.Load<TVec>(i);
                sumRe.Store(i, sumRe.Load<TVec>(i) + (bRe * sRe - bIm * sIm));
                sumIm.Store(i, sumIm.Load<TVec>(i) + (bRe * sIm + bIm * sRe));
            }
        }
    }
}
