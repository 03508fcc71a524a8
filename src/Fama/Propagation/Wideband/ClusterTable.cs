namespace Fama.Propagation;

/// <summary>One row of a profile: the delay over the rms delay spread, the power in dB, and the angles of arrival in degrees.</summary>
internal readonly record struct Cluster(double Delay, double PowerDb, double Azimuth, double Zenith);

/// <summary>
/// The profiles of TR 38.901, tables 7.7.1-1 to 7.7.1-5 and 7.7.2-1 to 7.7.2-5.
/// One transmit antenna needs no angles of departure.
/// </summary>
/// <param name="AzimuthSpread">The rms spread of a cluster's rays, in degrees.</param>
/// <param name="ZenithSpread">The same in zenith.</param>
/// <param name="Specular">The line-of-sight ray, which shares the first cluster's delay.</param>
/// <param name="Clusters">The fading clusters.</param>
internal sealed record ClusterTable(double AzimuthSpread, double ZenithSpread, Cluster? Specular, Cluster[] Clusters)
{
    private static readonly ClusterTable[] Tables =
    [
        new(11, 3, null,
        [
            new(0.0000, -13.4, 51.3, 125.4), new(0.3819, 0, -152.7, 91.3), new(0.4025, -2.2, -152.7, 91.3), new(0.5868, -4, -152.7, 91.3),
            new(0.4610, -6, 76.6, 94), new(0.5375, -8.2, 76.6, 94), new(0.6708, -9.9, 76.6, 94), new(0.5750, -10.5, -1.8, 47.1),
            new(0.7618, -7.5, -41.9, 56), new(1.5375, -15.9, 94.2, 30.1), new(1.8978, -6.6, 51.9, 58.8), new(2.2242, -16.7, -115.9, 26),
            new(2.1718, -12.4, 26.6, 49.2), new(2.4942, -15.2, 76.6, 143.1), new(2.5119, -10.8, -7, 117.4), new(3.0582, -11.3, -23, 122.7),
            new(4.0810, -12.7, -47.2, 123.2), new(4.4579, -16.2, 110.4, 32.6), new(4.5695, -18.3, 144.5, 27.2),
            new(4.7966, -18.9, 155.3, 15.2), new(5.0066, -16.6, 102, 146), new(5.3043, -19.9, -151.8, 150.7),
            new(9.6586, -29.7, 55.2, 156.1),
        ]),
        new(22, 7, null,
        [
            new(0.0000, 0, -173.3, 78.9), new(0.1072, -2.2, -173.3, 78.9), new(0.2155, -4, -173.3, 78.9), new(0.2095, -3.2, 125.5, 63.3),
            new(0.2870, -9.8, -88, 59.9), new(0.2986, -1.2, 155.1, 67.5), new(0.3752, -3.4, 155.1, 67.5), new(0.5055, -5.2, 155.1, 67.5),
            new(0.3681, -7.6, -89.8, 82.6), new(0.3697, -3, 132.1, 66.3), new(0.5700, -8.9, -83.6, 61.6), new(0.5283, -9, 95.3, 58),
            new(1.1021, -4.8, 103.7, 78.2), new(1.2756, -5.7, -87.8, 82), new(1.5474, -7.5, -92.5, 62.4), new(1.7842, -1.9, -139.1, 78),
            new(2.0169, -7.6, -90.6, 60.9), new(2.8294, -12.2, 58.6, 82.9), new(3.0219, -9.8, -79, 60.8), new(3.6187, -11.4, 65.8, 57.3),
            new(4.1067, -14.9, 52.7, 59.9), new(4.2790, -9.2, 88.7, 60.1), new(4.7834, -11.3, -60.4, 62.3),
        ]),
        new(15, 7, null,
        [
            new(0.0000, -4.4, -101, 87.6), new(0.2099, -1.2, 120, 72.1), new(0.2219, -3.5, 120, 72.1), new(0.2329, -5.2, 120, 72.1),
            new(0.2176, -2.5, -127.5, 70.1), new(0.6366, 0, 170.4, 75.3), new(0.6448, -2.2, 170.4, 75.3), new(0.6560, -3.9, 170.4, 75.3),
            new(0.6584, -7.4, 55.4, 67.4), new(0.7935, -7.1, 66.5, 63.8), new(0.8213, -10.7, -48.1, 71.4), new(0.9336, -11.1, 46.9, 60.5),
            new(1.2285, -5.1, 68.1, 90.6), new(1.3083, -6.8, -68.7, 60.1), new(2.1704, -8.7, 81.5, 61), new(2.7105, -13.2, 30.7, 100.7),
            new(4.2589, -13.9, -16.4, 62.3), new(4.6003, -13.9, 3.8, 66.7), new(5.4902, -15.8, -13.7, 52.9), new(5.6077, -17.1, 9.7, 61.8),
            new(6.3065, -16, 5.6, 51.9), new(6.6374, -15.7, 0.7, 61.7), new(7.0427, -21.6, -21.9, 58), new(8.6523, -22.8, 33.6, 57),
        ]),
        new(8, 3, new(0.0000, -0.2, -180, 81.5),
        [
            new(0.0000, -13.5, -180, 81.5), new(0.0350, -18.8, 89.2, 86.9), new(0.6120, -21, 89.2, 86.9), new(1.3630, -22.8, 89.2, 86.9),
            new(1.4050, -17.9, 163, 79.4), new(1.8040, -20.1, 163, 79.4), new(2.5960, -21.9, 163, 79.4), new(1.7750, -22.9, -137, 78.2),
            new(4.0420, -27.8, 74.5, 73.6), new(7.9370, -23.6, 127.7, 78.3), new(9.4240, -24.8, -119.6, 87), new(9.7080, -30, -9.1, 70.6),
            new(12.5250, -27.7, -83.8, 72.9),
        ]),
        new(11, 7, new(0.0000, -0.03, -180, 80.4),
        [
            new(0.0000, -22.03, -180, 80.4), new(0.5133, -15.8, 18.2, 80.4), new(0.5440, -18.1, 18.2, 80.4), new(0.5630, -19.8, 18.2, 80.4),
            new(0.5440, -22.9, 101.8, 80.8), new(0.7112, -22.4, 112.9, 86.3), new(1.9092, -18.6, -155.5, 82.7),
            new(1.9293, -20.8, -155.5, 82.7), new(1.9589, -22.6, -155.5, 82.7), new(2.6426, -22.3, -143.3, 82.9),
            new(3.7136, -25.6, -94.7, 88), new(5.4524, -20.2, 147, 81), new(12.0034, -29.8, -36.2, 88.6), new(20.6419, -29.2, -26, 78.3),
        ]),
    ];

    /// <summary>Where a cluster's 20 rays lie, in units of its spread (table 7.5-3).</summary>
    public static ReadOnlySpan<double> RayOffsets =>
    [
        0.0447, -0.0447, 0.1413, -0.1413, 0.2492, -0.2492, 0.3715, -0.3715, 0.5129, -0.5129,
        0.6797, -0.6797, 0.8844, -0.8844, 1.1481, -1.1481, 1.5195, -1.5195, 2.1551, -2.1551,
    ];

    /// <summary>The specular ray's share of the power.</summary>
    public double SpecularShare => Specular is { } ray ? Share(ray) : 0;

    public static ClusterTable Cdl(DelayProfile profile) =>
        Enum.IsDefined(profile) ? Tables[(int)profile] : throw new InputException($"There is no delay profile {profile}: use A to E.");

    /// <summary>The TDL profiles have the delays and powers of the CDL ones, but for the last delay of E.</summary>
    public static ClusterTable Tdl(DelayProfile profile)
    {
        ClusterTable table = Cdl(profile);
        return profile == DelayProfile.E
            ? table with { Clusters = [.. table.Clusters[..^1], table.Clusters[^1] with { Delay = 20.6519 }] }
            : table;
    }

    /// <summary>A cluster's linear power, the profile's being 1.</summary>
    public double Share(Cluster cluster) => Power(cluster) / (Clusters.Sum(Power) + (Specular is { } ray ? Power(ray) : 0));

    private static double Power(Cluster cluster) => Math.Pow(10, cluster.PowerDb / 10);
}
