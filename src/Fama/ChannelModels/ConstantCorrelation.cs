using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;
using MathNet.Numerics;

namespace Fama;

/// <summary>
/// The model of Wong, Tong, Chen and Zhang (2022): any two ports have the same correlation μ². It approximates
/// <see cref="RichScattering"/>, and is far too kind in the tail, since every added port brings a fade of its own.
/// </summary>
public sealed class ConstantCorrelation : ChannelModel
{
    private const string NeedsLine =
        "The constant model finds its μ² from the length of a line, and the ports are a grid. Give mu2, or use a line.";

    /// <summary>Defines the channel.</summary>
    /// <param name="antenna">The receiver's antenna.</param>
    /// <param name="mu2">μ², from 0 to 1. Without it, the mean of J0(2πd) over all pairs of points on the antenna's line.</param>
    public ConstantCorrelation(FluidAntenna antenna, double? mu2 = null)
        : base(antenna)
    {
        if (mu2 is null && !antenna.IsLine)
            throw new InputException(NeedsLine);
        Mu2 = ModelParameters.CheckedMu2(mu2 ?? MeanCorrelation(Math.Max(antenna.Wavelengths.W1, antenna.Wavelengths.W2)));
    }

    internal double Mu2 { get; }

    internal static Component<ChannelModel> Declaration { get; } =
        new("constant", "constant correlation", "The same correlation μ² between any two ports.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.Mu2],
            StandIns = [(ModelParameters.Mu2, ModelParameters.Size)],
            Features = [Feature.KnownCorrelation, Feature.PlacelessCorrelation],
            Refusal = arguments =>
                arguments.Has(ModelParameters.Mu2) || arguments.Antenna().IsLine ? null : (ModelParameters.Ports, Message.Of(NeedsLine)),
            Warning = arguments => arguments.Has(ModelParameters.Mu2) && arguments.Has(ModelParameters.Size)
                ? (ModelParameters.Mu2, $"{ModelParameters.Mu2} sets the correlation, so {ModelParameters.Size} only places the ports.")
                : null,
            Create = arguments => new ConstantCorrelation(
                arguments.Antenna(),
                arguments.Has(ModelParameters.Mu2) ? arguments.Number(ModelParameters.Mu2) : null),
        };

    internal override PortCorrelation CorrelationOfPorts() => new(Antenna.Ports, (_, _) => Mu2);

    internal override ITapSampler CreateTapSampler() => new BlockSampler([Antenna.Ports], Mu2);

    // μ² = 2∫₀¹(1 − t)·J0(2πWt)dt, with one Gauss–Legendre rule for each period of J0.
    private static double MeanCorrelation(double wavelengths)
    {
        int periods = (int)Math.Clamp(Math.Ceiling(wavelengths), 1, 1e6);
        double Weighted(double t) => 2 * (1 - t) * GaussianField.Jakes.Correlation(wavelengths * t);
        double mean = Enumerable.Range(0, periods)
            .Sum(i => Integrate.GaussLegendre(Weighted, (double)i / periods, (i + 1.0) / periods, 16));
        return Math.Clamp(mean, 0, 1);
    }
}
