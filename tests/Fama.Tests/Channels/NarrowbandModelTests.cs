using Fama.Antennas;
using Fama.Numerics;
using Fama.Propagation;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace Fama.Tests.Channels;

public class NarrowbandModelTests
{
    private static readonly FluidAntenna Grid = new((13, 3), (1.5, 0.7));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(5, 3)]
    [InlineData(150, 3)]
    [InlineData(4, 37)]
    [InlineData(64, 13)]
    [InlineData(1, 50)]
    [InlineData(9, 1)]
    [InlineData(3, 3)]
    [InlineData(2, 300)]
    [InlineData(4096, 1)]
    public unsafe void Plane_waves_sum_to_their_steering_vectors(int n1, int n2)
    {
        var antenna = new FluidAntenna((n1, n2), (13, 7));
        var (waves, target, random) = (new PlaneWaves(21), new ComplexMatrix(), new Random(n1));
        var response = new GridResponse(antenna);
        target.Resize(1, antenna.Ports);
        foreach (int rays in new[] { 21, 1, 6 })
        {
            for (int ray = 0; ray < rays; ray++)
                (waves.Amplitude[ray], waves.Phase[ray], waves.X[ray], waves.Z[ray]) =
                    (random.NextDouble(), random.NextDouble(), 2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
            Complex[] expected = new Complex[antenna.Ports];
            for (int port = 0; port < antenna.Ports; port++)
            {
                double x = port / n2 * 13.0 / Math.Max(n1 - 1, 1), y = port % n2 * 7.0 / Math.Max(n2 - 1, 1);
                for (int ray = 0; ray < rays; ray++)
                    expected[port] += Complex.FromPolarCoordinates(
                        waves.Amplitude[ray], 2 * Math.PI * (waves.Phase[ray] - x * waves.X[ray] - y * waves.Z[ray]));
            }

            waves.Count = rays;
            response.Sum(waves, target[0]);
            for (int port = 0; port < antenna.Ports; port++) Assert.Equal(0, (target[0][port] - expected[port]).Magnitude, 1e-11);
        }

    }

    [Theory]
    [InlineData(0, 50)]
    [InlineData(7, 2)]
    public void Finite_scattering_has_the_correlation_of_its_angles(double riceFactor, int paths)
    {
        // The mean over φ of exp(−j2πx·sinθ·cosφ) is taken by quadrature, like that over θ.
        AssertCorrelation(new FiniteScattering(Grid, riceFactor, paths), (x, y) =>
        {
            double[] angles = [.. Enumerable.Range(0, 100).Select(i => Math.PI * ((i + 0.5) / 100 - 0.5))];
            double Turns(double theta, double phi) => x * Math.Sin(theta) * Math.Cos(phi) + y * Math.Cos(theta);
            return angles
                .SelectMany(theta => angles.Select(phi => Complex.FromPolarCoordinates(1e-4, -2 * Math.PI * Turns(theta, phi))))
                .Aggregate(Complex.Add);
        });
    }

    [Fact]
    public void Rich_scattering_has_the_Bessel_correlation() =>
        AssertCorrelation(new RichScattering(Grid), (x, y) =>
            Integrate.GaussLegendre(t => Math.Cos(2 * Math.PI * double.Hypot(x, y) * Math.Sin(t)), 0, Math.PI, 64) / Math.PI);

    [Fact]
    public void Isotropic_scattering_has_the_sinc_correlation() =>
        AssertCorrelation(new IsotropicScattering(Grid), (x, y) => Trig.Sinc(2 * double.Hypot(x, y)));

    [Fact]
    public void Independent_ports_have_no_correlation() => AssertCorrelation(new IndependentFading(Grid), (x, y) => x == 0 && y == 0 ? 1 : 0);

    [Fact]
    public void Very_close_ports_differ_as_little_as_their_correlation_says()
    {
        // E|h₁ − h₀|² = 2(1 − J0(2πd)) ≈ 2π²d², which a factor of too low a rank would miss.
        const double Step = 2.0 / 999;
        var model = new RichScattering(new FluidAntenna(1000, 2));
        Channel channel = model.Draw(1000, seed: 1);
        double mean = Enumerable.Range(0, 1000).Average(user => (channel[501, user] - channel[500, user]).MagnitudeSquared());
        Assert.Equal(1, mean / (2 * Math.PI * Math.PI * Step * Step), 0.13);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void The_fading_is_Rician(double k)
    {
        var model = new FiniteScattering(new FluidAntenna(1, 0), k, paths: 2);
        double fourth = Enumerable.Range(0, 40).Select(trial => model.Draw(1000, seed: 2, trial))
            .Average(channel => Enumerable.Range(0, 1000).Average(user => Math.Pow(channel[0, user].Magnitude, 4)));
        Assert.Equal((k * k + 4 * k + 2) / ((k + 1) * (k + 1)), fourth, k == 0 ? 0.09 : 0.03);
    }

    [Fact]
    public void A_link_depends_on_its_seed_trial_and_number_and_scales_with_its_power()
    {
        foreach (ChannelModel model in new ChannelModel[] { new FiniteScattering(Grid, 1, 5), new RichScattering(Grid), new IndependentFading(Grid) })
        {
            Channel few = model.Draw(2, seed: 3, trial: 9), many = model.Draw(3, seed: 3, trial: 9, linkPowers: [1, 4, 0]);
            Assert.Equal(few[5, 0], many[5, 0]);
            Assert.Equal(2 * few[5, 1], many[5, 1]);
            Assert.Equal(0, many[5, 2].Magnitude);
            Assert.NotEqual(few[5, 0], model.Draw(2, seed: 4, trial: 9)[5, 0]);
            Assert.NotEqual(few[5, 0], model.Draw(2, seed: 3, trial: 10)[5, 0]);
        }
    }

    [Fact]
    public void A_sampler_that_reuses_links_draws_what_a_new_one_does()
    {
        var model = new FiniteScattering(Grid, 0, 3);
        var (sampler, random) = (model.CreateSampler(), new Random(1));
        for (int i = 0; i < 200; i++)
        {
            double[] powers = [1, .. Enumerable.Repeat(1.0 + random.Next(2), random.Next(i + 1))];
            int trial = random.Next(2);
            Channel reused = sampler.Draw(1, trial, powers), fresh = model.Draw(powers.Length, 1, trial, powers);
            for (int user = 0; user < powers.Length; user++) Assert.Equal(fresh[38, user], reused[38, user]);
        }
    }

    private static void AssertCorrelation(ChannelModel model, Func<double, double, Complex> expected)
    {
        const int Links = 1000, Trials = 20, Origin = 16;
        var sums = new Complex[Grid.Ports];
        for (int trial = 0; trial < Trials; trial++)
        {
            Channel channel = model.Draw(Links, seed: 1, trial);
            for (int port = 0; port < Grid.Ports; port++)
            {
                for (int user = 0; user < Links; user++) sums[port] += channel[port, user] * Complex.Conjugate(channel[Origin, user]) / (Links * Trials);
            }
        }

        for (int port = 0; port < Grid.Ports; port++)
            Assert.Equal(0, (sums[port] - expected((port / 3 - Origin / 3) * 0.125, (port % 3 - Origin % 3) * 0.35)).Magnitude, 4 / Math.Sqrt(Links * Trials));
    }
}
