using Fama.Channels;
using Fama.Components;
using Fama.Threading;

namespace Fama;

/// <summary>Rayleigh fading with correlation sin(2πd)/(2πd) between ports d wavelengths apart: scatterers all over the sphere.</summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class IsotropicScattering(FluidAntenna antenna) : ChannelModel(antenna)
{
    private readonly Once<CorrelatedRayleigh> gaussian = new(() => new CorrelatedRayleigh(antenna, Correlation));

    internal static Component<ChannelModel> Declaration { get; } =
        new("isotropic", "isotropic", "Rayleigh fading with the correlation sin(2πd)/(2πd) at d wavelengths.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.KnownCorrelation],
            Create = arguments => new IsotropicScattering(arguments.Antenna()),
        };

    /// <summary>The correlation of two ports that are so many wavelengths apart.</summary>
    internal static double Correlation(double d) => d == 0 ? 1 : double.SinPi(2 * d) / (2 * Math.PI * d);

    internal override LowRankFactor? LowRank => gaussian.Value.LowRank;

    internal override PortCorrelation CorrelationOfPorts() => PortCorrelation.ByDistance(Antenna, Correlation);

    internal override ChannelSampler CreateSampler() => gaussian.Value.CreateSampler();
}
