using System.Numerics;
using BenchmarkDotNet.Attributes;
using Fama.Combining;
using Fama.Nr;
using Fama.Simulation.Links;

namespace Fama.Benchmarks;

/// <summary>A transport block of 52 PRBs among 80 users, at the SINR where min-sum loses one in ten.</summary>
public class CodedLinkBenchmarks
{
    private const int Users = 80, Blocks = 50;

    private readonly Reception output = new();
    private CodedModem link = null!;

    [Params(0, 13, 28)]
    public int Mcs { get; set; }

    [Params(1, 624)]
    public int Subcarriers { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        double sinr = Math.Pow(10, Mcs switch { 0 => -5.04, 13 => 6.35, _ => 19.81 } / 10);
        link = new CodedModem(new TransportFormat(Mcs, prbs: 52), LdpcAlgorithm.MinSum, iterations: 50);
        output.Resize(chains: 1, Users - 1, Subcarriers);
        output.AssumedSinr.Fill(sinr);
        output.NoiseVariance.Fill(1 / (sinr * Users));
        for (int user = 0; user < Users - 1; user++)
        {
            var leak = output.ResidualInterference[user];
            for (int k = 0; k < Subcarriers; k++)
                leak[k] = Complex.FromPolarCoordinates(1 / Math.Sqrt(sinr * Users), user * (k + 1));
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Blocks)]
    public int WholeBlock() => Enumerable.Range(0, Blocks).Count(trial => link.Fails(output, new(1, trial)));

    /// <summary>Encoding, mapping, interference, noise and demapping.</summary>
    [Benchmark]
    public void AllButDecoding() => link.Transmit(output, new(1, 0));
}
