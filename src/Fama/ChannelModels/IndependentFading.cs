using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>Rayleigh fading with no correlation between ports, wherever they are.</summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class IndependentFading(FluidAntenna antenna) : ChannelModel(antenna)
{
    internal static Component<ChannelModel> Declaration { get; } =
        new("independent", "independent", "Rayleigh fading with no correlation between the ports.")
        {
            Parameters = [ModelParameters.Ports],
            Features = [Feature.KnownCorrelation, Feature.PlacelessCorrelation],
            Create = arguments => new IndependentFading(arguments.Antenna()),
        };

    internal override PortCorrelation CorrelationOfPorts() => new(Antenna.Ports, (_, _) => 0);

    internal override ITapSampler CreateTapSampler() => new Sampler();

    private sealed class Sampler : ITapSampler
    {
        public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
        {
            random.FillGaussian(taps[0], taps.Length, power);
            motion.Fade(taps[0], taps.Length, power);
        }
    }
}
