using System.Numerics;
using Fama.Simulation.Links;
using MathNet.Numerics.Distributions;

namespace Fama.Simulation.Tests.Links;

public class InterferencePlusNoiseTests
{
    public static MatrixTheoryData<int, int> OrdersAndSubcarriers => new([2, 4, 6, 8], [1, 5, 60]);

    [Theory]
    [MemberData(nameof(OrdersAndSubcarriers))]
    public void Each_interferer_sends_every_point_of_the_constellation_equally_often(int order, int subcarriers)
    {
        const int Interferers = 70;
        int side = 1 << (order / 2);
        double unit = Math.Sqrt(1.5 / (side * side - 1));
        var grid = new ResourceGrid(Symbols: 5 * 1001, Width: 60);
        var disturbance = new InterferencePlusNoise(grid, order);
        static Complex Gain(int subcarrier) => Complex.FromPolarCoordinates(1 + subcarrier, 0.3 + subcarrier);

        foreach (int only in new[] { 0, 5, 16, 63, 64, Interferers - 1 })
        {
            disturbance.Draw(Outputs.Of(subcarriers, Interferers, (user, k) => user == only ? Gain(k) : 0, _ => 0), new(1, only));
            var counts = new int[side * side];
            for (int i = 0; i < grid.Symbols; i++)
            {
                var point = new Complex(disturbance[0][i], disturbance[1][i]) / Gain(i % 60 * subcarriers / 60) / unit;
                var index = (point + new Complex(side - 1, side - 1)) / 2;
                var (x, y) = ((int)Math.Round(index.Real), (int)Math.Round(index.Imaginary));
                Assert.Equal(0, (index - new Complex(x, y)).Magnitude, 1e-4);
                counts[x * side + y]++;
            }

            double expected = (double)grid.Symbols / counts.Length;
            Assert.InRange(ChiSquared.CDF(counts.Length - 1, counts.Sum(count => Math.Pow(count - expected, 2) / expected)), 1e-5, 1 - 1e-5);
        }
    }

    // Shared random bits would add equal gains coherently, or correlate symbols.
    [Theory]
    [MemberData(nameof(OrdersAndSubcarriers))]
    public void Interferers_and_symbols_are_independent(int order, int subcarriers)
    {
        var grid = new ResourceGrid(Symbols: 60_000, Width: 60);
        var disturbance = new InterferencePlusNoise(grid, order);
        disturbance.Draw(Outputs.Of(subcarriers, 199, (_, _) => 1 / Math.Sqrt(200), _ => 1.0 / 200), new(2, 0));
        var values = Values(disturbance, grid.Symbols);

        Assert.Equal(1, values.Average(value => Math.Pow(value.Magnitude, 2)), 0.02);
        Assert.Equal(0, values.Average(value => value.Real * value.Imaginary), 0.01);
        foreach (int lag in new[] { 1, 2, 8, 16, 60 })
            Assert.Equal(0, values.Zip(values[lag..], (a, b) => (a * Complex.Conjugate(b)).Real).Average(), 0.015);
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(1e-30)]
    public void Noise_is_circular_gaussian_with_its_subcarriers_variance(double variance)
    {
        var grid = new ResourceGrid(Symbols: 400_000, Width: 4);
        var disturbance = new InterferencePlusNoise(grid, 2);
        disturbance.Draw(Outputs.Of(4, 0, (_, _) => 0, k => variance * (1 + k)), new(3, 0));
        Complex[] values = [.. Values(disturbance, grid.Symbols).Select((value, i) => value / Math.Sqrt(variance * (1 + i % 4) / 2))];

        foreach (double angle in new[] { 0, 0.7, Math.PI / 2, 2.5, Math.PI, 4.5 })
        {
            foreach (double threshold in new[] { 0, 0.5, 1, 2, 3, 3.5 })
            {
                double tail = Normal.CDF(0, 1, -threshold), cos = Math.Cos(angle), sin = Math.Sin(angle);
                int count = values.Count(value => value.Real * cos + value.Imaginary * sin > threshold);
                Assert.Equal(tail * values.Length, count, 4 * Math.Sqrt(values.Length * tail * (1 - tail)));
            }
        }
    }

    private static Complex[] Values(InterferencePlusNoise disturbance, int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Complex(disturbance[0][i], disturbance[1][i]))];
}
