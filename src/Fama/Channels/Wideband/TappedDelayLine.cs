using Fama.Channels;
using Fama.Components;
using Fama.Numerics;

namespace Fama;

/// <summary>
/// TDL-A to TDL-E of TR 38.901. Each Rayleigh tap is a draw of <see cref="RichScattering"/>, and a specular tap is a
/// plane wave as in <see cref="FiniteScattering"/>.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
/// <param name="carrier">The band.</param>
/// <param name="profile">Which table.</param>
/// <param name="delaySpreadNs">The rms delay spread.</param>
public sealed class TappedDelayLine(FluidAntenna antenna, OfdmCarrier carrier, DelayProfile profile, double delaySpreadNs)
    : WidebandModel(antenna, carrier, ClusterTable.Tdl(profile), delaySpreadNs)
{
    private readonly RichScattering fading = new(antenna);

    /// <summary>Which table.</summary>
    public DelayProfile Profile { get; } = profile;

    internal static IReadOnlyList<Component<ChannelModel>> Declarations { get; } = Declare(
        "tdl",
        "A tapped delay line of TR 38.901, each tap fading as in rich scattering.",
        [],
        (arguments, profile) =>
            new TappedDelayLine(arguments.Antenna(), arguments.Carrier(), profile, arguments.Number(ModelParameters.DelaySpread)));

    private protected override TapSampler CreateTapSampler() => new Sampler(Antenna, Table, fading.CreateSampler());

    private sealed class Sampler(FluidAntenna antenna, ClusterTable table, FlatSampler fading) : TapSampler
    {
        private readonly PlaneWaves waves = new(antenna, maxRays: 1);
        private readonly ComplexMatrix specular = new();
        private readonly double[] shares = [.. table.Clusters.Select(table.Share)];
        private readonly double specularShare = table.SpecularShare;

        public override void DrawLink(ref RandomStream random, double power, ComplexRows taps)
        {
            for (int tap = 0; tap < taps.Count; tap++) fading.DrawLink(ref random, power * shares[tap], taps[tap]);
            if (specularShare == 0) return;

            (double sinTheta, double cosTheta) = double.SinCosPi(random.NextDouble() - 0.5);
            waves.AlongX[0] = sinTheta * double.CosPi(random.NextDouble() - 0.5);
            waves.AlongY[0] = cosTheta;
            waves.Phase[0] = random.NextDouble();
            waves.Amplitude[0] = Math.Sqrt(power * specularShare);
            specular.Resize(1, antenna.Ports);
            waves.Sum(1, specular[0]);
            RowMath.AddProduct(taps[0], specular[0], 1, antenna.Ports);
        }
    }
}
