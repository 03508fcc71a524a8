using Fama.Combining;
using Fama.Selection;

namespace Fama.Tests.Selection;

public class FixedSelectorTests
{
    [Theory]
    [InlineData(40, 1, 2, 0, new[] { 0 })]
    [InlineData(40, 1, 2, 0, new[] { 0, 13, 26, 39 })]
    [InlineData(1, 10, 0, 2, new[] { 0, 2, 4, 6, 9 })]
    [InlineData(3, 3, 1, 1, new[] { 0, 2, 8 })] // the far corner, and then the lower of the two that tie
    [InlineData(3, 3, 1, 1, new[] { 0, 2, 4, 6, 8 })]
    [InlineData(3, 3, 10, 1, new[] { 0, 2, 4, 8 })] // by distance, not by index
    [InlineData(2, 2, 0, 0, new[] { 0, 1, 2, 3 })]
    public void The_ports_are_spread_over_the_antenna(int n1, int n2, double w1, double w2, int[] expected)
    {
        var antenna = new FluidAntenna((n1, n2), (w1, w2));
        var (search, chosen) = (new FixedSelector(expected.Length).CreateSearch(), new FrontEnd());
        for (int trial = 0; trial < 2; trial++)
        {
            search.Run(new SearchProblem(new IndependentFading(antenna).Draw(3, 1, trial), 0.1, 1, trial) { Antenna = antenna }, chosen);
            Assert.Equal(expected, chosen.AllPorts.ToArray());
        }
    }
}
