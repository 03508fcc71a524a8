using Fama.Channels;
using Fama.Components;
using Fama.Numerics;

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

    internal override ChannelSampler CreateSampler() => new Sampler(Antenna.Ports);

    private sealed class Sampler(int ports) : FlatSampler(ports)
    {
        public override void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRow link)
        {
            random.FillGaussian(link, Ports, power);
            motion.Fade(link, Ports, power);
        }
    }
}
