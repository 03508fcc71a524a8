using System.Runtime.CompilerServices;
using Fama.Combining;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>What is added to the wanted symbols after the combiner: noise, and every other user's own random symbols.</summary>
internal sealed class InterferencePlusNoise
{
    /// <summary>Far beyond any amplitude that lets a symbol through, and small enough that floats never overflow.</summary>
    public const double LargestAmplitude = 1e12;

    private readonly ResourceGrid grid;
    private readonly int bitsPerSymbol;
    private readonly int padded;
    private readonly Row<float> re, im;
    private readonly Row<ulong> words;
    private FlatInterference? flat;
    private SelectiveInterference? selective;

    public InterferencePlusNoise(ResourceGrid grid, int bitsPerSymbol)
    {
        this.grid = grid;
        this.bitsPerSymbol = bitsPerSymbol;
        padded = Simd.PadAnyType(grid.Symbols);
        re = new AlignedBuffer<float>(Simd.PadAnyType(grid.Rows * grid.Width)).Row;
        im = new AlignedBuffer<float>(re.Length).Row;
        words = new AlignedBuffer<ulong>(padded).Row;
    }

    /// <summary>The real (0) or imaginary (1) parts, padded to whole vectors.</summary>
    public Span<float> this[int axis] => Axis(axis).Span;

    /// <summary>The same as a row.</summary>
    public Row<float> Axis(int axis) => (axis == 0 ? re : im).Slice(0, padded);

    [MethodImpl(Simd.Inline)]
    public static float Clip(double amplitude) => (float)double.ClampNative(amplitude, -LargestAmplitude, LargestAmplitude);

    public void Draw(Reception output, TrialKey key)
    {
        if (output.PerSymbol is { } switching)
        {
            switching.Draw(re, im);
            return;
        }

        re.Span[grid.Symbols..].Clear();
        im.Span[grid.Symbols..].Clear();
        grid.Spread(output.NoiseVariance, LargestAmplitude * LargestAmplitude, this[0]);
        new RandomStream(key, 0, Purpose.Noise).Fill(words.Span);
        Simd<float>.Run(new VariancesToNoise(re, im, words));
        if (output.Interferers == 0) return;

        if (output.Subcarriers == 1)
        {
            flat ??= new FlatInterference(padded, bitsPerSymbol);
            flat.Add(output.ResidualInterference, key, re, im);
        }
        else
        {
            selective ??= new SelectiveInterference(grid, bitsPerSymbol);
            selective.Add(output.ResidualInterference, key, re, im);
        }
    }

    /// <summary>Box and Muller's method, from one random word for each symbol and its variance in <paramref name="re"/>.</summary>
    /// <remarks>The radius takes 39 random bits, so the tail is right down to a probability of 1e-12.</remarks>
    private readonly unsafe struct VariancesToNoise(Row<float> re, Row<float> im, Row<ulong> words) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint count = words.Length;
            float* real = re, imaginary = im, firsts = words.As<float>(), seconds = firsts + count;

            // Two short loops keep more vectors in flight than one long chain does.
            for (nint i = 0; i < count; i += TVec.Count)
            {
                TVec highBits = TVec.FromInteger(TVec.Load(firsts + i) & TVec.Pattern(int.MaxValue));
                TVec lowBits = TVec.FromInteger(TVec.Load(seconds + i) & TVec.Pattern(255));
                TVec fine = TVec.MulAdd(lowBits, TVec.All(1f / (1L << 39)), TVec.All(1f / (1L << 40)));
                TVec uniform = TVec.MulAdd(highBits, TVec.All(1f / (1L << 31)), fine);
                (TVec.Abs(FloatMath.Log(uniform)) * TVec.Load(real + i)).Store(real + i);
            }

            // The series hold for half a turn; the spare bit mirrors it.
            for (nint i = 0; i < count; i += TVec.Count)
            {
                TVec radius = TVec.Sqrt(TVec.Load(real + i));
                TVec angle = TVec.FromInteger(TVec.Load(seconds + i) & TVec.Pattern(~255)) * TVec.All(MathF.PI / (1L << 32));
                TVec square = angle * angle;
                TVec sinc = FloatMath.SincOfRoot(square), cos = FloatMath.CosOfRoot(square);
                TVec.Flip(radius * cos, TVec.Load(firsts + i)).Store(real + i);
                (radius * angle * sinc).Store(imaginary + i);
            }
        }
    }
}
