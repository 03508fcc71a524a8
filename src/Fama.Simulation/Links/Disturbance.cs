using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        re.Span.Clear();
        im.Span.Clear();
        grid.Spread(output.NoiseVariance, LargestAmplitude * LargestAmplitude, this[0]);
        new RandomStream(seed, trial, 0, Purpose.Noise).Fill(words.Span);
        VariancesToNoise();

        if (output.Interferers > 0 && output.Subcarriers == 1)
            (flat ??= new FlatInterference(padded, bitsPerSymbol)).Add(output.Leaks, seed, trial, re.Pointer, im.Pointer);
        else if (output.Interferers > 0)
            (selective ??= new SelectiveInterference(grid, bitsPerSymbol)).Add(output.Leaks, output.Subcarriers, seed, trial, re.Pointer, im.Pointer);
        GC.KeepAlive(output);
        GC.KeepAlive(this);
    }

    // Box and Muller's method. The radius takes 39 random bits, so the tail is right down to a probability of 1e-12.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VariancesToNoise()
    {
        var random = MemoryMarshal.Cast<ulong, Vector<int>>(words.Span);
        var real = MemoryMarshal.Cast<float, Vector<float>>(this[0]);
        var imaginary = MemoryMarshal.Cast<float, Vector<float>>(this[1]);
        for (int i = 0; i < real.Length; i++)
        {
            Vector<int> first = random[i], second = random[real.Length + i];
            var fine = Vector.ConvertToSingle(second & Vector.Create(255)) + Vector.Create(0.5f);
            var uniform = (Vector.ConvertToSingle(first >>> 1) + fine * (1f / 256)) * (1f / (1L << 31));
            var radius = Vector.SquareRoot(Vector.Abs(Vector.Log(uniform)) * real[i]);

            // Half a turn by Taylor's series, good to 5e-7; the spare bit mirrors it.
            var angle = (Vector.ConvertToSingle(second >> 8) + Vector.Create(0.5f)) * (MathF.PI / (1 << 24));
            var square = angle * angle;
            var sin = Series(square, -1f / 6, 1f / 120, -1f / 5040, 1f / 362_880, -1f / 39_916_800) * angle;
            var cos = Series(square, -1f / 2, 1f / 24, -1f / 720, 1f / 40_320, -1f / 3_628_800);
            real[i] = (radius * cos) ^ Vector.AsVectorSingle(first << 31);
            imaginary[i] = radius * sin;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Series(Vector<float> x, float c1, float c2, float c3, float c4, float c5)
    {
        var sum = Vector.MultiplyAddEstimate(x, Vector.Create(c5), Vector.Create(c4));
        sum = Vector.MultiplyAddEstimate(x, sum, Vector.Create(c3));
        sum = Vector.MultiplyAddEstimate(x, sum, Vector.Create(c2));
        sum = Vector.MultiplyAddEstimate(x, sum, Vector.Create(c1));
        return Vector.MultiplyAddEstimate(x, sum, Vector<float>.One);
    }
}
