using Fama.Combining;
using Fama.Selection;

namespace Fama.Tests.Selection;

public class RandomSelectorTests
{
    [Fact]
    public void Every_set_of_different_ports_is_equally_likely()
    {
        const int Trials = 20_000, Sets = 20;
        Channel channel = new IndependentFading(new FluidAntenna(6, 1)).Draw(2, 1, 0);
        var (search, chosen) = (new RandomSelector(3).CreateSearch(), new FrontEnd());
        int Choose(int trial)
        {
            search.Run(new SearchProblem(channel, 0.1, 1, trial), chosen);
            return chosen.AllPorts.ToArray().Aggregate(0, (set, port) => set | (1 << port));
        }

        var counts = Enumerable.Range(0, Trials).CountBy(Choose).ToList();
        Assert.Equal(Sets, counts.Count);
        Assert.All(counts, count => Assert.Equal(3, int.PopCount(count.Key)));

        // χ² with 19 degrees of freedom, at the 0.1% level.
        Assert.InRange(counts.Sum(count => Math.Pow(count.Value - Trials / Sets, 2) / (Trials / Sets)), 0, 43.8);
    }
}
