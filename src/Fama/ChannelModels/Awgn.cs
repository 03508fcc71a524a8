using System.Numerics;
using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>No fading: gain 1 at every port. With one user and one port it gives a code's own curves.</summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class Awgn(FluidAntenna antenna) : ChannelModel(antenna)
{
    internal static Component<ChannelModel> Declaration { get; } =
        new("awgn", "AWGN", "No fading: gain 1 at every port.")
        {
            Parameters = [ModelParameters.Ports],
            Features = [Feature.KnownCorrelation, Feature.PlacelessCorrelation],
            Create = arguments => new Awgn(arguments.Antenna()),
        };

    internal override PortCorrelation CorrelationOfPorts() => new(Antenna.Ports, (_, _) => 1);

    internal override ITapSampler CreateTapSampler() => new Sampler();

    private sealed class Sampler : ITapSampler
    {
        public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
        {
            // It ages as one plane wave that meets all ports at once.
            Complex gain = Complex.FromPolarCoordinates(Math.Sqrt(power), 2 * Math.PI * motion.NextTurn());
            taps[0].Re.Span.Fill(gain.Real);
            taps[0].Im.Span.Fill(gain.Imaginary);
        }
    }
}
