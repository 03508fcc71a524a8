using BenchmarkDotNet.Attributes;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Benchmarks;

/// <summary>One selection by greedy-sum against one by DPS, on 26ghz-compact with 80 users at 35 dB, going round 16 draws.</summary>
[MemoryDiagnoser]
public class SumBenchmarks
{
    private const int Draws = 16;

    private readonly FrontEnd frontEnd = new();
    private Channel[] channels = [];
    private PortSearch decremental = null!, greedySum = null!;

    [Params(2, 8)]
    public int Chains { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var model = new FiniteScattering(new FluidAntenna((64, 13), (13, 7)), 7, 2);
        channels = [.. Enumerable.Range(0, Draws).Select(draw => model.Draw(users: 80, seed: 1, draw))];
        (decremental, greedySum) = (new DecrementalSelector(Chains).CreateSearch(), new GreedySumSelector(Chains).CreateSearch());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Draws)]
    public void Dps() => SelectOnEachDraw(decremental);

    [Benchmark(OperationsPerInvoke = Draws)]
    public void GreedySum() => SelectOnEachDraw(greedySum);

    private void SelectOnEachDraw(PortSearch search)
    {
        for (int draw = 0; draw < Draws; draw++)
            search.Run(new SearchProblem(channels[draw], Noise.FromSnrDb(35).Power, 1, draw), frontEnd);
    }
}
