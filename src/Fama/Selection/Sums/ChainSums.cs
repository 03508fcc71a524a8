using System.Numerics;
using Fama.Combining;

namespace Fama.Selection;

/// <summary>
/// The switches of every chain, and what the chains receive through them. With the switches as the columns of A, the
/// chains have the wanted gains b = Aᵀh and the covariance M = AᵀΦA, and IRC gives γ = b†M⁻¹b.
/// </summary>
/// <remarks>A switch is 0 or 1, except in a start that is yet to be rounded.</remarks>
internal sealed class ChainSums(SumProblem problem)
{
    private readonly int chains = problem.Chains;
    private readonly AlignedBuffer<double> switches = new(), overlaps = new();
    private readonly AlignedBuffer<int> members = new();
    private readonly ComplexMatrix sums = new(), factor = new();

    /// <summary>For each chain, the sum of its ports' rows, as <see cref="SumProblem"/> lays them out.</summary>
    public ComplexRows Sums => sums.Rows;

    /// <summary>After <see cref="Factor"/>: K⁻¹b, the wanted gain of each chain's new part once that has variance 1.</summary>
    public ComplexRow Whitened => factor[chains];

    /// <summary>Opens every switch.</summary>
    public void Clear()
    {
        switches.Reserve((long)chains * Simd.Pad(problem.Ports)).Span.Clear();
        overlaps.Reserve((long)chains * chains);
        members.Reserve(problem.Ports);
        sums.Resize(chains, problem.RowLength);
        factor.Resize(chains + 1, chains);
    }

    public Row<double> Switches(int chain) => switches.Row.Slice((nint)chain * Simd.Pad(problem.Ports), problem.Ports);

    public void Load(FrontEnd frontEnd)
    {
        Clear();
        for (int chain = 0; chain < chains; chain++)
        {
            foreach (int port in frontEnd[chain]) Switches(chain)[port] = 1;
        }

        Update();
    }

    public void Save(FrontEnd frontEnd)
    {
        frontEnd.Clear();
        frontEnd.Reserve(chains * problem.MaxPorts);
        for (int chain = 0; chain < chains; chain++) frontEnd.AddChain(Members(chain));
    }

    /// <summary>A chain's ports, ascending. They are good until the next call.</summary>
    public ReadOnlySpan<int> Members(int chain)
    {
        Span<double> closed = Switches(chain).Span;
        Span<int> ports = members.Span;
        int count = 0;
        for (int port = 0; port < closed.Length; port++)
        {
            ports[count] = port;
            count += closed[port] > 0 ? 1 : 0;
        }

        return ports[..count];
    }

    /// <summary>Follows a change to the switches of any of the chains.</summary>
    public void Update()
    {
        for (int chain = 0; chain < chains; chain++) Update(chain, others: chain + 1);
    }

    /// <summary>Follows a change to one chain's switches.</summary>
    public void Update(int chain) => Update(chain, others: chains);

    /// <summary>The objective: Σ γ, or Σ ln(1 + γ), over the subcarriers.</summary>
    public double Score()
    {
        double score = 0;
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            double sinr = Factor(f, first: 0, chains, default);
            score += problem.ByRate ? ScalarMath.Log1P(sinr) : sinr;
        }

        return score;
    }

    /// <summary>Factors M = KK† on one subcarrier, for some of the chains.</summary>
    /// <param name="subcarrier">The subcarrier.</param>
    /// <param name="first">The first chain. The others follow in a circle.</param>
    /// <param name="count">How many.</param>
    /// <param name="loading">A variance to add to each chain's own, or nothing.</param>
    /// <returns>γ of those chains.</returns>
    public double Factor(int subcarrier, int first, int count, ReadOnlySpan<double> loading)
    {
        double sinr = 0;
        ComplexRow whitened = Whitened;
        for (int i = 0; i < count; i++)
        {
            int chain = (first + i) % chains;
            ComplexRow row = factor[i];
            double own = Covariance(subcarrier, chain, chain).Real + (loading.IsEmpty ? 0 : loading[chain]), left = own;
            Complex signal = problem.Wanted(sums[chain])[subcarrier];
            for (int j = 0; j < i; j++)
            {
                ComplexRow earlier = factor[j];
                Complex entry = Covariance(subcarrier, chain, (first + j) % chains);
                for (int k = 0; k < j; k++) entry -= row[k] * Complex.Conjugate(earlier[k]);
                row[j] = entry = Scaled(entry, 1 / earlier.Re[j]);
                left -= entry.Power();
                signal -= entry * whitened[j];
            }

            double pivot = Math.Sqrt(Math.Max(left, problem.LeastVariance(subcarrier, own)));
            row[i] = pivot;
            whitened[i] = signal = Scaled(signal, 1 / pivot);
            sinr += signal.Power();
        }

        return sinr;
    }

    /// <summary>After <see cref="Factor"/>: a row of the lower triangular K.</summary>
    public ComplexRow FactorRow(int row) => factor[row];

    /// <summary>After <see cref="Factor"/> of all the chains in their order: x = M⁻¹b, the conjugates of the IRC weights.</summary>
    public void Solve(ComplexRow x)
    {
        for (int i = chains - 1; i >= 0; i--)
        {
            Complex rest = Whitened[i];
            for (int j = i + 1; j < chains; j++) rest -= Complex.Conjugate(factor[j][i]) * x[j];
            x[i] = Scaled(rest, 1 / factor[i].Re[i]);
        }
    }

    private static Complex Scaled(Complex z, double by) => new(z.Real * by, z.Imaginary * by);

    // Two chains share the noise of the ports that they have in common.
    private Complex Covariance(int subcarrier, int chain, int other)
    {
        ComplexRow a = problem.Interference(sums[chain], subcarrier), b = problem.Interference(sums[other], subcarrier);
        return RowMath.Dot(a, b, a.Length) + problem.Noise(subcarrier) * overlaps.Row[(nint)chain * chains + other];
    }

    private void Update(int chain, int others)
    {
        problem.Sum(Switches(chain), sums[chain]);
        Row<double> overlap = overlaps.Row;
        for (int other = 0; other < others; other++)
        {
            double shared = RealRows.Dot(Switches(chain), Switches(other));
            overlap[(nint)chain * chains + other] = overlap[(nint)other * chains + chain] = shared;
        }
    }
}
