using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Combining;

namespace Fama.Simulation.Links;

/// <summary>
/// The error (w·h / w·ĥ − 1)·s that a wrong ĥ leaves in each wanted symbol s. The detector divides by w·ĥ, so the
/// symbols arrive scaled and turned.
/// </summary>
/// <param name="grid">How the symbols lie over the band.</param>
/// <param name="paddedSymbols">The symbols, rounded up to whole vectors.</param>
internal sealed class WantedBias(ResourceGrid grid, int paddedSymbols)
{
    private readonly float[] biasRe = new float[paddedSymbols], biasIm = new float[paddedSymbols];
    private readonly float[] sentRe = new float[paddedSymbols], sentIm = new float[paddedSymbols];

    /// <summary>Room for the real (0) or imaginary (1) parts of the symbols that are sent.</summary>
    public Span<float> Sent(int axis) => axis == 0 ? sentRe : sentIm;

    /// <summary>Adds the error in each of the <see cref="Sent"/> symbols to what else disturbs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<float> re, Span<float> im, Reception reception)
    {
        int columns = Math.Min(grid.Width, grid.Symbols);
        for (int column = 0; column < columns; column++)
        {
            Complex bias = reception.WantedGain[grid.SubcarrierOf(column, reception.Subcarriers)] - 1;
            (biasRe[column], biasIm[column]) = (InterferencePlusNoise.Clip(bias.Real), InterferencePlusNoise.Clip(bias.Imaginary));
        }

        grid.RepeatFirstRow(biasRe);
        grid.RepeatFirstRow(biasIm);
        Span<Vector<float>> sumRe = Vectors(re), sumIm = Vectors(im);
        Span<Vector<float>> bRe = Vectors(biasRe), bIm = Vectors(biasIm), sRe = Vectors(sentRe), sIm = Vectors(sentIm);
        for (int i = 0; i < sumRe.Length; i++)
        {
            sumRe[i] += bRe[i] * sRe[i] - bIm[i] * sIm[i];
            sumIm[i] += bRe[i] * sIm[i] + bIm[i] * sRe[i];
        }
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
