using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fama.Combining;
using Fama.Nr.Vectors;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>What is added to the wanted symbols after the combiner: noise, and every other user's own random symbols.</summary>
internal sealed unsafe class Disturbance
{
    /// <summary>Far beyond any amplitude that lets a symbol through, and small enough that floats never overflow.</summary>
    public const double LargestAmplitude = 1e12;

    private readonly ResourceGrid grid;
    private readonly int bitsPerSymbol;
    private readonly int padded;
    private readonly int vectorBits = VectorWidth.Bits;
    private readonly AlignedBuffer<float> re;
    private readonly AlignedBuffer<float> im;
    private readonly AlignedBuffer<ulong> words;
    private FlatInterference? flat;
    private SelectiveInterference? selective;

    public Disturbance(ResourceGrid grid, int bitsPerSymbol)
    {
        this.grid = grid;
        this.bitsPerSymbol = bitsPerSymbol;
        padded = VectorWidth.Pad(grid.Symbols);
        re = new AlignedBuffer<float>(VectorWidth.Pad(grid.Rows * grid.Width));
        im = new AlignedBuffer<float>(re.Span.Length);
        words = new AlignedBuffer<ulong>(padded);
    }

    /// <summary>The real (0) or imaginary (1) parts, padded to whole vectors.</summary>
    public Span<float> this[int axis] => (axis == 0 ? re : im).Span[..padded];

    public void Draw(CombinerOutput output, long seed, long trial)
    {
        re.Span[grid.Symbols..].Clear();
        im.Span[grid.Symbols..].Clear();
        grid.Spread(output.NoiseVariance, LargestAmplitude * LargestAmplitude, this[0]);
        new RandomStream(seed, trial, 0, Purpose.Noise).Fill(words.Span);
        if (vectorBits == 512)
            VariancesToNoise<Lanes512<float>, Vector512<float>>();
        else if (vectorBits == 256)
            VariancesToNoise<Lanes256<float>, Vector256<float>>();
        else
            VariancesToNoise<Lanes128<float>, Vector128<float>>();

        if (output.Interferers > 0 && output.Subcarriers == 1)
            (flat ??= new FlatInterference(padded, bitsPerSymbol)).Add(output.Leaks, seed, trial, re.Pointer, im.Pointer);
        else if (output.Interferers > 0)
            (selective ??= new SelectiveInterference(grid, bitsPerSymbol)).Add(output.Leaks, output.Subcarriers, seed, trial, re.Pointer, im.Pointer);
        GC.KeepAlive(output);
        GC.KeepAlive(this);
    }

    // Box and Muller's method. The radius takes 39 random bits, so the tail is right down to a probability of 1e-12.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VariancesToNoise<TL, TV>()
        where TL : ILanes<TV, float>
        where TV : unmanaged
    {
        float* real = re.Pointer, imaginary = im.Pointer, firsts = (float*)words.Pointer, seconds = firsts + padded;

        // Two short loops keep more vectors in flight than one long chain does.
        for (nint i = 0; i < padded; i += TL.Count)
        {
            var coarse = TL.FromInteger(TL.And(TL.Load(firsts + i), TL.Bits(int.MaxValue)));
            var fine = TL.MultiplyAdd(TL.FromInteger(TL.And(TL.Load(seconds + i), TL.Bits(255))), TL.Create(1f / (1L << 39)), TL.Create(1f / (1L << 40)));
            var uniform = TL.MultiplyAdd(coarse, TL.Create(1f / (1L << 31)), fine);
            TL.Store(real + i, TL.Multiply(TL.Abs(LaneMath<TL, TV>.Log(uniform)), TL.Load(real + i)));
        }

        // Half a turn by Taylor's series, good to 5e-7; the spare bit mirrors it.
        for (nint i = 0; i < padded; i += TL.Count)
        {
            var radius = TL.SquareRoot(TL.Load(real + i));
            var angle = TL.Multiply(TL.FromInteger(TL.And(TL.Load(seconds + i), TL.Bits(~255))), TL.Create(MathF.PI / (1L << 32)));
            var square = TL.Multiply(angle, angle);
            var sinc = LaneMath<TL, TV>.Polynomial(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362_880, -1f / 39_916_800);
            var cos = LaneMath<TL, TV>.Polynomial(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40_320, -1f / 3_628_800);
            TL.Store(real + i, TL.Flip(TL.Multiply(radius, cos), TL.Load(firsts + i)));
            TL.Store(imaginary + i, TL.Multiply(TL.Multiply(radius, angle), sinc));
        }
    }
}
