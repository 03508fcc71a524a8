using Fama.Combining;
using Fama.Selection;

namespace Fama.Tests.Selection;

// A collection on another thread can move this thread's count of allocated bytes, so these run alone.
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public class AllocationTests
{
    [Theory]
    [InlineData("ips", 150, 4)]
    [InlineData("dps", 150, 4)]
    [InlineData("ss", 150, 4)]
    [InlineData("cuma", 150, 4)]
    [InlineData("geport", 150, 4)]
    [InlineData("eps", 150, 2)]
    [InlineData("eps", 30, 4)]
    [InlineData("eps", 5, 12)]
    [InlineData("swap", 150, 4)]
    [InlineData("multistart", 150, 4)]
    [InlineData("greedy-sum", 150, 1)]
    [InlineData("greedy-sum", 150, 4)]
    public void A_trial_allocates_nothing(string method, int columns, int chains)
    {
        var sampler = new FiniteScattering(new FluidAntenna((columns, 3), (3.0, 1.6)), 0, 50).CreateSampler();
        PortSearch search = Methods.Find(method)!.ForChains(chains).CreateSearch();
        (FrontEnd frontEnd, Combiner combiner, double[] powers) = (new FrontEnd(), new Combiner(), [.. Enumerable.Repeat(1.0, 10)]);
        long before = 0;
        for (int trial = 0; trial < 25; trial++)
        {
            if (trial == 10) before = GC.GetAllocatedBytesForCurrentThread();
            Channel channel = sampler.Draw(1, trial, powers);
            search.Run(new SearchProblem(channel, 1e-3, 1, trial), frontEnd);
            combiner.Combine(channel, channel, frontEnd, 1e-3);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
