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

    private protected override TapSampler CreateTapSampler() => new Sampler(Antenna, Table, fading.CreateLinkSampler());

    private sealed class Sampler(FluidAntenna antenna, ClusterTable table, FlatSampler fading) : TapSampler
    {
        private readonly SpecularWave wave = new(antenna);
        private readonly double[] shares = [.. table.Clusters.Select(table.Share)];
        private readonly double specularShare = table.SpecularShare;

        public override void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRows taps)
        {
            for (int tap = 0; tap < taps.Count; tap++) fading.DrawLink(ref random, motion, power * shares[tap], taps[tap]);
            if (specularShare > 0) wave.AddTo(taps[0], ref random, motion, power * specularShare);
        }
    }
}
