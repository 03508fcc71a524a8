using System.Runtime.CompilerServices;
using Fama.Propagation;
using Fama.Threading;

namespace Fama.Antennas;

/// <summary>A Gaussian field at the ports, held as a low-rank factor of their correlation, Σ = F·Fᵀ.</summary>
internal sealed class CorrelatedRayleigh
{
    // The variance that a port may lack. The correlations themselves are good to about 1e-15.
    private const double Tolerance = 1e-12;
    private readonly List<Row<double>> columns = [];

    public CorrelatedRayleigh(PortCorrelation correlation)
        : this(correlation.Ports, (port, other) => correlation[port, other])
    {
    }

    /// <summary>Factors by pivoted Cholesky, which stops at the numerical rank: close ports make Σ singular.</summary>
    public CorrelatedRayleigh(int ports, Func<int, int, double> covariance)
    {
        Ports = ports;
        double[] unexplained = [.. Enumerable.Range(0, ports).Select(port => covariance(port, port))];
        double power = unexplained.Sum();
        using var step = new LongStep("factoring the ports' correlation");
        for (double largest = unexplained.Max(); largest > Tolerance; largest = unexplained.Max())
        {
            // The rank is not known yet. Most columns take an equal part of the power, and the last few take the digits.
            double explained = 1 - unexplained.Sum() / power, digits = Math.Log(Math.Min(1, largest)) / Math.Log(Tolerance);
            step.Report(0.7 * explained * explained + 0.3 * digits);

            // Symmetric ports tie. The margin makes every processor pick the same one, and so draw the same channels.
            int pivot = Array.FindIndex(unexplained, variance => variance > 0.9 * largest);
            Row<double> column = new AlignedBuffer<double>(ports).Row;
            for (int k = 0; k < ports; k++) column[k] = covariance(k, pivot);
            foreach (Row<double> earlier in columns) Simd.Run(new Subtracting(column, earlier, earlier[pivot]));
            double scale = 1 / Math.Sqrt(unexplained[pivot]);
            for (int k = 0; k < ports; k++)
            {
                column[k] *= scale;
                unexplained[k] -= column[k] * column[k];
            }

            unexplained[pivot] = 0;
            columns.Add(column);
        }
    }

    public int Ports { get; }

    public int Rank => columns.Count;

    /// <summary>An entry of F.</summary>
    public double this[int port, int column] => columns[column][port];

    /// <summary>Draws the z of a link F·z.</summary>
    [MethodImpl(Simd.Inline)]
    public void DrawWhite(ref RandomStream random, Doppler motion, double power, ComplexRow white)
    {
        random.FillGaussian(white, Rank, power);
        motion.Fade(white, Rank, power);
    }

    /// <summary>Writes F·z.</summary>
    public void Colour(ComplexRow white, ComplexRow link) => Simd.Run(new Colouring(columns, white, link, adds: false));

    /// <summary>Adds F·z.</summary>
    public void AddColoured(ComplexRow white, ComplexRow target) => Simd.Run(new Colouring(columns, white, target, adds: true));

    /// <summary>The eigenvalues of Σ that are not 0, the largest first. They are those of the small matrix Fᵀ·F.</summary>
    public double[] Eigenvalues()
    {
        if (Rank == 0) return [];
        var (gram, eigen) = (new ComplexMatrix(), new HermitianEigen());
        gram.Resize(columns.Count, columns.Count);
        using (var step = new LongStep("preparing the correlation's eigenvalues"))
        {
            for (int i = 0; i < columns.Count; i++)
            {
                ComplexRow row = gram[i];
                for (int j = 0; j <= i; j++)
                {
                    step.Report((double)i * i / columns.Count / columns.Count);
                    row[j] = Dot(columns[i].Span, columns[j].Span);
                }
            }
        }

        using var solving = new LongStep("finding the correlation's eigenvalues");
        eigen.Solve(gram.Rows, count: 0, solving);
        return eigen.AllValues.ToArray();
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++) sum += a[k] * b[k];
        return sum;
    }

    // target −= factor·column. Never fused, so that the factor is the same to the bit at every vector width.
    private readonly struct Subtracting(Row<double> target, Row<double> column, double factor) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            (Row<double> left, Row<double> term, TVec times) = (target, column, TVec.All(factor));
            for (nint k = 0; k < left.Length; k += TVec.Count) left.Store(k, left.Load<TVec>(k) - term.Load<TVec>(k) * times);
        }
    }

    // link = F·white, or += if it adds, four columns a pass. Past the last column, white's zero padding cancels a repeat of it.
    private readonly unsafe struct Colouring(List<Row<double>> columns, ComplexRow white, ComplexRow link, bool adds) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = link.Re, im = link.Im;
            nint end = Simd.Pad(columns[0].Length);
            for (int j = 0; j < columns.Count; j += 4)
            {
                double* a = Column(j), b = Column(j + 1), c = Column(j + 2), d = Column(j + 3), x = white.Re + j, y = white.Im + j;
                TVec ar = TVec.All(x[0]), br = TVec.All(x[1]), cr = TVec.All(x[2]), dr = TVec.All(x[3]);
                TVec ai = TVec.All(y[0]), bi = TVec.All(y[1]), ci = TVec.All(y[2]), di = TVec.All(y[3]);
                bool isFirst = j == 0 && !adds;
                for (nint k = 0; k < end; k += TVec.Count)
                {
                    ComplexVec<TVec> sum = isFirst ? default : ComplexVec.Load<TVec>(re + k, im + k);
                    TVec fa = TVec.Load(a + k), fb = TVec.Load(b + k), fc = TVec.Load(c + k), fd = TVec.Load(d + k);
                    TVec.MulAdd(fd, dr, TVec.MulAdd(fc, cr, TVec.MulAdd(fb, br, TVec.MulAdd(fa, ar, sum.Re)))).Store(re + k);
                    TVec.MulAdd(fd, di, TVec.MulAdd(fc, ci, TVec.MulAdd(fb, bi, TVec.MulAdd(fa, ai, sum.Im)))).Store(im + k);
                }
            }
        }

        private double* Column(int j) => columns[Math.Min(j, columns.Count - 1)];
    }
}
