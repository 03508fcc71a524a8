using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>CN(0, 1) samples in single precision, by Box and Muller's method, from one uniform number u each.</summary>
/// <remarks>The radius is √(−ln u), which takes the leading bits of u. The 20 bits after its first 32 give the angle.</remarks>
/// <param name="capacity">The most samples of one draw.</param>
internal sealed class FloatNoise(int capacity)
{
    private readonly Row<double> uniforms = new AlignedBuffer<double>(capacity).Row;

    public Row<float> Re { get; } = new AlignedBuffer<float>(capacity).Row;

    public Row<float> Im { get; } = new AlignedBuffer<float>(capacity).Row;

    /// <summary>Draws the first entries. Their number is a multiple of 16.</summary>
    public void Draw(ref RandomStream random, int count)
    {
        random.FillUniform(uniforms, count);
        Simd.Run(new Splitting(uniforms.Slice(0, count), Re, Im));
        Simd<float>.Run(new BoxMuller(Re.Slice(0, count), Im));
    }

    private readonly unsafe struct Splitting(Row<double> uniforms, Row<float> leading, Row<float> turns) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* source = uniforms;
            float* first = leading, second = turns;
            for (nint i = 0, end = uniforms.Length; i < end; i += TVec.Count)
            {
                TVec uniform = TVec.Load(source + i), shifted = uniform * TVec.All(1L << 32);
                uniform.StoreAsFloats(first + i);
                (shifted - TVec.Round(shifted)).StoreAsFloats(second + i);
            }
        }
    }

    /// <summary>Takes u in the real parts and the angle, from −½ to ½ of a turn, in the imaginary parts.</summary>
    private readonly unsafe struct BoxMuller(Row<float> real, Row<float> imaginary) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            float* re = real, im = imaginary;
            nint end = real.Length;
            for (nint i = 0; i < end; i += TVec.Count) TVec.Abs(FloatMath.Log(TVec.Load(re + i))).Store(re + i);

            // The series hold for half the angle, which is then doubled.
            for (nint i = 0; i < end; i += TVec.Count)
            {
                TVec radius = TVec.Sqrt(TVec.Load(re + i)), half = TVec.Load(im + i) * TVec.All(MathF.PI), square = half * half;
                TVec sin = half * FloatMath.SincOfRoot(square), twice = radius * (sin + sin);
                TVec.MulSub(twice, sin, radius).Store(re + i);
                (twice * FloatMath.CosOfRoot(square)).Store(im + i);
            }
        }
    }
}
