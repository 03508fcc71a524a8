using Fama.ChannelModels;
using Fama.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Complex = System.Numerics.Complex;

namespace Fama.Tests.Channels;

public class FieldModelTests
{
    private const int Links = 1000, Trials = 20;
    private static readonly FluidAntenna Line = new(21, 1.5);

    [Theory]
    [InlineData(50, 2, new[] { 13, 13, 9, 8, 6, 1 })]
    [InlineData(100, 1, new[] { 40, 39, 19, 2 })]
    [InlineData(100, 4, new[] { 18, 17, 11, 11, 9, 9, 8, 8, 7, 2 })] // the authors finish the round, and so have 18 + 18
    [InlineData(1, 0, new[] { 1 })]
    [InlineData(7, 0, new[] { 7 })]
    public void Blocks_are_fitted_to_the_eigenvalues(int ports, double wavelengths, int[] sizes)
    {
        Assert.Equal(sizes, new BlockCorrelation(new FluidAntenna(ports, wavelengths)).Sizes);
        Assert.Equal(sizes, new BlockCorrelation(new FluidAntenna((1, ports), (0, wavelengths))).Sizes);
    }

    [Fact]
    public void A_grid_has_a_block_for_each_eigenvalue_of_the_sinc_matrix_above_one()
    {
        var grid = new FluidAntenna((10, 6), (2, 1));
        var matrix = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(60, 60, (i, j) => Trig.Sinc(2 * Distance(grid, i, j)));
        double[] expected = [.. matrix.Evd().EigenValues.Select(value => value.Real).Where(value => value > 1).OrderDescending()];
        IReadOnlyList<int> sizes = new BlockCorrelation(grid).Sizes;
        Assert.Equal((expected.Length, 60), (sizes.Count, sizes.Sum()));
        Assert.All(sizes.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1.6));
    }

    [Theory]
    [InlineData(1, 0.30926)]
    [InlineData(2, 0.15734)]
    [InlineData(0, 1)]
    public void The_constant_is_the_mean_correlation_of_the_line(double wavelengths, double mu2) =>
        Assert.Equal(mu2, new ConstantCorrelation(new FluidAntenna(10, wavelengths)).Mu2, 5e-6);

    [Fact]
    public void Ports_are_correlated_inside_their_block_alone()
    {
        int[] blockOf = [0, 0, 0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3];
        AssertCorrelation(new BlockCorrelation(Line, 0.8, [3, 1, 13, 4]), (i, j) => i == j ? 1 : blockOf[i] == blockOf[j] ? 0.8 : 0);
        AssertCorrelation(new ConstantCorrelation(Line, 0.4), (i, j) => i == j ? 1 : 0.4);
    }

    [Fact]
    public void Ports_are_correlated_through_the_reference_port_alone() =>
        AssertCorrelation(new ReferencePortCorrelation(Line), (i, j) => i == j ? 1 : J0(Distance(Line, 0, i)) * J0(Distance(Line, 0, j)));

    [Fact]
    public void A_Rician_channel_mixes_the_correlations_of_its_wave_and_of_rich_scattering()
    {
        // The mean of exp(−j2πd·sinθ·cosφ) over θ is J0(2πd·cosφ), and the mean of that over φ is J0(πd)².
        AssertCorrelation(new RicianFading(Line, 3), (i, j) => 0.75 * Math.Pow(J0(Distance(Line, i, j) / 2), 2) + 0.25 * J0(Distance(Line, i, j)));
    }

    [Fact]
    public void The_Gaussian_models_fade_as_Rayleigh()
    {
        foreach (ChannelModel model in new ChannelModel[] { new BlockCorrelation(Line), new ConstantCorrelation(Line), new ReferencePortCorrelation(Line) })
            AssertPowerLaw(model, power => 1 - Math.Exp(-power));
    }

    [Fact]
    public void The_Rician_model_fades_as_Rice()
    {
        // 2(K + 1)·power is a noncentral χ², which is a Poisson mixture of central ones.
        AssertPowerLaw(new RicianFading(Line, 4), power => Enumerable.Range(0, 30).Sum(k => Poisson.PMF(4, k) * Gamma.CDF(k + 1, 5, power)));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    public void The_Nakagami_model_fades_as_Nakagami(double m) => AssertPowerLaw(new NakagamiFading(Line, m), power => Gamma.CDF(m, m, power));

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(1000)]
    public void Nakagami_keeps_the_phase_and_the_quantile_of_rich_scattering(double m)
    {
        Channel rich = new RichScattering(Line).Draw(50, seed: 1), mapped = new NakagamiFading(Line, m).Draw(50, seed: 1);
        for (int user = 0; user < 50; user++)
        {
            for (int port = 0; port < Line.Ports; port++)
            {
                Assert.Equal(0, (mapped[port, user] / rich[port, user]).Phase, 1e-12);
                Assert.Equal(1 - Math.Exp(-rich[port, user].Power()), Gamma.CDF(m, m, mapped[port, user].Power()), 1e-8);
            }
        }
    }

    [Fact]
    public void Nakagami_keeps_the_quantile_in_both_tails()
    {
        // For m = 2 a power p becomes the q with p = 2q − ln(1 + 2q), which is 2q² where q is small.
        var link = new ComplexMatrix();
        link.Resize(1, 2);
        (link[0].Re[0], link[0].Re[1]) = (Math.Sqrt(2e-30), Math.Sqrt(60 - Math.Log(61)));
        new GammaPowerMap(2).Apply(link[0], 2, power: 1);
        Assert.Equal(1, link[0][0].Power() / 1e-15, 1e-8);
        Assert.Equal(1, link[0][1].Power() / 30, 1e-8);
    }

    [Fact]
    public void Links_scale_with_their_power_and_leave_the_padding_zero()
    {
        ChannelModel[] models =
        [
            new BlockCorrelation(Line), new ConstantCorrelation(Line), new ReferencePortCorrelation(Line),
            new RicianFading(Line, 2), new NakagamiFading(Line, 0.5),
        ];
        foreach (ChannelModel model in models)
        {
            Channel plain = model.Draw(2, seed: 3), scaled = model.Draw(3, seed: 3, linkPowers: [1, 4, 0]);
            Assert.Equal(0, (2 * plain[5, 1] - scaled[5, 1]).Magnitude, 1e-14);
            Assert.Equal(0, scaled[5, 2].Magnitude);
            for (int port = Line.Ports; port < Simd.Pad(Line.Ports); port++) Assert.Equal(0, scaled.Dense.Wanted(0)[port].Magnitude);
        }
    }

    [Fact]
    public void Settings_out_of_range_are_refused()
    {
        Assert.Contains("hold 20 ports", Assert.Throws<InputException>(() => new BlockCorrelation(Line, sizes: [10, 10])).Message);
        Assert.Contains("whole numbers", Assert.Throws<InputException>(() => new BlockCorrelation(Line, sizes: [22, -1])).Message);
        Assert.Contains("No blocks fit", Assert.Throws<InputException>(() => new BlockCorrelation(new FluidAntenna(150, 9000))).Message);
        Assert.Contains("from 0 to 1", Assert.Throws<InputException>(() => new ConstantCorrelation(Line, double.NaN)).Message);
        Assert.Contains("grid", Assert.Throws<InputException>(() => new ConstantCorrelation(new FluidAntenna((2, 2), (1, 1)))).Message);
        Assert.Contains("linear", Assert.Throws<InputException>(() => new RicianFading(Line, -3)).Message);
        Assert.Contains("0.5", Assert.Throws<InputException>(() => new NakagamiFading(Line, 0.4)).Message);
    }

    private static double J0(double wavelengths) => SpecialFunctions.BesselJ(0, 2 * Math.PI * wavelengths + 1e-300);

    private static double Distance(FluidAntenna antenna, int i, int j) =>
        double.Hypot(antenna.Position(i).X - antenna.Position(j).X, antenna.Position(i).Y - antenna.Position(j).Y);

    private static List<Complex[]> Draws(ChannelModel model) =>
    [
        .. from trial in Enumerable.Range(0, Trials)
           let channel = model.Draw(Links, seed: 1, trial)
           from user in Enumerable.Range(0, Links)
           select Enumerable.Range(0, channel.Ports).Select(port => channel[port, user]).ToArray(),
    ];

    private static void AssertCorrelation(ChannelModel model, Func<int, int, double> expected)
    {
        List<Complex[]> draws = Draws(model);
        for (int i = 0; i < Line.Ports; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Complex mean = draws.Aggregate(Complex.Zero, (sum, link) => sum + link[i] * Complex.Conjugate(link[j])) / draws.Count;
                Assert.Equal(0, (mean - expected(i, j)).Magnitude, 4 / Math.Sqrt(draws.Count));
            }
        }
    }

    // Kolmogorov and Smirnov's test, which a right law fails one time in a thousand.
    private static void AssertPowerLaw(ChannelModel model, Func<double, double> cdf)
    {
        double[] powers = [.. Draws(model).Select(link => link[4].Power()).Order()];
        for (int i = 0; i < powers.Length; i += 20) Assert.Equal((i + 0.5) / powers.Length, cdf(powers[i]), 1.95 / Math.Sqrt(powers.Length));
    }
}
