using BenchmarkDotNet.Attributes;
using Fama.Analysis;
using Fama.Channels;

namespace Fama.Benchmarks;

/// <summary>One link of the models whose draw is linear in the ports, and one point of the outage in closed form.</summary>
public class FieldBenchmarks
{
    private readonly int[] blocks = [18, 18, 11, 11, 9, 9, 8, 8, 7, 1];
    private readonly Dictionary<(string, int), ChannelSampler> samplers = [];
    private long trial;

    [GlobalSetup]
    public void Setup()
    {
        foreach (int ports in (int[])[100, 10_000])
        {
            var antenna = new FluidAntenna(ports, 4);
            samplers[("block", ports)] = new BlockCorrelation(antenna).CreateSampler();
            samplers[("constant", ports)] = new ConstantCorrelation(antenna).CreateSampler();
            samplers[("reference-port", ports)] = new ReferencePortCorrelation(antenna).CreateSampler();
        }
    }

    [Benchmark]
    [Arguments("block", 100), Arguments("constant", 100), Arguments("reference-port", 100)]
    [Arguments("block", 10_000), Arguments("constant", 10_000), Arguments("reference-port", 10_000)]
    public Channel Link(string model, int ports) => samplers[(model, ports)].Draw(1, trial++, [1]);

    [Benchmark]
    [Arguments(0.97, 3, 1.0), Arguments(0.97, 300, 0.03), Arguments(BestPortOutage.MostMu2, 300, 0.03)]
    public double ClosedForm(double mu2, int users, double threshold) => new BestPortOutage(blocks, mu2).OfSir(users - 1, threshold);
}
