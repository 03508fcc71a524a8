using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Components;
using Fama.Numerics;

namespace Fama;

/// <summary>
/// The paper's channel: a specular plane wave of power K/(K + 1) and Np Rayleigh paths that share the rest, each from
/// angles θ and φ that are uniform on [−π/2, π/2].
/// </summary>
public sealed class FiniteScattering : ChannelModel
{
    internal const int MaxPaths = 100_000;

    /// <summary>Defines the channel.</summary>
    /// <param name="antenna">The receiver's antenna.</param>
    /// <param name="riceFactor">K, linear.</param>
    /// <param name="paths">Np, the number of scattered paths.</param>
    public FiniteScattering(FluidAntenna antenna, double riceFactor, int paths)
        : base(antenna)
    {
        if (paths is < 1 or > MaxPaths)
            throw new InputException($"{paths} scattered paths is outside the limits: use 1 to {MaxPaths}.");
        (RiceFactor, Paths) = (ModelParameters.CheckedRiceFactor(riceFactor), paths);
    }

    /// <summary>K, linear.</summary>
    public double RiceFactor { get; }

    /// <summary>Np.</summary>
    public int Paths { get; }

    internal static NumberParameter PathsParameter { get; } = new("channel.paths", 1, 10_000, "Np, the number of scattered paths.")
    {
        Whole = true,
        Default = "50",
        Hint = "Use model = \"rich-scattering\" for endless paths.",
        Phrase = "{0} paths",
        PhraseOfOne = "1 path",
    };

    internal static Component<ChannelModel> Declaration { get; } =
        new("finite-scattering", "finite scattering", "The paper's channel: a specular plane wave and some Rayleigh paths.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.RiceFactor, PathsParameter],
            Create = arguments =>
                new FiniteScattering(arguments.Antenna(), arguments.Number(ModelParameters.RiceFactor), arguments.Whole(PathsParameter)),
        };

    /// <summary>The rays of a link that have any power.</summary>
    internal int Rays => RiceFactor > 0 ? Paths + 1 : Paths;

    internal override ChannelSampler CreateSampler() =>
        FewRaysChannel.Suits(this) ? new FewRaysChannel(this).CreateSampler() : new Sampler(this);

    /// <summary>Draws the rays of one link.</summary>
    internal void DrawRays(ref RandomStream random, Motion motion, double power, PlaneWaves waves)
    {
        // The specular ray comes last and is always drawn, so a sweep over K sees the same paths.
        int rays = Paths + 1;
        random.FillUniform(waves.Amplitude, rays);
        random.FillUniform(waves.Phase, rays);
        random.FillUniform(waves.AlongX, rays);
        random.FillUniform(waves.AlongY, rays);
        waves.Amplitude.Span[rays..].Fill(1);
        double scattered = power / (RiceFactor + 1);
        Simd.Run(new RaysFromUniforms(waves, rays, scattered / Paths));
        waves.Amplitude[Paths] = Math.Sqrt(scattered * RiceFactor);
        motion.Turn(waves.Phase, rays);
    }

    private sealed class Sampler(FiniteScattering model) : FlatSampler(model.Antenna.Ports)
    {
        private readonly PlaneWaves waves = new(model.Antenna, model.Paths + 1);

        public override void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRow link)
        {
            model.DrawRays(ref random, motion, power, waves);
            waves.Sum(model.Rays, link);
        }
    }

    private readonly unsafe struct RaysFromUniforms(PlaneWaves waves, int rays, double pathPower) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* amplitude = waves.Amplitude, x = waves.AlongX, y = waves.AlongY;
            TVec half = TVec.All(0.5), quarter = TVec.All(-0.25);
            for (int ray = 0; ray < rays; ray += TVec.Count)
            {
                TVec.Sqrt(VecMath.Log(TVec.Load(amplitude + ray)) * TVec.All(-pathPower)).Store(amplitude + ray);
                VecMath.CosSin(TVec.MulAdd(TVec.Load(x + ray), half, quarter), out TVec cosTheta, out TVec sinTheta);
                VecMath.CosSin(TVec.MulAdd(TVec.Load(y + ray), half, quarter), out TVec cosPhi, out _);
                (sinTheta * cosPhi).Store(x + ray);
                cosTheta.Store(y + ray);
            }
        }
    }
}
