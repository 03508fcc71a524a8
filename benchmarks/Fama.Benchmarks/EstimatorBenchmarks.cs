using BenchmarkDotNet.Attributes;
using Fama.Csi;

namespace Fama.Benchmarks;

/// <summary>The paper's estimate on 6ghz-compact from 8112 symbols, with and without drawing the samples.</summary>
[MemoryDiagnoser]
public class EstimatorBenchmarks
{
    private const int Symbols = 8112;
    private const double NoisePower = 3.1623e-4;
    private readonly TrainingSimulator literal = new(TrainingPath.Literal), shortcut = new();
    private Channel[] channels = [];
    private long trial;

    /// <summary>40 users are more than the antenna resolves, so G̃ takes in eigenvectors of the noise: the shortcut's worst case.</summary>
    [Params(10, 40)]
    public int Users { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var model = new FiniteScattering(new FluidAntenna((150, 3), (3, 1.6)), 0, 50);
        channels = [.. Enumerable.Range(0, 8).Select(draw => model.Draw(Users, seed: 1, draw))];
    }

    /// <summary>N × T samples, the lower triangle of their covariance by the blocked product, and its leading eigenpairs alone.</summary>
    [Benchmark(Baseline = true)]
    public Channel Literal() => Estimate(literal);

    [Benchmark]
    public Channel Shortcut() => Estimate(shortcut);

    private Channel Estimate(TrainingSimulator simulator) =>
        simulator.Estimate(channels[++trial % channels.Length], Estimator.Sample, Symbols, NoisePower, new(1, trial));
}
