using BenchmarkDotNet.Attributes;
using Fama.Combining;
using Fama.Selection;
using Fama.Simulation;

namespace Fama.Benchmarks;

/// <summary>What scheduling and tallying add to the quickest usual trial: a whole run on one thread beside a bare loop over the same trials.</summary>
[MemoryDiagnoser]
public class EngineBenchmarks
{
    private const int Trials = 5000;

    private readonly Scenario scenario = Scenario.Parse($"preset = '6ghz-compact'\nlink.users = 10\nreceiver.method = 'ips'\nreceiver.rf_chains = 4\nstop.trials = {Trials}");

    [Benchmark(Baseline = true, OperationsPerInvoke = Trials)]
    public double BareLoop()
    {
        var point = scenario.Points[0];
        var sampler = scenario.ModelOf(point).CreateFastSampler();
        var search = point.Create<PortSelector>().CreateSearch();
        var (frontEnd, combiner) = (new FrontEnd(), new Combiner());
        double[] powers = [.. Enumerable.Repeat(1.0, point.Users)];
        double noisePower = Noise.FromSnrDb(point.SnrDb).Power, sum = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var channel = sampler.Draw(point.Seed, trial, powers);
            search.Run(new SearchProblem(channel, noisePower, point.Seed, trial), frontEnd);
            sum += combiner.Combine(channel, channel, frontEnd, noisePower).EffectiveSinr;
        }
        return sum;
    }

    [Benchmark(OperationsPerInvoke = Trials)]
    public Results Run() => scenario.Run(threads: 1);
}
