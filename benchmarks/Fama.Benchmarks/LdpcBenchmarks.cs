using BenchmarkDotNet.Attributes;
using Fama.Nr;
using Fama.Nr.Ldpc;
using Fama.Numerics;

namespace Fama.Benchmarks;

/// <summary>One iteration of each decoder: a fiftieth of a block of pure noise, with its set-up and its stopping checks.</summary>
public class LdpcBenchmarks
{
    private const int Iterations = 50;

    private static readonly Dictionary<string, (BaseGraph Graph, int Z, int Rows)> Shapes = new()
    {
        ["BG1 Z384 rate 1/3"] = (BaseGraph.One, 384, 46),
        ["BG1 Z384 rate 0.88"] = (BaseGraph.One, 384, 5),
        ["BG2 Z208 rate 1/5"] = (BaseGraph.Two, 208, 42),
    };

    private LdpcDecoder decoder = null!;
    private byte[] message = [];

    public static IEnumerable<string> Codes => Shapes.Keys;

    [ParamsSource(nameof(Codes))]
    public string Code { get; set; } = "";

    [ParamsAllValues]
    public LdpcAlgorithm Algorithm { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var (graph, z, rows) = Shapes[Code];
        var code = new LdpcCode(graph, z, graph.SystematicColumns * z);
        decoder = LdpcDecoder.Create(code, [.. Enumerable.Range(0, rows)], Algorithm, Simd.Bits);
        message = new byte[code.MessageBits / 8];
        var random = new Random(1);
        foreach (ref float llr in decoder.Llrs[code.PuncturedBits..])
            llr = 8 * random.NextSingle() - 4;
        if (Iteration() != Iterations)
            throw new InvalidOperationException("The decoder stopped early, so the time would not be that of an iteration.");
    }

    [Benchmark(OperationsPerInvoke = Iterations)]
    public int Iteration()
    {
        decoder.Decode(Iterations, Crc.Crc24B, message, out int iterations);
        return iterations;
    }
}
