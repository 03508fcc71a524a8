using BenchmarkDotNet.Attributes;
using Fama.Simulation;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Datasets;
using Fama.Simulation.Samples;

namespace Fama.Benchmarks;

/// <summary>A file of 1,000 samples of 450 ports and 10 users (72 MB) through selection on one thread, in each storage order.</summary>
[MemoryDiagnoser]
public class ChannelFileBenchmarks
{
    private DirectoryInfo folder = null!;

    [Params("npy", "npz", "mat")]
    public string Format { get; set; } = "";

    private string File => Path.Combine(folder.FullName, $"H.{Format}");

    [GlobalSetup]
    public void Write()
    {
        folder = Directory.CreateTempSubdirectory("fama-benchmark-");
        var scenario = Scenario.Parse("preset = \"6ghz-compact\"", overrides: ["link.users=10", "receiver.method=ips", "receiver.rf_chains=4"]);
        new ChannelDataset(scenario, 1000, indexBase: 1).Write(File, Environment.ProcessorCount, null, default);
    }

    [GlobalCleanup]
    public void Delete() => folder.Delete(recursive: true);

    /// <summary>The least that any reader must do.</summary>
    [Benchmark(Baseline = true)]
    public void ReadBytes()
    {
        using var stream = System.IO.File.OpenRead(File);
        stream.CopyTo(Stream.Null);
    }

    [Benchmark]
    public double Select()
    {
        using var file = ChannelFile.Open(new ChannelSource(File) { Options = new() { Threads = 1 } });
        double sum = 0;
        var selection = new BatchSelection(file, () => [new(new IncrementalSelector(4).CreateSearch(), new())], Noise.FromSnrDb(35), 1);
        selection.Run(() => 0, _ => (_, _, _, output) => sum += output.Rate, _ => { });
        return sum;
    }
}
