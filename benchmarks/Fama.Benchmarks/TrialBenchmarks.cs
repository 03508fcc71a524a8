using BenchmarkDotNet.Attributes;
using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Benchmarks;

/// <summary>A whole narrowband trial (draw, select, SINR), and its draw alone.</summary>
[MemoryDiagnoser]
public class TrialBenchmarks
{
    private const double NoisePower = 3.1623e-4;
    private readonly FrontEnd frontEnd = new();
    private readonly Combiner combiner = new();
    private ChannelSampler sampler = null!;
    private PortSearch search = null!;
    private double[] powers = [];
    private long trial;

    /// <summary>Method, ports, users and chains. The first four are the NumPy workloads; the last two show the growth with ports.</summary>
    [Params("ips 150x3 10 4", "ips 64x13 40 8", "dps 150x3 10 4", "eps 150x3 10 2", "ips 1500x3 10 4", "ips 640x13 40 8")]
    public string Workload { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        string[] words = Workload.Split(' ', 'x');
        int[] numbers = [.. words.Skip(1).Select(int.Parse)];
        (int, int) grid = (numbers[0], numbers[1]);
        FiniteScattering model = numbers[1] == 3 ? new(new FluidAntenna(grid, (3, 1.6)), 0, 50) : new(new FluidAntenna(grid, (13, 7)), 7, 2);
        sampler = model.CreateFastSampler();
        powers = [.. Enumerable.Repeat(1.0, numbers[2])];
        search = Methods.Find(words[0])!.ForChains(numbers[3]).CreateSearch();
    }

    [Benchmark]
    public Channel Draw() => sampler.Draw(1, trial++, powers);

    [Benchmark]
    public double Trial()
    {
        Channel channel = Draw();
        search.Run(new SearchProblem(channel, NoisePower, 1, trial), frontEnd);
        return combiner.Combine(channel, channel, frontEnd, NoisePower).EffectiveSinr;
    }
}
