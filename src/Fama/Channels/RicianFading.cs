using Fama.Channels;
using Fama.Components;
using Fama.Numerics;

namespace Fama;

/// <summary>
/// A specular plane wave of power K/(K + 1), as in <see cref="FiniteScattering"/>, and
/// <see cref="RichScattering"/> for the rest.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
/// <param name="riceFactor">K, linear.</param>
public sealed class RicianFading(FluidAntenna antenna, double riceFactor) : ChannelModel(antenna)
{
    private readonly RichScattering scattering = new(antenna);

    /// <summary>K, linear.</summary>
    public double RiceFactor { get; } = ModelParameters.CheckedRiceFactor(riceFactor);

    internal static Component<ChannelModel> Declaration { get; } = new("rician", "Rician", "A specular plane wave, and rich scattering.")
    {
        Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.RiceFactor],
        Create = arguments => new RicianFading(arguments.Antenna(), arguments.Number(ModelParameters.RiceFactor)),
    };

    internal override ChannelSampler CreateSampler() => new Sampler(Antenna, RiceFactor, scattering.CreateLinkSampler());

    private sealed class Sampler(FluidAntenna antenna, double riceFactor, FlatSampler scattering) : FlatSampler(antenna.Ports)
    {
        private readonly SpecularWave wave = new(antenna);

        public override void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRow link)
        {
            double scattered = power / (riceFactor + 1);
            scattering.DrawLink(ref random, motion, scattered, link);
            wave.AddTo(link, ref random, motion, scattered * riceFactor);
        }
    }
}
