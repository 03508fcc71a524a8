using System.Runtime.CompilerServices;

namespace Fama.Propagation;

/// <summary>Rayleigh paths, and a specular wave with K times their power. Every θ and φ is uniform on [−π/2, π/2].</summary>
internal sealed class ScatteredPaths(double riceFactor, int paths) : IWaveSource
{
    public int Paths => paths;

    /// <summary>The waves of a link that have any power.</summary>
    public int Rays => riceFactor > 0 ? paths + 1 : paths;

    public PlaneWaves[] CreateWaves() => [new(paths + 1) { Count = Rays }];

    public void Draw(ref RandomStream random, Doppler motion, double power, PlaneWaves[] taps)
    {
        // The specular ray comes last and is always drawn, so a sweep over K sees the same paths.
        (PlaneWaves waves, int rays) = (taps[0], paths + 1);
        random.FillUniform(waves.Amplitude, rays);
        random.FillUniform(waves.Phase, rays);
        random.FillUniform(waves.X, rays);
        random.FillUniform(waves.Z, rays);
        waves.Amplitude.Span[rays..].Fill(1);
        double scattered = power / (riceFactor + 1);
        Simd.Run(new RaysFromUniforms(waves, rays, scattered / paths));
        waves.Amplitude[paths] = Math.Sqrt(scattered * riceFactor);
        motion.Turn(waves.Phase, rays);
    }

    // The uniform numbers in X give θ, and those in Z give φ.
    private readonly unsafe struct RaysFromUniforms(PlaneWaves waves, int rays, double pathPower) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* amplitude = waves.Amplitude, x = waves.X, y = waves.Y, z = waves.Z;
            TVec half = TVec.All(0.5), quarter = TVec.All(-0.25);
            for (int ray = 0; ray < rays; ray += TVec.Count)
            {
                TVec.Sqrt(VecMath.Log(TVec.Load(amplitude + ray)) * TVec.All(-pathPower)).Store(amplitude + ray);
                VecMath.CosSin(TVec.MulAdd(TVec.Load(x + ray), half, quarter), out TVec cosTheta, out TVec sinTheta);
                VecMath.CosSin(TVec.MulAdd(TVec.Load(z + ray), half, quarter), out TVec cosPhi, out TVec sinPhi);
                (sinTheta * cosPhi).Store(x + ray);
                (sinTheta * sinPhi).Store(y + ray);
                cosTheta.Store(z + ray);
            }
        }
    }
}
