using System.Numerics;
using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Channels;
using Fama.Components;
using Fama.FastPaths;
using Fama.Numerics;
using Fama.Propagation;
using Fama.Tests.Reference;

namespace Fama.Tests.Channels;

/// <summary>Any multipath meets any antenna, and the fast forms are taken only where they hold.</summary>
public class AntennaSeamTests
{
    private static readonly FluidAntenna Grid = new((64, 4), (7, 1));

    public static TheoryData<string> WithDirections => ["finite-scattering", "rich-scattering", "rician", "cdl-d", "tdl-a", "tdl-e"];

    [Theory]
    [MemberData(nameof(WithDirections))]
    public void An_antenna_of_single_positions_gives_the_gains_of_the_grid(string name)
    {
        Multipath multipath = Model(name).Received!.Multipath;
        var points = new PointAntenna([.. Enumerable.Range(0, Grid.Ports).Select(Grid.Position).Select(at => (at.X, 0.0, at.Y))]);
        ComplexMatrix expected = Taps(new(multipath, Grid), trial: 3), actual = Taps(new(multipath, points), trial: 3);

        // The factor of a field ends with a variance of 1e-12, so rounding moves a gain by up to its root.
        double tolerance = multipath.Field is null ? 1e-11 : 1e-5;
        for (int tap = 0; tap < multipath.DelaysNs.Length; tap++)
        {
            for (int port = 0; port < Grid.Ports; port++) Assert.Equal(0, (expected[tap][port] - actual[tap][port]).Magnitude, tolerance);
        }
    }

    // The mean of sin²θ·sin²φ is 1/4 for θ and φ that are uniform on [−π/2, π/2].
    [Fact]
    public void A_pattern_weighs_each_wave_by_its_direction()
    {
        var received = new ReceivedMultipath(Model("finite-scattering").Received!.Multipath, new PointAntenna([default]) { AlongY = true });
        Sample.Of(Enumerable.Range(0, 4000).Select(trial => Math.Pow(Taps(received, trial)[0][0].Magnitude, 2))).AssertAgrees(new(0.25, 0));
    }

    [Theory]
    [InlineData("finite-scattering", "7x1", true, false)]
    [InlineData("rich-scattering", "2x0.4", true, false)]
    [InlineData("rician", "2x0.4", false, false)]
    [InlineData("cdl-d", "2x0.4", false, true)]
    [InlineData("tdl-a", "2x0.4", false, false)]
    public void Fast_forms_ask_the_antenna(string name, string size, bool compact, bool basis)
    {
        ReceivedMultipath ideal = Model(name, size).Received!;
        var other = new ReceivedMultipath(ideal.Multipath, new PointAntenna([default, (0.5, 0, 0)]));

        Assert.Equal(compact, new FastForms(ideal).CreateCompactChannel() is not null);
        Assert.Equal(basis, FastForms.CreateBasis(ideal) is not null);
        Assert.Null(new FastForms(other).CreateCompactChannel());
        Assert.Null(new FastForms(other).LowRank);
        Assert.Null(FastForms.CreateBasis(other));
    }

    [Theory]
    [InlineData("finite-scattering")]
    [InlineData("rich-scattering")]
    public void The_plain_form_gives_the_gains_of_the_fast_one(string name)
    {
        (ChannelModel model, var powers) = (Model(name), new FixedPowers([1, 2, 3]));
        var plain = new Realization(model, powers, compact: false);
        Channel expected = plain.Draw(2, 5, users: 3), actual = new Realization(model, powers, compact: true).Draw(2, 5, users: 3);

        Assert.IsType<DenseChannel>(expected);
        Assert.IsType<CompactChannel>(actual, exactMatch: false);
        Assert.Null(plain.LowRank);
        for (int port = 0; port < Grid.Ports; port++) Assert.Equal(expected[port, 2], actual[port, 2]);
    }

    [Fact]
    public void Powers_may_be_drawn_for_each_trial()
    {
        ChannelModel model = Model("rich-scattering");
        var truth = new Realization(model, new GrowingPowers(), compact: true);
        for (int trial = 0; trial < 3; trial++)
        {
            Channel channel = truth.Draw(seed: 1, trial, users: 2);
            Assert.Equal(0, (Math.Sqrt(2 + trial) * model.Draw(2, seed: 1, trial)[9, 1] - channel[9, 1]).Magnitude, 1e-12);
            Assert.Equal(2 + trial, truth.MeanPower(1));
        }

        Assert.NotNull(new Realization(model, new FixedPowers([1]), compact: true).LowRank);
        Assert.Null(truth.LowRank);
    }

    private static ChannelModel Model(string name, string size = "7x1") =>
        Models.All.Single(model => model.Name == name).Create(Arguments.Of(
            (ModelParameters.Ports, "64x4"),
            (ModelParameters.Size, size),
            (ModelParameters.RiceFactor, 2),
            (FiniteScattering.PathsParameter, 3),
            (ModelParameters.DelaySpread, 100),
            (ModelParameters.Prbs, 1)));

    private static ComplexMatrix Taps(ReceivedMultipath received, int trial)
    {
        var (taps, random) = (new ComplexMatrix(), new RandomStream(1, trial, 0, Purpose.Channel));
        taps.Resize(received.Multipath.DelaysNs.Length, received.Antenna.Ports);
        received.CreateSampler().Draw(ref random, new Doppler(), 1, taps.Rows);
        return taps;
    }

    private sealed class GrowingPowers : ILinkPowers
    {
        public void Draw(long seed, long trial, Span<double> powers)
        {
            for (int user = 0; user < powers.Length; user++) powers[user] = 1 + user + trial;
        }
    }

    /// <summary>Ports anywhere, by the definitions. They are isotropic, or have the field pattern sin θ·sin φ.</summary>
    private sealed class PointAntenna((double X, double Y, double Z)[] positions) : IAntenna, IWaveResponse
    {
        public bool AlongY { get; init; }

        public int Ports => positions.Length;

        public FluidAntenna? IdealGrid => null;

        public PortCorrelation CorrelationIn(GaussianField field) =>
            new(Ports, (a, b) => field.Correlation(Distance(positions[a], positions[b])));

        public IWaveResponse CreateWaveResponse() => this;

        public void Sum(PlaneWaves waves, ComplexRow gains)
        {
            gains.Clear(Ports);
            for (int i = 0; i < waves.Count; i++)
            {
                Assert.Equal(1, Distance(default, (waves.X[i], waves.Y[i], waves.Z[i])), 1e-12);
                foreach ((int port, (double x, double y, double z)) in positions.Index())
                {
                    double turns = waves.Phase[i] - x * waves.X[i] - y * waves.Y[i] - z * waves.Z[i];
                    gains[port] += Complex.FromPolarCoordinates(waves.Amplitude[i], Math.Tau * turns) * (AlongY ? waves.Y[i] : 1);
                }
            }
        }

        private static double Distance((double X, double Y, double Z) a, (double X, double Y, double Z) b) =>
            double.Hypot(double.Hypot(a.X - b.X, a.Z - b.Z), a.Y - b.Y);
    }
}
