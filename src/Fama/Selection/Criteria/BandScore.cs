using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>A non-negative number for each candidate port on one subcarrier.</summary>
internal interface IPortTerm
{
    TVec At<TVec>(nint port)
        where TVec : unmanaged, IVec<TVec, double>;
}

/// <summary>Gathers one term a subcarrier into a score for each candidate port, and finds the best.</summary>
/// <remarks>
/// For the rate, a term is x where the candidate multiplies 1 + γ by 1 + x. The score is Π(1 + x) − 1, which keeps a
/// small x exact and needs no logarithm; it is folded into a sum of logarithms before it can overflow.
/// </remarks>
internal sealed class BandScore
{
    /// <summary>Scores this close, relatively, are a tie, which goes to the lower port.</summary>
    public const double Tie = 1e-12;

    private const int TermsPerLogarithm = 8;
    private readonly AlignedBuffer<double> pending = new(), logarithms = new();
    private int length, terms;
    private bool compound;

    private Row<double> Pending { [MethodImpl(Simd.Inline)] get => pending.Row; }

    private Row<double> Logarithms { [MethodImpl(Simd.Inline)] get => logarithms.Row; }

    /// <summary>Starts again. With <paramref name="rate"/> the terms compound, and otherwise they add.</summary>
    public void Start(int candidates, bool rate)
    {
        (length, compound, terms) = (candidates, rate, 0);
        pending.Reserve(candidates);
        logarithms.Reserve(candidates);
    }

    /// <summary>Starts again with scores that the caller writes.</summary>
    public Span<double> Blank(int candidates)
    {
        Start(candidates, rate: false);
        return Finish();
    }

    public void Add<TTerm>(TTerm term)
        where TTerm : struct, IPortTerm
    {
        bool full = compound && terms > 0 && terms % TermsPerLogarithm == 0;
        if (full) Simd.Run(new Folding(Pending, Logarithms, Logarithms, terms == TermsPerLogarithm, length));
        Simd.Run(new Adding<TTerm>(term, Pending, full || terms == 0, compound, length));
        terms++;
    }

    /// <summary>The scores, in an order that the objective shares. The caller may overwrite those that it rules out.</summary>
    public Span<double> Finish()
    {
        if (compound && terms > TermsPerLogarithm) Simd.Run(new Folding(Pending, Logarithms, Pending, first: false, length));
        return Pending.Span;
    }

    /// <summary>The first candidate with the highest finished score.</summary>
    public int Highest() => Find(1, default);

    /// <summary>The candidate with the lowest finished score. In a tie it is the one with the lowest of these port numbers.</summary>
    public int Lowest(ReadOnlySpan<int> ports) => Find(-1, ports);

    private int Find(double sign, ReadOnlySpan<int> ports)
    {
        Row<double> scores = Pending;
        for (int k = length; k < Simd.Pad(length); k++) scores[k] = sign * double.NegativeInfinity;
        return Simd.Run(new Finding(scores, sign, ports, length)).Found;
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Adding<TTerm>(TTerm term, Row<double> scores, bool first, bool compound, int length) : IKernel
        where TTerm : struct, IPortTerm
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TTerm local = term;
            Row<double> score = scores;
            nint end = length;
            if (first)
            {
                for (nint k = 0; k < end; k += TVec.Count) score.Store(k, local.At<TVec>(k));
                return;
            }

            // (1 + sum)(1 + x) − 1, or plain sum + x.
            TVec cross = TVec.All(compound ? 1 : 0);
            for (nint k = 0; k < end; k += TVec.Count)
            {
                TVec x = local.At<TVec>(k), sum = score.Load<TVec>(k);
                score.Store(k, TVec.MulAdd(cross * x, sum, sum + x));
            }
        }
    }

    private readonly struct Folding(Row<double> pending, Row<double> logarithms, Row<double> target, bool first, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (int k = 0; k < length; k += TVec.Count)
            {
                TVec logarithm = VecMath.Log1P(TVec.Min(pending.Load<TVec>(k), TVec.All(1e300)));
                target.Store(k, first ? logarithm : logarithm + logarithms.Load<TVec>(k));
            }
        }
    }

    [method: MethodImpl(Simd.Inline)]
    private ref struct Finding(Row<double> scores, double sign, ReadOnlySpan<int> ports, int length) : IKernel
    {
        private readonly ReadOnlySpan<int> ports = ports;

        public int Found { get; private set; }

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> score = scores;
            TVec flip = TVec.All(sign), lowTop = TVec.All(double.NegativeInfinity), highTop = lowTop;

            // Each pass takes a vector from either end until they meet, so that the processor has two to work on.
            nint last = (length - 1) & -TVec.Count;
            for (nint low = 0, high = last; low <= high; low += TVec.Count, high -= TVec.Count)
            {
                lowTop = TVec.Max(score.Load<TVec>(low) * flip, lowTop);
                highTop = TVec.Max(score.Load<TVec>(high) * flip, highTop);
            }

            double best = VecMath.Largest(TVec.Max(lowTop, highTop));
            TVec bar = TVec.All(best - Math.Abs(best) * Tie - 1e-300);
            int found = -1;
            for (nint low = 0, high = last; low <= high; low += TVec.Count, high -= TVec.Count)
            {
                uint lowTies = TVec.GreaterBits(score.Load<TVec>(low) * flip, bar);
                uint highTies = TVec.GreaterBits(score.Load<TVec>(high) * flip, bar);
                if ((lowTies | highTies) == 0) continue;
                found = LowestPort(found, low, lowTies);
                found = LowestPort(found, high, highTies);
            }

            if (found < 0) throw new InputException("No port has a finite SINR. Scale the channel and the noise nearer to 1.");
            Found = found;
        }

        // Among a candidate, or −1 for none, and those in these lanes of the vector from `first` on.
        [MethodImpl(Simd.Inline)]
        private readonly int LowestPort(int found, nint first, uint lanes)
        {
            for (; lanes != 0; lanes &= lanes - 1)
            {
                int candidate = (int)first + BitOperations.TrailingZeroCount(lanes);
                if (found < 0 || (ports.IsEmpty ? candidate < found : ports[candidate] < ports[found])) found = candidate;
            }

            return found;
        }
    }
}
