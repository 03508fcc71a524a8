using Fama.Antennas;

namespace Fama.Csi;

/// <summary>
/// What noisy measurements of some ports O tell of all N, for a link of power 1 with the correlation R. It is a Cholesky
/// factorisation of R + εI with the observed ports as pivots, so it has one column L_t for each of them and is never N × N.
/// </summary>
/// <remarks>
/// The columns are real. Each is held folded, with the first half of the ports in a complex row's real plane and the second half
/// in its imaginary plane, so that the complex kernels waste no work on it.
/// </remarks>
internal sealed class PortPosterior
{
    /// <summary>The most ports times observed ports, which is 256 MiB.</summary>
    public const long MaxEntries = 1 << 25;

    // Close ports make R singular, so ε must stay above its rounding errors.
    private const double LeastError = 1e-11;

    private const double Tie = 1e-9;

    private readonly PortCorrelation prior;
    private readonly double error;
    private readonly double[] pivots;
    private readonly bool[] isObserved;
    private readonly List<int> observed = [];
    private readonly ComplexMatrix columns = new(), factors = new();
    private readonly int half, secondHalf;

    /// <summary>Starts with no port observed.</summary>
    /// <param name="prior">R.</param>
    /// <param name="error">ε, the variance of a measurement's error over the link's power.</param>
    /// <param name="count">How many ports will be observed.</param>
    public PortPosterior(PortCorrelation prior, double error, int count)
    {
        int ports = prior.Ports;
        if ((long)ports * count > MaxEntries)
            throw new InputException($"{count} observed ports among {ports} are over the limit. Observe at most {MaxEntries / ports}.");
        (this.prior, this.error) = (prior, Math.Max(error, LeastError));
        Variances = [.. Enumerable.Repeat(1.0, ports)];
        (pivots, isObserved) = (new double[count], new bool[ports]);
        half = Simd.Pad((ports + 1) / 2);
        secondHalf = Simd.Pad(ports) - half;
        columns.Resize(count, half);
        factors.Resize(1, count);
    }

    /// <summary>The variance that is left at each port: the diagonal of R − R_{:,O}·(R_OO + εI)⁻¹·R_{O,:}.</summary>
    public double[] Variances { get; }

    /// <summary>The unobserved port with the largest variance, and the lowest of those that tie.</summary>
    public int LeastKnownPort()
    {
        double largest = 0;
        for (int port = 0; port < Variances.Length; port++)
        {
            if (!isObserved[port]) largest = Math.Max(largest, Variances[port]);
        }

        int first = 0;
        while (isObserved[first] || Variances[first] < largest - Tie) first++;
        return first;
    }

    /// <summary>Adds the column L_t = (R_{:,k} − Σ L_s[k]·L_s) / √(v[k] + ε) for the port k.</summary>
    public void Observe(int port)
    {
        int t = observed.Count;
        ComplexRow column = columns[t], factor = factors[0];
        for (int k = 0; k < half; k++) column[k] = new(Correlation(k, port), Correlation(secondHalf + k, port));
        for (int s = 0; s < t; s++) factor[s] = -Entry(columns[s], port);
        RowMath.AddProducts(column, columns.Rows.Slice(0, t), factor, half);

        pivots[t] = Math.Sqrt(Variances[port] + error);
        RowMath.Scale(column, 1 / pivots[t], half);
        for (int k = 0; k < Variances.Length; k++)
        {
            double explained = Entry(column, k);
            Variances[k] = Math.Max(Variances[k] - explained * explained, 0);
        }

        observed.Add(port);
        isObserved[port] = true;
    }

    /// <summary>
    /// Turns the columns into those of R_{:,O}·(R_OO + εI)⁻¹ = L·L_O⁻¹ by back substitution, after which no more can be observed.
    /// </summary>
    /// <param name="report">Told the share of the columns that is done.</param>
    /// <returns>The folded columns, and the port at which their imaginary plane begins.</returns>
    public (ComplexRows Columns, int SecondHalf) ToInterpolator(Action<double> report)
    {
        ComplexRow factor = factors[0];
        for (int t = observed.Count - 1; t >= 0; t--)
        {
            int later = observed.Count - 1 - t;
            report((double)later / observed.Count);
            for (int s = 0; s < later; s++) factor[s] = -Entry(columns[t], observed[t + 1 + s]);
            RowMath.AddProducts(columns[t], columns.Rows.Slice(t + 1, later), factor, half);
            RowMath.Scale(columns[t], 1 / pivots[t], half);
        }

        return (columns.Rows, secondHalf);
    }

    private double Entry(ComplexRow column, int port) => port < half ? column.Re[port] : column.Im[port - secondHalf];

    // The padding beyond the last port stays zero.
    private double Correlation(int port, int other) => port < prior.Ports ? prior[port, other] : 0;
}
