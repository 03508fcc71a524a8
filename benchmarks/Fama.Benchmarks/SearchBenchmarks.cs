using BenchmarkDotNet.Attributes;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Benchmarks;

/// <summary>One selection on one thread, without the draw: 450 ports, 10 users and 35 dB, going round 32 draws.</summary>
[MemoryDiagnoser]
public class SearchBenchmarks
{
    private static readonly int[] Chains = [2, 3, 4, 8];
    private readonly FrontEnd frontEnd = new();
    private Channel[] channels = [];
    private PortSearch search = null!;
    private long trial;

    public static IEnumerable<string> Workloads =>
        from method in Methods.All
        from chains in Chains
        where method.Name == "eps" ? chains <= 4 : chains != 3
        select $"{method.Name} {chains}";

    /// <summary>Method and chains.</summary>
    [ParamsSource(nameof(Workloads))]
    public string Workload { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var model = new FiniteScattering(new FluidAntenna((150, 3), (3, 1.6)), 0, 50);
        channels = [.. Enumerable.Range(0, 32).Select(draw => model.Draw(users: 10, seed: 1, draw))];
        string[] words = Workload.Split(' ');
        search = Methods.Find(words[0])!.ForChains(int.Parse(words[1], provider: null)).CreateSearch();
    }

    [Benchmark]
    public void Select() => search.Run(new SearchProblem(channels[++trial % channels.Length], Noise.FromSnrDb(35).Power, 1, trial), frontEnd);
}
