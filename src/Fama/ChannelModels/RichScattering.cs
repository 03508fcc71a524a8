using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// Rayleigh fading with correlation J0(2πd) between ports d wavelengths apart:
/// scatterers all around, in the antenna's plane.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class RichScattering(FluidAntenna antenna) : ChannelModel(antenna, new Multipath { Field = GaussianField.Jakes })
{
    internal static Component<ChannelModel> Declaration { get; } =
        new("rich-scattering", "rich scattering", "Rayleigh fading with the correlation J0(2πd) at d wavelengths, after Jakes.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.KnownCorrelation],
            Create = arguments => new RichScattering(arguments.Antenna()),
        };
}
