using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>What each port would add to the SINR of the ports chosen so far, on each subcarrier.</summary>
/// <remarks>
/// For the chosen set S and a port k, the paper's equation (22) splits by the Schur complement into
/// <code>
/// γ(S ∪ k) = γ(S) + |s[k]|² / v[k]
/// s[k] = h[k] − Φ[k, S]·Φ[S, S]⁻¹·h[S]
/// v[k] = Φ[k, k] − Φ[k, S]·Φ[S, S]⁻¹·Φ[S, k]
/// </code>
/// A <see cref="CholeskyStep"/> updates s and v for all k from one column of Φ, so Φ is never formed or inverted.
/// </remarks>
internal sealed class SchurComplement(Objective objective, IncrementalScreen? screen, bool rounds) : IAdditions
{
    // For each subcarrier: s, then v in a real plane, then one column of the Cholesky factor for each chosen port.
    private readonly ComplexMatrix state = new(), scratch = new();
    private readonly AlignedBuffer<double> sinrs = new(), noises = new();
    private readonly BandScore score = new();
    private DenseChannel channel = new();
    private RoundedComb? rounded;
    private int rows, chosen;

    public bool TryChoose(in SearchProblem problem, Span<int> chosen) => screen?.TryChoose(problem, chosen) ?? false;

    public void Start(in SearchProblem problem, int chains, int capacity)
    {
        rounded = rounds ? (problem.Channel as TappedChannel)?.RoundedFor(chains, objective) : null;
        DenseChannel dense = rounded?.Wanted ?? problem.Channel.DenseFor(chains, objective);
        (channel, rows, chosen) = (dense, 2 + capacity, 0);
        state.Resize(dense.Subcarriers * rows, dense.Ports);
        scratch.Resize(1, Math.Max(dense.Users, capacity));
        Row<double> sinr = sinrs.Reserve(dense.Subcarriers), noise = noises.Reserve(dense.Subcarriers);
        for (int f = 0; f < dense.Subcarriers; f++)
        {
            PortResiduals left = Residuals(f);
            dense.Wanted(f).CopyTo(left.Signal);
            rounded?.Interference(f).Padded.CopyTo(left.Variance.Padded);
            noise[f] = rounded is null
                ? SelectionNoise.PortVariances(dense.Interferers(f), dense.Ports, problem.NoisePower, left.Variance)
                : SelectionNoise.AddTo(left.Variance, dense.Ports, problem.NoisePower);
            sinr[f] = 0;
        }
    }

    public Span<double> ScoreAdditions()
    {
        bool rate = objective == Objective.Rate;
        score.Start(channel.Ports, rate);
        for (int f = 0; f < channel.Subcarriers; f++) score.Add(new Gain(Residuals(f), relativeTo: rate ? 1 + sinrs.Row[f] : 1));
        return score.Finish();
    }

    public int Highest() => score.Highest();

    public void Add(int port)
    {
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            // On a band the earlier columns have left the cache, so they are taken away here, in passes that it can prefetch.
            ComplexRows earlier = state.Rows.Slice(f * rows + 2, chosen), latest = state.Rows.Slice(f * rows + 2 + chosen, 1);
            ComplexRow column = latest[0];
            column.Clear();
            if (rounded is null) AddCovariance(column, channel.Interferers(f), port);
            else rounded.AddColumn(f, port, column);
            RowMath.AddOuterColumn(column, earlier, port, -1, scratch[0]);

            PortResiduals left = Residuals(f);
            sinrs.Row[f] += CholeskyStep.Apply(port, column, latest, left, left, noises.Row[f], scratch[0]).Power();
            left.Signal[port] = 0;
            left.Variance[port] = double.PositiveInfinity;
        }

        chosen++;
    }

    // Every other step takes the ports backwards, and so begins with the part of a large G that the last one left in the cache.
    private void AddCovariance(ComplexRow column, ComplexRows interferers, int port)
    {
        RowMath.ConjugateColumn(interferers, port, 1, scratch[0]);
        int ports = column.Length, part = Simd.Pad(Math.Max(512, (1 << 15) / channel.Users)), last = (ports - 1) / part * part;
        for (int done = 0; done <= last; done += part)
        {
            int first = chosen % 2 == 0 ? last - done : done, count = Math.Min(part, ports - first);
            RowMath.AddProducts(column.Slice(first, count), interferers.Columns(first, count), scratch[0], count);
        }
    }

    [MethodImpl(Simd.Inline)]
    private PortResiduals Residuals(int f) => new(state[f * rows], state[f * rows + 1].Re);

    // |s|²/v, over 1 + γ where the objective is the rate.
    [method: MethodImpl(Simd.Inline)]
    private readonly struct Gain(PortResiduals left, double relativeTo) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double> =>
            left.Signal.Load<TVec>(port).Power / (left.Variance.Load<TVec>(port) * TVec.All(relativeTo));
    }
}
