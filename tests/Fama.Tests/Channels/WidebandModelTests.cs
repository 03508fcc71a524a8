using System.Globalization;
using System.Numerics;
using Fama.Combining;
using Fama.Numerics;
using Fama.Propagation;
using Fama.Tests.Reference;
using Bessel = MathNet.Numerics.SpecialFunctions;

namespace Fama.Tests.Channels;

public class WidebandModelTests
{
    private static readonly FluidAntenna Grid = new((4, 3), (0.9, 0.8));
    private static readonly OfdmCarrier Carrier = new(3, 30);

    public static TheoryData<DelayProfile, string> Models { get; } =
        new MatrixTheoryData<DelayProfile, string>(Enum.GetValues<DelayProfile>(), ["table", "random", "tdl"]);

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_shows_unit_power_and_its_delay_spread(DelayProfile profile, string kind)
    {
        // Over a narrow band, E|H|², E[H'·conj H] and E|H'|² are the first moments of the power delay profile.
        const double SpreadNs = 100, Turn = 2 * Math.PI * 1e-6;
        WidebandModel model = Create(kind, new FluidAntenna(1, 0), new OfdmCarrier(1, spacingKhz: 1), profile, SpreadNs);
        double power = 0, first = 0, second = 0;
        for (int trial = 0; trial < 10; trial++)
        {
            Channel channel = model.Draw(1000, seed: 1, trial);
            for (int user = 0; user < 1000; user++)
            {
                Complex gain = channel[0, user, 5], slope = (channel[0, user, 6] - channel[0, user, 4]) / (2 * Turn);
                power += Math.Pow(gain.Magnitude, 2) / 1e4;
                first -= (slope * Complex.Conjugate(gain)).Imaginary / 1e4;
                second += Math.Pow(slope.Magnitude, 2) / 1e4;
            }
        }

        Assert.Equal(1, power, 0.04);
        Assert.True(first > 0, "A delay turns the phase back as the frequency rises.");
        Assert.Equal(profile == DelayProfile.D ? 0.994 : 1, Math.Sqrt(second / power - Math.Pow(first / power, 2)) / SpreadNs, 0.03);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_has_the_spatial_correlation_of_its_angles(DelayProfile profile, string kind)
    {
        const int Links = 1000, Trials = 5;
        WidebandModel model = Create(kind, Grid, Carrier, profile, 300);
        var sums = new Complex[Grid.Ports];
        for (int trial = 0; trial < Trials; trial++)
        {
            Channel channel = model.Draw(Links, seed: 1, trial);
            for (int i = 0; i < Grid.Ports * Links; i++)
                sums[i / Links] += channel[i / Links, i % Links, 7] * Complex.Conjugate(channel[0, i % Links, 7]) / (Links * Trials);
        }

        for (int port = 0; port < Grid.Ports; port++)
        {
            Complex expected = Correlation(ClusterTable.Cdl(profile), kind, port / 3 * 0.3, port % 3 * 0.4);
            Assert.Equal(0, (sums[port] - expected).Magnitude, 3.5 / Math.Sqrt(Links * Trials));
        }
    }

    // TR 38.901, (7.5-22): a panel with bearing 0 lies along y and z, and a wave reaches it with exp(+j2π(y·sin θ·sin φ + z·cos θ)).
    [Fact]
    public void A_bearing_of_90_degrees_gives_the_conjugate_of_the_standards_correlation()
    {
        const int Links = 1000;
        Channel channel = new ClusteredDelayLine(Grid, Carrier, DelayProfile.E, 20, bearingDeg: 90).Draw(Links, seed: 1);
        for (int port = 0; port < Grid.Ports; port++)
        {
            (double y, double z) = (port / 3 * 0.3, port % 3 * 0.4);
            Complex standard = OverRays(
                ClusterTable.Cdl(DelayProfile.E),
                (theta, phi) => Turn(2 * Math.PI * (y * Math.Sin(theta) * Math.Sin(phi) + z * Math.Cos(theta))));
            Complex sum = Enumerable.Range(0, Links)
                .Select(user => Complex.Conjugate(channel[port, user, 7]) * channel[0, user, 7])
                .Aggregate(Complex.Add);
            Assert.Equal(0, (sum / Links - standard).Magnitude, 0.06);
        }
    }

    // The circular mean and spread of the angles of arrival, in degrees, by annex A of TR 38.901.
    [Theory]
    [InlineData(DelayProfile.A, -164.4, 86.6, 87.7, 20.9)]
    [InlineData(DelayProfile.B, 176.6, 60.1, 71.8, 10.4)]
    [InlineData(DelayProfile.C, 149.9, 71.5, 73.5, 10.4)]
    [InlineData(DelayProfile.D, 178.2, 15.6, 81.5, 1.5)]
    [InlineData(DelayProfile.E, 179.3, 27.6, 80.5, 2.4)]
    public void A_table_has_its_known_angles(DelayProfile profile, double azimuth, double azimuthSpread, double zenith, double zenithSpread)
    {
        ClusterTable table = ClusterTable.Cdl(profile);
        var inAzimuth = (OverRays(table, (_, phi) => Turn(phi)), azimuth, azimuthSpread);
        var inZenith = (OverRays(table, (theta, _) => Turn(theta)), zenith, zenithSpread);
        foreach ((Complex z, double mean, double spread) in new[] { inAzimuth, inZenith })
        {
            Assert.Equal(mean, double.RadiansToDegrees(z.Phase), 0.051);
            Assert.Equal(spread, double.RadiansToDegrees(Math.Sqrt(-2 * Math.Log(z.Magnitude))), 0.051);
        }
    }

    [Fact]
    public void The_TDL_taps_are_those_of_the_reference_table()
    {
        ILookup<string, string[]> rows = File.ReadLines(Repository.Shared("nr/tables/tdl_taps.csv"))
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0]);
        foreach (DelayProfile profile in Enum.GetValues<DelayProfile>())
        {
            ClusterTable table = ClusterTable.Tdl(profile);
            Cluster[] taps = table.Specular is { } ray ? [ray, .. table.Clusters] : table.Clusters;
            Assert.Equal(
                rows[profile.ToString()].Select(cells =>
                    (double.Parse(cells[3], CultureInfo.InvariantCulture), double.Parse(cells[4], CultureInfo.InvariantCulture))),
                taps.Select(tap => (tap.Delay, tap.PowerDb)));
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 14)]
    [InlineData(11, 5)]
    public void Chains_and_the_band_mean_are_sums_of_the_gains(int prbs, int users)
    {
        Channel tapped = Create("random", Grid, new OfdmCarrier(prbs, 60), DelayProfile.D, 200).Draw(users, seed: 1);
        Channel dense = Problem.From(tapped, 0, 1).Channel;
        var (frontEnd, expected, gains, means) = (new FrontEnd(), new ChainGains(), new ChainGains(), new ComplexMatrix());
        frontEnd.AddChain([11]);
        frontEnd.AddChain([0, 11, 5]);
        tapped.Project(frontEnd, gains);
        dense.Project(frontEnd, expected);
        for (int i = 0; i < 2 * users * Simd.Pad(tapped.Subcarriers); i++)
            Assert.Equal(0, (gains[i % 2, i / 2 % users][i / 2 / users] - expected[i % 2, i / 2 % users][i / 2 / users]).Magnitude, 1e-13);

        means.Resize(2, Grid.Ports);
        tapped.MeanWanted(means[0]);
        dense.MeanWanted(means[1]);
        for (int port = 0; port < Grid.Ports; port++) Assert.Equal(0, (means[0][port] - means[1][port]).Magnitude, 1e-13);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(36)]
    public void The_comb_has_the_middles_of_equal_parts_of_the_band(int size)
    {
        Channel channel = new ClusteredDelayLine(Grid, Carrier, DelayProfile.A, 500) { FixedCombSize = size }.Draw(3, seed: 1);
        int part = Carrier.Subcarriers / size;
        for (int i = 0; i < size * 3; i++)
            Assert.Equal(0, (channel.Dense[7, i % 3, i / 3] - channel[7, i % 3, i / 3 * part + part / 2]).Magnitude, 1e-13);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("tdl")]
    public void A_sampler_that_reuses_links_draws_what_a_new_one_does(string kind)
    {
        WidebandModel model = Create(kind, Grid, Carrier, DelayProfile.E, 100);
        var (sampler, random) = (model.CreateSampler(), new Random(1));
        for (int i = 0; i < 300; i++)
        {
            double[] powers = [1, .. Enumerable.Repeat(1.0 + random.Next(6) / 5, random.Next(i / 8 + 2))];
            int trial = random.Next(6) / 5;
            Channel reused = sampler.Draw(1, trial, powers), fresh = model.Draw(powers.Length, 1, trial, powers);
            for (int user = random.Next(2 * powers.Length); user < powers.Length; user++)
                Assert.Equal(fresh[11, user, 3], reused[11, user, 3]);
            if (random.Next(3) > 0) Assert.Equal(fresh.MeanPower(), reused.MeanPower());
        }

        Assert.Equal(2 * model.Draw(2, seed: 1)[3, 1, 3], model.Draw(3, seed: 1, linkPowers: [1, 4, 0])[3, 1, 3]);
    }

    [Theory]
    [InlineData(15, 541, false)]
    [InlineData(15, 542, true)]
    [InlineData(60, 135, false)]
    [InlineData(60, 136, true)]
    public void Delays_overrun_the_prefix_once_the_last_tap_is_beyond_it(double spacingKhz, double spreadNs, bool overruns)
    {
        var model = new ClusteredDelayLine(Grid, new OfdmCarrier(10, spacingKhz), DelayProfile.C, spreadNs);
        Assert.Equal(overruns, model.LeakedShare > 0);
    }

    [Fact]
    public void Bad_settings_are_refused()
    {
        Assert.Contains("1 to 275", Assert.Throws<InputException>(() => new OfdmCarrier(0, 15)).Message);
        Assert.Contains("in kHz", Assert.Throws<InputException>(() => new OfdmCarrier(1, double.NaN)).Message);
        Assert.Contains("in nanoseconds",
            Assert.Throws<InputException>(() => new TappedDelayLine(Grid, Carrier, DelayProfile.A, -1)).Message);
        Assert.Contains("A to E", Assert.Throws<InputException>(() => new ClusteredDelayLine(Grid, Carrier, (DelayProfile)5, 1)).Message);
    }

    private static WidebandModel Create(string kind, FluidAntenna antenna, OfdmCarrier carrier, DelayProfile profile, double spreadNs) =>
        kind == "tdl"
            ? new TappedDelayLine(antenna, carrier, profile, spreadNs)
            : new ClusteredDelayLine(antenna, carrier, profile, spreadNs, kind == "table" ? Azimuth.Table : Azimuth.Random);

    private static Complex Turn(double radians) => Complex.FromPolarCoordinates(1, radians);

    private static Complex Correlation(ClusterTable table, string kind, double x, double y)
    {
        Complex Wave(double theta, double phi) => Turn(-2 * Math.PI * (x * Math.Sin(theta) * Math.Cos(phi) + y * Math.Cos(theta)));
        if (kind == "table") return OverRays(table, Wave);
        if (kind == "random")
            return OverRays(table, (theta, _) => Bessel.BesselJ(0, 2 * Math.PI * x * Math.Sin(theta)) * Wave(theta, Math.PI / 2));
        double[] angles = [.. Enumerable.Range(0, 50).Select(i => Math.PI * ((i + 0.5) / 50 - 0.5))];
        Complex specular = angles.SelectMany(theta => angles.Select(phi => Wave(theta, phi))).Aggregate(Complex.Add) / 2500;
        return table.SpecularShare * specular + (1 - table.SpecularShare) * Bessel.BesselJ(0, 2 * Math.PI * double.Hypot(x, y));
    }

    // The power-weighted mean over the rays, with every pairing of a cluster's zeniths and azimuths equally likely.
    private static Complex OverRays(ClusterTable table, Func<double, double, Complex> ofZenithAndAzimuth)
    {
        double[] offsets = [.. ClusterTable.RayOffsets];
        Complex At(Cluster cluster, double up, double across) =>
            ofZenithAndAzimuth(
                double.DegreesToRadians(cluster.Zenith + table.ZenithSpread * up),
                double.DegreesToRadians(cluster.Azimuth + table.AzimuthSpread * across));
        Complex sum = table.Specular is { } ray ? table.SpecularShare * At(ray, 0, 0) : 0;
        foreach (Cluster cluster in table.Clusters)
            sum += table.Share(cluster)
                * offsets.SelectMany(up => offsets.Select(across => At(cluster, up, across))).Aggregate(Complex.Add) / 400;
        return sum;
    }
}
