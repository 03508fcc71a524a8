using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>
/// The wanted signal and the variance that the ports chosen so far leave unexplained at every other port, on each
/// subcarrier: a pivoted Cholesky factorisation of Φ that never forms Φ. Adding a port raises γ by |signal|²/variance.
/// </summary>
internal sealed unsafe class Unexplained
{
    // For each subcarrier: the signal, then the variance in a real plane, then one factor column for each chosen port.
    private readonly ComplexMatrix state = new(), factors = new();
    private readonly AlignedBuffer<double> perSubcarrier = new();
    private DenseChannel channel = new();
    private int rows, chosen;

    private double* Sinr => ((double*)perSubcarrier.Row);

    private double* Noise => ((double*)perSubcarrier.Row) + channel.Subcarriers;

    /// <summary>Starts with no port chosen, and room to add <paramref name="capacity"/>.</summary>
    public void Start(DenseChannel probe, double noisePower, int capacity)
    {
        (channel, rows, chosen) = (probe, 2 + capacity, 0);
        state.Resize(probe.Subcarriers * rows, probe.Ports);
        factors.Resize(1, Math.Max(probe.Users, capacity));
        perSubcarrier.Reserve(2L * probe.Subcarriers);
        for (int f = 0; f < probe.Subcarriers; f++)
        {
            probe.Wanted(f).CopyTo(Signal(f), probe.Ports);
            Noise[f] = SelectionNoise.PortVariances(probe.Interferers(f), probe.Ports, noisePower, Variance(f));
            Sinr[f] = 0;
        }
    }

    /// <summary>Scores what each port would add. A port that is already chosen scores 0.</summary>
    public Span<double> Score(BandScore score, Objective objective)
    {
        score.Start(channel.Ports, objective == Objective.Rate);
        for (int f = 0; f < channel.Subcarriers; f++)
            score.Add(new Gain(Signal(f), Variance(f), objective == Objective.Rate ? 1 + Sinr[f] : 1));
        return score.Finish();
    }

    public void Add(int port)
    {
        int ports = channel.Ports;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            // Column `port` of GG†, less what the earlier ports explain. The noise is on the diagonal only.
            ComplexRows interferers = channel.Interferers(f), earlier = state.Rows.Slice(f * rows + 2, chosen);
            ComplexRow column = earlier[chosen], signal = Signal(f);
            column.Clear(ports);
            RowMath.ConjugateColumn(interferers, port, 1, factors[0]);
            RowMath.AddProducts(column, interferers, factors[0], ports);
            RowMath.ConjugateColumn(earlier, port, -1, factors[0]);
            RowMath.AddProducts(column, earlier, factors[0], ports);

            double scale = 1 / Math.Sqrt(Variance(f)[port]);
            Complex innovation = signal[port] * scale;
            Sinr[f] += innovation.Real * innovation.Real + innovation.Imaginary * innovation.Imaginary;
            Simd.Run(new Conditioning(column, scale, innovation, signal, Variance(f), Noise[f], ports));
            signal[port] = 0;
            Variance(f)[port] = double.PositiveInfinity;
        }

        chosen++;
    }

    private ComplexRow Signal(int subcarrier) => state[subcarrier * rows];

    private Row<double> Variance(int subcarrier) => state[subcarrier * rows + 1].Re;

    private readonly struct Gain(ComplexRow signal, double* variance, double relativeTo) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double> =>
            VecMath.Power(TVec.Load(signal.Re + port), TVec.Load(signal.Im + port)) / (TVec.Load(variance + port) * TVec.All(relativeTo));
    }

    private readonly struct Conditioning(ComplexRow column, double scale, Complex innovation, ComplexRow signal, double* variance, double noise, int ports) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec factor = TVec.All(scale), zr = TVec.All(innovation.Real), zi = TVec.All(innovation.Imaginary), floor = TVec.All(noise);
            double* cr = column.Re, ci = column.Im, hr = signal.Re, hi = signal.Im, v = variance;
            for (nint k = 0, end = ports; k < end; k += TVec.Count)
            {
                TVec re = TVec.Load(cr + k) * factor, im = TVec.Load(ci + k) * factor;
                re.Store(cr + k);
                im.Store(ci + k);
                TVec.MulAdd(im, zi, TVec.MulSub(re, zr, TVec.Load(hr + k))).Store(hr + k);
                TVec.MulSub(im, zr, TVec.MulSub(re, zi, TVec.Load(hi + k))).Store(hi + k);

                // A port's own noise is never explained.
                TVec.Max(TVec.MulSub(im, im, TVec.MulSub(re, re, TVec.Load(v + k))), floor).Store(v + k);
            }
        }
    }
}
