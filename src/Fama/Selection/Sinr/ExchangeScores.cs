using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// Scores every set that is one addition or one exchange away from a given set. The set is factored as in
/// <see cref="SchurComplement"/>. Leaving a port out then gives back one direction of the factor, with no new factorisation.
/// </summary>
internal sealed class ExchangeScores(int chains, Objective objective) : IExchanges
{
    // For each subcarrier: diag Φ and the residual variance in one row, the residual signal, and the factor's columns.
    private readonly ComplexMatrix state = new(), coefficients = new();

    // For each subcarrier: the innovation of h at each chosen port, and 1/√pivot in a real plane.
    private readonly ComplexMatrix pivots = new();
    private readonly AlignedBuffer<double> sinrs = new(), noises = new();
    private readonly CovarianceColumns covariance = new();
    private readonly BandScore score = new();
    private readonly int[] set = new int[chains];
    private DenseChannel channel = new();
    private int size;

    public void Start(DenseChannel dense, double noisePower, int cachedPorts)
    {
        (channel, size) = (dense, 0);
        covariance.Start(dense, cachedPorts);
        state.Resize(dense.Subcarriers * (2 + chains), dense.Ports);
        pivots.Resize(2 * dense.Subcarriers, chains);
        coefficients.Resize(1, chains);
        sinrs.Reserve(dense.Subcarriers);
        Row<double> noise = noises.Reserve(dense.Subcarriers);
        for (int f = 0; f < dense.Subcarriers; f++)
            noise[f] = SelectionNoise.PortVariances(dense.Interferers(f), dense.Ports, noisePower, Residuals(f, chosen: 0).Variance);
    }

    [MethodImpl(Simd.Hot)]
    public void Load(ReadOnlySpan<int> ports)
    {
        ports.CopyTo(set);
        size = ports.Length;
        sinrs.Span.Clear();
        for (int i = 0; i < size; i++)
        {
            int port = set[i];
            ComplexRows columns = covariance.Of(port);
            for (int f = 0; f < channel.Subcarriers; f++)
            {
                PortResiduals before = Residuals(f, i), after = Residuals(f, i + 1);
                ComplexRow innovations = pivots[2 * f];
                pivots[2 * f + 1].Re[i] = 1 / Math.Sqrt(before.Variance[port]);
                Complex z = CholeskyStep.Apply(port, columns[f], Factor(f).Slice(0, i + 1), before, after, noises.Row[f], coefficients[0]);
                innovations[i] = z;
                sinrs.Row[f] += z.Power();
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public Span<double> ScoreExchanges(int place, PortConflicts? conflicts)
    {
        score.Start(channel.Ports, objective == Objective.Rate);
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            Complex lost = OwnDirection(f, place);
            double rest = Math.Max(sinrs.Row[f] - lost.Power(), 0);
            var givenBack = new RowCombination(Factor(f).Slice(place, size - place), coefficients[0]);
            score.Add(new Total(givenBack, lost, Residuals(f, size), rest));
        }

        Span<double> scores = score.Finish();
        foreach (int port in set.AsSpan(0, size)) scores[port] = -1;
        conflicts?.ExcludeBeside(set.AsSpan(0, size), place, scores);
        return scores;
    }

    public int Highest() => score.Highest();

    // What only the port in this place explains is the unit vector along L⁻¹e, L being the factor's rows at the set.
    // Writes that vector from the place on, and returns the part of h along it.
    [MethodImpl(Simd.Hot)]
    private Complex OwnDirection(int f, int place)
    {
        if (place == size) return 0;
        ComplexRows factor = Factor(f).Slice(place, size - place);
        ComplexRow direction = coefficients[0], innovations = pivots[2 * f];
        Row<double> scales = pivots[2 * f + 1].Re.Slice(place, factor.Count);
        double length = 1;
        Complex along = innovations[place];
        direction[0] = 1;
        for (int i = 1; i < factor.Count; i++)
        {
            Complex sum = 0;
            for (int j = 0; j < i; j++) sum -= factor[j][set[place + i]] * direction[j];
            direction[i] = sum = sum.Times(scales[i]);
            length += sum.Power();
            along += Complex.Conjugate(sum) * innovations[place + i];
        }

        double unit = 1 / Math.Sqrt(length);
        for (int i = 0; i < factor.Count; i++) direction[i] = direction[i].Times(unit);
        return along.Times(unit);
    }

    // With no port chosen they are h and diag Φ, which every set starts from.
    [MethodImpl(Simd.Inline)]
    private PortResiduals Residuals(int f, int chosen)
    {
        ComplexRow variances = state[f * (2 + chains)];
        return chosen == 0 ? new(channel.Wanted(f), variances.Re) : new(state[f * (2 + chains) + 1], variances.Im);
    }

    [MethodImpl(Simd.Inline)]
    private ComplexRows Factor(int f) => state.Rows.Slice(f * (2 + chains) + 2, chains);

    /// <summary>γ of the set without one port and with another: a <see cref="CholeskyStep"/> undone, and |s|²/v added.</summary>
    [method: MethodImpl(Simd.Inline)]
    private readonly struct Total(RowCombination givenBack, Complex lost, PortResiduals left, double rest) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexVec<TVec> l = givenBack.AddTo(default(ComplexVec<TVec>), port);
            ComplexVec<TVec> signal = left.Signal.Load<TVec>(port).PlusProduct(l, ComplexVec.All<TVec>(lost));
            return signal.Power / l.AddPowerTo(left.Variance.Load<TVec>(port)) + TVec.All(rest);
        }
    }
}
