using BenchmarkDotNet.Attributes;
using Fama.Simulation;
using Fama.Simulation.Trials;

namespace Fama.Benchmarks;

/// <summary>What sounding, a delay and a least spacing add to a trial of IPS on 6ghz-compact with 10 users.</summary>
[MemoryDiagnoser]
public class ReceiverBenchmarks
{
    private Replay plain = null!, sounded = null!, aged = null!, spaced = null!;
    private long trial;

    [Params(4, 8)]
    public int Chains { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (plain, sounded) = (Trials(), Trials("sounding.observed_ports=32"));
        (aged, spaced) = (Trials("channel.doppler_hz=20", "receiver.delay_ms=0.5"), Trials("receiver.min_spacing=0.25"));
    }

    [Benchmark(Baseline = true)]
    public double Plain() => plain.Run(trial++).Rate;

    [Benchmark]
    public double Sounded() => sounded.Run(trial++).Rate;

    [Benchmark]
    public double Aged() => aged.Run(trial++).Rate;

    [Benchmark]
    public double Spaced() => spaced.Run(trial++).Rate;

    private Replay Trials(params string[] keys)
    {
        string toml = $"preset = '6ghz-compact'\nlink.users = 10\nreceiver.method = 'ips'\nreceiver.rf_chains = {Chains}";
        var scenario = Scenario.Parse(toml, overrides: keys);
        return new Replay(scenario, scenario.Points[0]);
    }
}

/// <summary>The pattern and the interpolator for 256 observed ports of 16,384.</summary>
[MemoryDiagnoser]
public class SoundingSetupBenchmarks
{
    private readonly FluidAntenna antenna = new((128, 128), (8, 8));
    private readonly Noise error = Noise.FromSnrDb(45);

    [Benchmark]
    public PortInterpolator SetUp() => new(antenna, PortInterpolator.PortsToObserve(antenna, 256, error), error);
}
