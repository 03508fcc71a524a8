using Fama.Antennas;
using Fama.Propagation;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Channels;

/// <summary>What a model works out before its first draw.</summary>
public class SetUpTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 1)]
    [InlineData(1, 8)]
    [InlineData(6, 4)]
    [InlineData(5, 7)]
    [InlineData(4, 3)]
    public void The_eigenvalues_by_symmetry_are_those_of_the_whole_matrix(int n1, int n2)
    {
        var antenna = new FluidAntenna((n1, n2), (n1 > 1 ? 1.7 : 0, n2 > 1 ? 1.1 : 0));
        PortCorrelation correlation = antenna.CorrelationIn(GaussianField.Isotropic);
        var whole = Matrix<double>.Build.Dense(antenna.Ports, antenna.Ports, (port, other) => correlation[port, other]);
        double[] expected = [.. whole.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending()];
        double[] actual = antenna.EigenvaluesIn(GaussianField.Isotropic);
        for (int i = 0; i < expected.Length; i++) Assert.Equal(expected[i], actual.ElementAtOrDefault(i), 1e-9);
    }

    [Fact]
    public void Models_that_differ_only_in_their_waves_share_one_factor()
    {
        var antenna = new FluidAntenna(30, 2.5);
        Assert.Same(new RicianFading(antenna, 1).Received!.Field, new RicianFading(new FluidAntenna(30, 2.5), 5).Received!.Field);
        Assert.NotSame(new RichScattering(antenna).Received!.Field, new IsotropicScattering(antenna).Received!.Field);
    }

    // Trying all 7e10 sets would take hours.
    [Fact]
    public void Where_all_ports_are_alike_the_exhaustive_search_takes_the_first()
    {
        Channel channel = new Awgn(new FluidAntenna(1150, 0)).Draw(users: 3, seed: 1);
        Assert.Equal([0, 1, 2, 3], new ExhaustiveSelector(4).Select(channel, Noise.FromSnrDb(10)).Ports);
    }
}
