using System.Runtime.CompilerServices;

namespace Fama.Propagation;

/// <summary>The 20 rays of each cluster of a CDL table. Each link draws their phases, and how azimuths pair with zeniths.</summary>
internal sealed class ClusterRays(ClusterTable table, Azimuth azimuth, double bearingDeg) : IWaveSource
{
    private const int Rays = 20;

    private readonly double[] rayShares = [.. table.Clusters.Select(cluster => table.Share(cluster) / Rays)];
    private readonly double specularShare = table.SpecularShare;
    private readonly (double Sin, double Cos)[] azimuths = Spread(table, cluster => cluster.Azimuth, table.AzimuthSpread);
    private readonly (double Sin, double Cos)[] zeniths = Spread(table, cluster => cluster.Zenith, table.ZenithSpread);

    public PlaneWaves[] CreateWaves() => [.. rayShares.Select((_, tap) => new PlaneWaves(tap == 0 && specularShare > 0 ? Rays + 1 : Rays))];

    [MethodImpl(Simd.Hot)]
    public void Draw(ref RandomStream random, Doppler motion, double power, PlaneWaves[] taps)
    {
        // The turn is always drawn, so that both kinds of azimuth see the same phases.
        double turns = random.NextDouble();

        // Turning the antenna one way turns every arrival the other.
        (double Sin, double Cos) turn = double.SinCosPi((azimuth == Azimuth.Random ? 2 * turns : 0) - bearingDeg / 180);
        Span<int> pairing = stackalloc int[Rays];
        for (int tap = 0; tap < taps.Length; tap++)
        {
            for (int ray = 0; ray < Rays; ray++)
            {
                int other = random.NextBelow(ray + 1);
                pairing[ray] = pairing[other];
                pairing[other] = tap * Rays + ray;
            }

            PlaneWaves waves = taps[tap];
            waves.Amplitude.First(Rays).Fill(Math.Sqrt(power * rayShares[tap]));
            for (int ray = 0; ray < Rays; ray++) waves.Aim(ray, zeniths[pairing[ray]], Sum(azimuths[tap * Rays + ray], turn));
            if (tap == 0 && table.Specular is { } specular)
            {
                waves.Amplitude[Rays] = Math.Sqrt(power * specularShare);
                waves.Aim(Rays, SinCos(specular.Zenith), Sum(SinCos(specular.Azimuth), turn));
            }

            random.FillUniform(waves.Phase, waves.Count);
            motion.Turn(waves.Phase, waves.Count);
        }
    }

    private static (double Sin, double Cos) SinCos(double degrees) => double.SinCosPi(degrees / 180);

    [MethodImpl(Simd.Inline)]
    private static (double Sin, double Cos) Sum((double Sin, double Cos) a, (double Sin, double Cos) b) =>
        (a.Sin * b.Cos + a.Cos * b.Sin, a.Cos * b.Cos - a.Sin * b.Sin);

    private static (double Sin, double Cos)[] Spread(ClusterTable table, Func<Cluster, double> centre, double spread)
    {
        double[] offsets = ClusterTable.RayOffsets.ToArray();
        return [.. table.Clusters.SelectMany(cluster => offsets.Select(offset => SinCos(centre(cluster) + spread * offset)))];
    }
}
