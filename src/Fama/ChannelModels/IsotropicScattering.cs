using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>Rayleigh fading with correlation sin(2πd)/(2πd) between ports d wavelengths apart: scatterers all over the sphere.</summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class IsotropicScattering(FluidAntenna antenna) : ChannelModel(antenna, new Multipath { Field = GaussianField.Isotropic })
{
    internal static Component<ChannelModel> Declaration { get; } =
        new("isotropic", "isotropic", "Rayleigh fading with the correlation sin(2πd)/(2πd) at d wavelengths.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.KnownCorrelation],
            Create = arguments => new IsotropicScattering(arguments.Antenna()),
        };
}
