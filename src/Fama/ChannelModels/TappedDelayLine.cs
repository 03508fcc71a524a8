using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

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
    : WidebandModel(antenna, carrier, ClusterTable.Tdl(profile), delaySpreadNs, MultipathOf)
{
    internal static IReadOnlyList<Component<ChannelModel>> Declarations { get; } = Declare(
        "tdl",
        "A tapped delay line of TR 38.901, each tap fading as in rich scattering.",
        [],
        (arguments, profile) =>
            new TappedDelayLine(arguments.Antenna(), arguments.Carrier(), profile, arguments.Number(ModelParameters.DelaySpread)));

    private static Multipath MultipathOf(ClusterTable table) => new()
    {
        Waves = table.Specular is null ? null : new SpecularWave(table.SpecularShare),
        Field = GaussianField.Jakes,
        FieldShares = [.. table.Clusters.Select(table.Share)],
    };
}
