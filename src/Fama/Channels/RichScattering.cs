using Fama.Channels;
using Fama.Components;
using Fama.Threading;
using MathNet.Numerics;

namespace Fama;

/// <summary>
/// Rayleigh fading with correlation J0(2πd) between ports d wavelengths apart:
/// scatterers all around, in the antenna's plane.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class RichScattering(FluidAntenna antenna) : ChannelModel(antenna)
{
    private readonly Once<CorrelatedRayleigh> gaussian = new(() => new CorrelatedRayleigh(antenna, Correlation));

    internal static Component<ChannelModel> Declaration { get; } =
        new("rich-scattering", "rich scattering", "Rayleigh fading with the correlation J0(2πd) at d wavelengths, after Jakes.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.KnownCorrelation],
            Create = arguments => new RichScattering(arguments.Antenna()),
        };

    /// <summary>The correlation of two ports that are so many wavelengths apart.</summary>
    internal static double Correlation(double d) => d == 0 ? 1 : SpecialFunctions.BesselJ(0, 2 * Math.PI * d);

    internal override LowRankFactor? LowRank => gaussian.Value.LowRank;

    internal override PortCorrelation CorrelationOfPorts() => PortCorrelation.ByDistance(Antenna, Correlation);

    internal override ChannelSampler CreateSampler() => gaussian.Value.CreateSampler();

    /// <inheritdoc cref="CorrelatedRayleigh.CreateLinkSampler"/>
    internal FlatSampler CreateLinkSampler() => gaussian.Value.CreateLinkSampler();
}
