using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Benchmarks;

/// <summary>A trial of IPS with 8 chains on 26ghz-compact over CDL-E (832 ports, 792 subcarriers), and its first stages alone.</summary>
[MemoryDiagnoser]
public class WidebandBenchmarks
{
    private const int Chains = 8;
    private const double NoisePower = 3.1623e-4;
    private readonly ChannelSampler sampler = new ClusteredDelayLine(new FluidAntenna((64, 13), (13, 7)), new OfdmCarrier(66, 60), DelayProfile.E, 20).CreateSampler();
    private readonly PortSearch search = new IncrementalSelector(Chains).CreateSearch();
    private readonly FrontEnd frontEnd = new();
    private readonly Combiner combiner = new();
    private double[] powers = [];
    private long trial;

    [Params(20, 80, 200)]
    public int Users { get; set; }

    [GlobalSetup]
    public void Setup() => powers = [.. Enumerable.Repeat(1.0, Users)];

    [GlobalCleanup]
    public static void ReportMemory()
    {
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"// Peak memory of the process so far: {process.PeakWorkingSet64 >> 20} MiB");
    }

    [Benchmark]
    public int Draw() => ((TappedChannel)Next()).Taps(Users - 1).Count;

    [Benchmark]
    public Channel DrawAndProbe() => Next().DenseFor(Chains, Objective.Rate);

    [Benchmark]
    public double Trial()
    {
        Channel channel = Next();
        search.Run(new SearchProblem(channel, NoisePower, 1, trial), frontEnd);
        return combiner.Combine(channel, channel, frontEnd, NoisePower).EffectiveSinr;
    }

    private Channel Next() => sampler.Draw(1, trial++, powers);
}
