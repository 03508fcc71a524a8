using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>K = σ²Φ⁻¹ and r = K·h of a shrinking set of ports on one subcarrier.</summary>
/// <remarks>
/// The paper's equation (24) gives the SINR without port k. By the inverse of a partitioned matrix, that is
/// <code>
/// γ(S \ k) = γ(S) − |r[k]|² / (σ²·K[k, k])
/// </code>
/// and dropping the port changes K and r by its column c = K[:, k]:
/// <code>
/// K −= c·c† / K[k, k]
/// r −= c·r[k] / K[k, k]
/// </code>
/// Off its diagonal K is Q·M·Q†, with Q fixed and M no larger than the number of interferers. So a drop is a rank-one
/// change of M, as in the paper's equation (25), and one pass over Q. Each drop magnifies the rounding errors that are
/// already there, and <see cref="RidgeFactors"/> makes the factors afresh before that can matter.
/// </remarks>
internal sealed class InverseCovariance(InverseCovariance.Scratch scratch)
{
    // How far a diagonal entry or γ may fall, or M grow, between factorisations.
    private const double Drift = 1e3;
    private readonly ComplexMatrix basis = new(), middle = new(), vectors = new();
    private DenseChannel channel = new();
    private int subcarrier, count;
    private double noise, sinr, freshSinr, growth;
    private bool stale, fresh;

    private ComplexRow Residual { [MethodImpl(Simd.Inline)] get => vectors[0]; }

    private Row<double> Diagonal { [MethodImpl(Simd.Inline)] get => vectors[1].Re; }

    private Row<double> DiagonalFloor { [MethodImpl(Simd.Inline)] get => vectors[1].Im; }

    // q†, t and c of the port that is being dropped.
    private ComplexRow PortRow { [MethodImpl(Simd.Inline)] get => scratch.Small[0]; }

    private ComplexRow Mixed { [MethodImpl(Simd.Inline)] get => scratch.Small[1]; }

    private ComplexRow Column { [MethodImpl(Simd.Inline)] get => scratch.Column[0]; }

    public void Start(DenseChannel dense, int denseSubcarrier, double noisePower)
    {
        (channel, subcarrier, count, stale) = (dense, denseSubcarrier, dense.Ports, true);
        vectors.Resize(2, dense.Ports);
        noise = SelectionNoise.PortVariances(dense.Interferers(subcarrier), dense.Ports, noisePower, Diagonal);
    }

    /// <summary>Adds what losing each of the remaining ports would cost.</summary>
    public void Score(ReadOnlySpan<int> ports, DropRule rule, BandScore score)
    {
        if (stale) Factor(ports);
        if (rule == DropRule.LeastWeight) score.Add(new Weight(Residual, 1 / noise));
        else if (rule == DropRule.LeastRate) score.Add(new Loss(Residual, Diagonal, noise, noise * (1 + sinr)));
        else score.Add(new Loss(Residual, Diagonal, noise, 0));
    }

    /// <summary>
    /// Whether the scores can be trusted to have picked this place. Where any drop costs nearly all of γ, the candidates
    /// differ in their last digits only, and they are scored again from fresh factors.
    /// </summary>
    public bool Confirms(int place)
    {
        stale = !fresh && LossAt(place) > 0.99 * sinr;
        return !stale;
    }

    /// <summary>Drops the port in this place, and moves the last port there.</summary>
    [MethodImpl(Simd.Hot)]
    public void Drop(int place)
    {
        double pivot = Diagonal[place];
        Complex step = Residual[place].Over(pivot);
        sinr -= LossAt(place);

        // t = M·q† for the port's row q of Q. Then M loses t·t†/Kₖₖ, and the port's column of K is Q·t.
        growth += Simd.Run(new Downdating(this, place, 1 / pivot)).Growth;
        Move(--count, place);
        RowMath.AddProducts(Column, basis.Rows, Mixed, count);
        bool fallen = Simd.Run(new Eliminating(this, step, 1 / pivot)).Fallen;
        fresh = false;
        stale = fallen || growth > Drift + basis.Rows.Count || sinr * Drift < freshSinr;
    }

    [MethodImpl(Simd.Inline)]
    private double LossAt(int place) => Residual[place].Power() / (noise * Diagonal[place]);

    // The place that is left becomes padding, which no update changes.
    [MethodImpl(Simd.Hot)]
    private void Move(int from, int to)
    {
        ComplexRows q = basis.Rows;
        for (int i = 0; i < q.Count; i++)
        {
            ComplexRow column = q[i];
            (column.Re[to], column.Im[to]) = (column.Re[from], column.Im[from]);
            column.Re[from] = column.Im[from] = 0;
        }

        ComplexRow residual = Residual, diagonals = vectors[1];
        (residual[to], diagonals[to]) = (residual[from], diagonals[from]);
        (residual[from], diagonals[from]) = (default, new Complex(1, 0));
    }

    private void Factor(ReadOnlySpan<int> ports)
    {
        int interferers = channel.Users - 1, rank = Math.Min(interferers, count), padded = Simd.Pad(count);
        bool manyPorts = count > interferers;
        basis.Resize(rank, count);
        middle.Resize(rank, rank);
        scratch.Reserve(channel);
        Residual.Clear(count);
        sinr = manyPorts ? scratch.Ridge.AcrossInterferers(channel, subcarrier, ports, noise, basis.Rows, Residual)
            : scratch.Ridge.AcrossPorts(channel, subcarrier, ports, noise, basis.Rows, Residual);

        // K = I − Q·Q† across the interferers, and Q·Q† across the ports.
        Diagonal.First(padded).Clear();
        RowMath.AddPowers(Diagonal, basis.Rows, count);
        for (int k = 0; k < padded; k++)
        {
            Diagonal[k] = k >= count ? 1 : Math.Max(manyPorts ? 1 - Diagonal[k] : Diagonal[k], manyPorts ? 1e-16 : 1e-200);
            DiagonalFloor[k] = Diagonal[k] / Drift;
        }

        for (int i = 0; i < rank; i++)
        {
            middle[i].Clear(rank);
            middle[i].Re[i] = manyPorts ? -1 : 1;
        }

        (freshSinr, growth, fresh, stale) = (sinr, 0, true, false);
    }

    /// <summary>What the subcarriers of one search share.</summary>
    internal sealed class Scratch
    {
        public ComplexMatrix Small { get; } = new();

        /// <summary>It is all zeros between drops.</summary>
        public ComplexMatrix Column { get; } = new();

        public RidgeFactors Ridge { get; } = new();

        public void Reserve(DenseChannel channel)
        {
            Small.Resize(2, channel.Users);
            Column.Resize(1, channel.Ports);
            Column[0].Clear();
        }
    }

    // The loss of γ, or where `whole` is σ²(1 + γ), that loss over the 1 + γ that remains.
    [method: MethodImpl(Simd.Inline)]
    private readonly struct Loss(ComplexRow residual, Row<double> diagonal, double noise, double whole) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec power = residual.Load<TVec>(port).Power, k = diagonal.Load<TVec>(port);
            return power / TVec.Max(k * TVec.All(whole) - power, k * TVec.All(noise));
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Weight(ComplexRow residual, double scale) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double> =>
            TVec.Sqrt(residual.Load<TVec>(port).Power) * TVec.All(scale);
    }

    // t = M·q†, then M −= scale·t·t†. Each row of `middle` is a column of M.
    [method: MethodImpl(Simd.Inline)]
    private struct Downdating(InverseCovariance inverse, int place, double scale) : IKernel
    {
        public double Growth;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRows m = inverse.middle.Rows;
            ComplexRow vector = inverse.Mixed, q = inverse.PortRow;
            int rank = m.Count;
            RowMath.ConjugateColumn(inverse.basis.Rows, place, 1, q);
            for (nint i = 0; i < rank; i += TVec.Count) vector.Store<TVec>(i, default);
            RowMath.AddProducts(vector, m, q, rank);

            TVec allScale = TVec.All(scale);
            double trace = 0;
            for (int j = 0; j < rank; j++)
            {
                ComplexRow column = m[j];
                Complex entry = vector[j];
                ConjugateVec<TVec> factor = (ComplexVec.All<TVec>(entry) * allScale).Conjugate;
                for (nint i = 0; i < rank; i += TVec.Count)
                    column.Store(i, column.Load<TVec>(i).MinusProduct(vector.Load<TVec>(i), factor));
                trace += entry.Power();
            }

            Growth = trace * scale;
        }
    }

    // r −= c·step and diag K −= scale·|c|². It zeroes c on the way.
    [method: MethodImpl(Simd.Inline)]
    private struct Eliminating(InverseCovariance inverse, Complex step, double scale) : IKernel
    {
        public bool Fallen;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexRow c = inverse.Column, r = inverse.Residual;
            Row<double> d = inverse.Diagonal, least = inverse.DiagonalFloor;
            ComplexVec<TVec> rStep = ComplexVec.All<TVec>(step);
            TVec dStep = TVec.All(scale), shortfall = default;
            for (nint k = 0, end = inverse.count; k < end; k += TVec.Count)
            {
                ComplexVec<TVec> entry = c.Load<TVec>(k);
                c.Store<TVec>(k, default);
                r.Store(k, r.Load<TVec>(k).MinusProduct(entry, rStep));
                TVec left = TVec.MulSub(entry.Power, dStep, d.Load<TVec>(k));
                d.Store(k, left);
                shortfall = TVec.Max(shortfall, least.Load<TVec>(k) - left);
            }

            Fallen = VecMath.Largest(shortfall) > 0;
        }
    }
}
