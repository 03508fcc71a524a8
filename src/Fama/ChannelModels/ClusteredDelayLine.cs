using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// CDL-A to CDL-E of TR 38.901: clusters of 20 rays, received by isotropic ports in one polarisation. Each link draws
/// its own ray phases and its own pairing of azimuths with zeniths.
/// </summary>
/// <param name="antenna">The receiver's antenna. Its second axis points to the zenith.</param>
/// <param name="carrier">The band.</param>
/// <param name="profile">Which table.</param>
/// <param name="delaySpreadNs">The rms delay spread.</param>
/// <param name="azimuth">Whether the links share their angles.</param>
/// <param name="bearingDeg">The azimuth of the antenna's first axis. An array of TR 38.901 faces 0, so its rows point at 90.</param>
public sealed class ClusteredDelayLine(
    FluidAntenna antenna, OfdmCarrier carrier, DelayProfile profile, double delaySpreadNs, Azimuth azimuth = Azimuth.Table,
    double bearingDeg = 0)
    : WidebandModel(antenna, carrier, ClusterTable.Cdl(profile), delaySpreadNs, table => MultipathOf(table, azimuth, bearingDeg))
{
    internal static ChoiceParameter AzimuthParameter { get; } =
        new("channel.azimuth", ["table", "random"], "Whether all links keep the table's angles, or each is turned at random.")
        {
            Default = "table",
        };

    internal static NumberParameter BearingParameter { get; } =
        new("channel.bearing_deg", -360, 360, "Turns the antenna in azimuth. 90 is the orientation of TR 38.901.")
        {
            Default = "0",
            Hint = "The unit is degrees.",
            Label = "Bearing",
            Unit = "degrees",
            Phrase = "bearing {0}°",
        };

    internal static IReadOnlyList<Component<ChannelModel>> Declarations { get; } = Declare(
        "cdl",
        "A clustered delay line of TR 38.901.",
        [AzimuthParameter, BearingParameter],
        (arguments, profile) => new ClusteredDelayLine(
            arguments.Antenna(),
            arguments.Carrier(),
            profile,
            arguments.Number(ModelParameters.DelaySpread),
            Enum.Parse<Azimuth>(arguments.Text(AzimuthParameter), ignoreCase: true),
            arguments.Number(BearingParameter)));

    private static Multipath MultipathOf(ClusterTable table, Azimuth azimuth, double bearingDeg)
    {
        if (!Enum.IsDefined(azimuth)) throw new InputException($"There is no azimuth {azimuth}: use Table or Random.");
        if (!double.IsFinite(bearingDeg)) throw new InputException("The bearing must be a finite number of degrees.");
        return new() { Waves = new ClusterRays(table, azimuth, bearingDeg) };
    }
}
