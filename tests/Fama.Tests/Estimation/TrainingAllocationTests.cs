using Fama.Combining;
using Fama.Csi;
using Fama.Selection;
using Fama.Tests.Selection;

namespace Fama.Tests.Estimation;

[Collection(nameof(AllocationTests))]
public class TrainingAllocationTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(500)]
    public void Wideband_trials_with_and_without_training_allocate_nothing_once_their_scratch_has_grown(int symbols)
    {
        var sampler = new ClusteredDelayLine(new FluidAntenna((20, 3), (3, 1.6)), new OfdmCarrier(2, 15), DelayProfile.D, 100).CreateSampler();
        var (simulator, search, frontEnd, combiner) = (new TrainingSimulator(), new IncrementalSelector(3).CreateSearch(), new FrontEnd(), new Combiner());
        long before = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            if (trial == 45) before = GC.GetAllocatedBytesForCurrentThread();
            Channel actual = sampler.Draw(1, trial, [1, 1, 1, 1, 1]);
            Channel known = trial % 3 == 2 ? actual : simulator.Estimate(actual, (Estimator)(trial % 3), symbols, 1e-3, new(1, trial));
            search.Run(new SearchProblem(known, 1e-3, 1, trial), frontEnd);
            combiner.Combine(known, actual, frontEnd, 1e-3);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
