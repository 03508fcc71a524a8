using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>One draw, laid out for adding ports together: each port's gains on all subcarriers are one row.</summary>
/// <remarks>A row holds the conjugates of the interferers' gains, subcarrier by subcarrier, and then the wanted gains.</remarks>
internal sealed class SumProblem(int chains, int maxPorts, bool apart, Objective objective)
{
    // A sum has up to Nmax² times a port's power, so rounding swallows the noise sooner than in SelectionNoise: 100 dB down.
    private const double NoiseFloor = 1e-10;

    private readonly ComplexMatrix byPort = new();
    private readonly AlignedBuffer<double> variances = new(), noises = new();
    private readonly AlignedBuffer<int> used = new();
    private int width;

    public DenseChannel Channel { get; private set; } = new();

    public int Chains => chains;

    /// <summary>Nmax.</summary>
    public int MaxPorts => Math.Min(maxPorts, Ports);

    /// <summary>Whether a port may feed only one chain.</summary>
    public bool Apart => apart;

    /// <summary>Whether the objective is Σ ln(1 + γ) over the subcarriers. Otherwise it is Σ γ.</summary>
    public bool ByRate => objective == Objective.Rate && Subcarriers > 1;

    public int Ports => Channel.Ports;

    public int Subcarriers => Channel.Subcarriers;

    public int RowLength => byPort.Length;

    public void Start(DenseChannel dense, double noisePower)
    {
        (Channel, width) = (dense, Simd.Pad(dense.Users - 1));
        byPort.Resize(Ports, checked((width + 1) * Subcarriers));
        variances.Reserve((long)Subcarriers * Simd.Pad(Ports));
        noises.Reserve(Subcarriers);
        used.Reserve(Ports);
        for (int f = 0; f < Subcarriers; f++)
        {
            Span<double> variance = Variances(f).Padded;
            variance.Clear();
            RowMath.AddPowers(Variances(f), dense.Interferers(f), variance.Length);
            double total = 0;
            foreach (double power in variance) total += power;
            double noise = noises.Row[f] = Math.Max(noisePower, NoiseFloor * total / Ports);
            foreach (ref double power in variance) power += noise;
            CopyByPort(f);
        }
    }

    /// <summary>σ².</summary>
    public double Noise(int subcarrier) => noises.Row[subcarrier];

    /// <summary>diag Φ.</summary>
    public Row<double> Variances(int subcarrier) => variances.Row.Slice((nint)subcarrier * Simd.Pad(Ports), Ports);

    /// <summary>The least variance that a chain is taken to have left, so that one which repeats the others adds nothing.</summary>
    public double LeastVariance(int subcarrier, double chainVariance) => 1e-6 * Noise(subcarrier) + 1e-14 * chainVariance;

    /// <summary>The phase to which a chain leans at a start. The chains share out the circle, and two stand at right angles.</summary>
    public Complex PhaseOf(int chain, double turn) => Complex.FromPolarCoordinates(1, Math.Tau * (turn + chain / Math.Max(chains, 4.0)));

    public ComplexRow Port(int port) => byPort[port];

    /// <summary>The interferers' part of a row, or of a sum of rows.</summary>
    public ComplexRow Interference(ComplexRow row, int subcarrier) => row.Slice(subcarrier * width, Channel.Users - 1);

    /// <summary>The wanted part of a row, or of a sum of rows.</summary>
    public ComplexRow Wanted(ComplexRow row) => row.Slice(Subcarriers * width, Subcarriers);

    /// <summary>sum = Σ switches[k]·row k. Most switches are off, and those cost nothing.</summary>
    [MethodImpl(Simd.Hot)]
    public void Sum(Row<double> switches, ComplexRow sum)
    {
        Span<int> ports = used.Span;
        int count = 0;
        for (int port = 0; port < switches.Length; port++)
        {
            ports[count] = port;
            count += switches[port] > 0 ? 1 : 0;
        }

        sum.Clear();
        Simd.Run(new Summing(byPort.Rows, used.Row.Slice(0, count), switches, sum));
    }

    [MethodImpl(Simd.Hot)]
    private void CopyByPort(int subcarrier)
    {
        MatrixMath.Transpose(Channel.Interferers(subcarrier), byPort.Rows.Columns(subcarrier * width, width), conjugate: true);
        ComplexRow wanted = Channel.Wanted(subcarrier);
        for (int port = 0, interferers = Channel.Users - 1; port < Ports; port++)
        {
            ComplexRow row = byPort[port], interference = Interference(row, subcarrier);
            for (int padding = interferers; padding < width; padding++) interference[padding] = 0;
            Wanted(row)[subcarrier] = wanted[port];
        }
    }

    private readonly unsafe struct Summing(ComplexRows rows, Row<int> ports, Row<double> switches, ComplexRow sum) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = sum.Re, im = sum.Im, share = switches, start = rows.Start;
            int* port = ports, last = port + ports.Length;
            nint stride = rows.Stride, end = rows.Length;
            for (; port + 4 <= last; port += 4)
            {
                double* p = start + 2 * stride * port[0], q = start + 2 * stride * port[1];
                double* r = start + 2 * stride * port[2], s = start + 2 * stride * port[3];
                TVec a = TVec.All(share[port[0]]), b = TVec.All(share[port[1]]);
                TVec c = TVec.All(share[port[2]]), d = TVec.All(share[port[3]]);
                for (nint k = 0, j = stride; k < end; k += TVec.Count, j += TVec.Count)
                {
                    ComplexVec.Load<TVec>(re + k, im + k)
                        .PlusProduct(ComplexVec.Load<TVec>(p + k, p + j), a)
                        .PlusProduct(ComplexVec.Load<TVec>(q + k, q + j), b)
                        .PlusProduct(ComplexVec.Load<TVec>(r + k, r + j), c)
                        .PlusProduct(ComplexVec.Load<TVec>(s + k, s + j), d)
                        .Store(re + k, im + k);
                }
            }

            for (; port < last; port++) RowMath.AddProduct(sum, rows[*port], share[*port], rows.Length);
        }
    }
}
