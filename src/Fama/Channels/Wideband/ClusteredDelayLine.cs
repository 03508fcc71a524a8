using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Components;
using Fama.Numerics;

namespace Fama;

/// <summary>
/// CDL-A to CDL-E of TR 38.901: clusters of 20 rays, received by isotropic ports in one polarisation. Each link draws
/// its own ray phases and its own pairing of azimuths with zeniths.
/// </summary>
public sealed class ClusteredDelayLine : WidebandModel
{
    private const int Rays = 20;

    /// <summary>Defines the channel.</summary>
    /// <param name="antenna">The receiver's antenna. Its first axis points to azimuth 0, and its second to the zenith.</param>
    /// <param name="carrier">The band.</param>
    /// <param name="profile">Which table.</param>
    /// <param name="delaySpreadNs">The rms delay spread.</param>
    /// <param name="azimuth">Whether the links share their angles.</param>
    public ClusteredDelayLine(
        FluidAntenna antenna, OfdmCarrier carrier, DelayProfile profile, double delaySpreadNs, Azimuth azimuth = Azimuth.Table)
        : base(antenna, carrier, ClusterTable.Cdl(profile), delaySpreadNs)
    {
        if (!Enum.IsDefined(azimuth)) throw new InputException($"There is no azimuth {azimuth}: use Table or Random.");
        (Profile, Azimuth) = (profile, azimuth);
    }

    /// <summary>Which table.</summary>
    public DelayProfile Profile { get; }

    /// <summary>Whether the links share their angles.</summary>
    public Azimuth Azimuth { get; }

    /// <summary>
    /// The azimuth at which the antenna's first axis points, in degrees. The default is 0. An array of TR 38.901 faces
    /// azimuth 0, so its rows point at 90.
    /// </summary>
    public double BearingDeg
    {
        get;
        init => field = double.IsFinite(value) ? value : throw new InputException("The bearing must be a finite number of degrees.");
    }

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
            Enum.Parse<Azimuth>(arguments.Text(AzimuthParameter), ignoreCase: true))
        {
            BearingDeg = arguments.Number(BearingParameter),
        });

    internal override bool HasPlaneWaveTaps => true;

    private protected override TapSampler CreateTapSampler() => new Sampler(Antenna, Table, Azimuth, BearingDeg);

    private sealed class Sampler(FluidAntenna antenna, ClusterTable table, Azimuth azimuth, double bearingDeg) : TapSampler
    {
        private readonly PlaneWaves waves = new(antenna, Rays + 1);
        private readonly double[] rayShares = [.. table.Clusters.Select(cluster => table.Share(cluster) / Rays)];
        private readonly double specularShare = table.SpecularShare;
        private readonly (double Sin, double Cos)[] azimuths = Spread(table, cluster => cluster.Azimuth, table.AzimuthSpread);
        private readonly (double Sin, double Cos)[] zeniths = Spread(table, cluster => cluster.Zenith, table.ZenithSpread);

        [MethodImpl(Simd.Hot)]
        public override void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRows taps)
        {
            // The turn is always drawn, so that both kinds of azimuth see the same phases.
            double turns = random.NextDouble();

            // Turning the antenna one way turns every arrival the other.
            (double Sin, double Cos) turn = double.SinCosPi((azimuth == Azimuth.Random ? 2 * turns : 0) - bearingDeg / 180);
            Span<int> pairing = stackalloc int[Rays];
            for (int tap = 0; tap < taps.Count; tap++)
            {
                for (int ray = 0; ray < Rays; ray++)
                {
                    int other = random.NextBelow(ray + 1);
                    pairing[ray] = pairing[other];
                    pairing[other] = tap * Rays + ray;
                }

                double amplitude = Math.Sqrt(power * rayShares[tap]);
                int rays = 0;
                for (; rays < Rays; rays++) Aim(rays, amplitude, azimuths[tap * Rays + rays], zeniths[pairing[rays]], turn);
                if (tap == 0 && table.Specular is { } specular)
                    Aim(rays++, Math.Sqrt(power * specularShare), SinCos(specular.Azimuth), SinCos(specular.Zenith), turn);
                random.FillUniform(waves.Phase, rays);
                motion.Turn(waves.Phase, rays);
                waves.Sum(rays, taps[tap]);
            }
        }

        private static (double Sin, double Cos) SinCos(double degrees) => double.SinCosPi(degrees / 180);

        private static (double Sin, double Cos)[] Spread(ClusterTable table, Func<Cluster, double> centre, double spread)
        {
            double[] offsets = ClusterTable.RayOffsets.ToArray();
            return [.. table.Clusters.SelectMany(cluster => offsets.Select(offset => SinCos(centre(cluster) + spread * offset)))];
        }

        [MethodImpl(Simd.Inline)]
        private void Aim(
            int ray, double amplitude, (double Sin, double Cos) phi, (double Sin, double Cos) theta, (double Sin, double Cos) turn)
        {
            waves.Amplitude[ray] = amplitude;
            waves.AlongX[ray] = theta.Sin * (phi.Cos * turn.Cos - phi.Sin * turn.Sin);
            waves.AlongY[ray] = theta.Cos;
        }
    }
}
