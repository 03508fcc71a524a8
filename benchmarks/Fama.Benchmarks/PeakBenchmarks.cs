using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using Fama.Antennas;
using Fama.Numerics;
using Fama.Propagation;

namespace Fama.Benchmarks;

/// <summary>The main kernels beside the processor's peak. Times are for a thousand real multiply-adds.</summary>
public unsafe class PeakBenchmarks
{
    private const int Ports = 832, Interferers = 39, Rays = 50, Thousands = 96;
    private readonly ComplexMatrix rows = new(), link = new();
    private readonly PlaneWaves waves = new(Rays);
    private readonly GridResponse grid = new(new FluidAntenna((150, 3), (3, 1.6)));

    [GlobalSetup]
    public void Setup()
    {
        var random = new RandomStream(1, 0, 0, Purpose.Channel);
        rows.Resize(Interferers + 2, Ports);
        link.Resize(1, 450);
        for (int row = 0; row < rows.Rows.Count; row++) random.FillGaussian(rows[row], Ports);
        foreach (Row<double> plane in new[] { waves.Amplitude, waves.Phase, waves.X, waves.Z }) random.FillUniform(plane, Rays);
    }

    /// <summary>Twelve independent chains in registers.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Thousands)]
    public double Peak() => Simd.Run(new Chains(rows[0].Re)).Result;

    /// <summary>A column of GG†, the inner loop of IPS and DPS, at 832 ports and 40 users.</summary>
    [Benchmark(OperationsPerInvoke = 4 * Ports * Interferers / 1000)]
    public void CovarianceColumn() => RowMath.AddProducts(rows[0], rows.Rows.Slice(2, Interferers), rows[1], Ports);

    /// <summary>One link of 50 rays on 450 ports, tables included.</summary>
    [Benchmark(OperationsPerInvoke = 2 * 450 * Rays / 1000)]
    public void SumOfRays() => grid.Sum(waves, link[0]);

    private struct Chains(double* seeds) : IKernel
    {
        public double Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec* start = (TVec*)seeds;
            TVec a = start[0], b = start[1], c = start[2], d = start[3], e = start[4], f = start[5], g = start[6], h = start[7];
            TVec i = start[8], j = start[9], k = start[10], l = start[11], x = TVec.All(0.5), y = start[12];
            for (int n = 1000 * Thousands / (12 * TVec.Count); n > 0; n--)
            {
                (a, b, c, d) = (TVec.MulAdd(a, x, y), TVec.MulAdd(b, x, y), TVec.MulAdd(c, x, y), TVec.MulAdd(d, x, y));
                (e, f, g, h) = (TVec.MulAdd(e, x, y), TVec.MulAdd(f, x, y), TVec.MulAdd(g, x, y), TVec.MulAdd(h, x, y));
                (i, j, k, l) = (TVec.MulAdd(i, x, y), TVec.MulAdd(j, x, y), TVec.MulAdd(k, x, y), TVec.MulAdd(l, x, y));
            }

            Result = TVec.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
        }
    }
}
