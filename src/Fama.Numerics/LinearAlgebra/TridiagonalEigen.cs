using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Threading;

namespace Fama.Numerics;

/// <summary>
/// The leading eigenpairs of a real symmetric tridiagonal matrix, by QR steps with Wilkinson's shift. The rotations are
/// logged and replayed backwards on the wanted unit vectors alone, which stay orthogonal however close their eigenvalues.
/// </summary>
internal sealed class TridiagonalEigen
{
    private readonly List<(double Cos, double Sin)> rotations = [];
    private readonly List<(int First, int Last)> steps = [];
    private readonly AlignedBuffer<double> entries = new();
    private double[] values = [];
    private int[] places = [];
    private int size, count;

    /// <summary>The eigenvalues, the largest first.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <summary>All of them, if no vectors were asked for.</summary>
    public ReadOnlySpan<double> AllValues => values.AsSpan(0, size);

    /// <summary>Entry <paramref name="i"/> of eigenvector <paramref name="j"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public double Entry(int i, int j) => entries.Row[Place(i, j)];

    /// <summary>Overwrites the matrix. <c>beside[i]</c> joins rows i and i + 1.</summary>
    public void Solve(Row<double> diagonal, Row<double> beside, int size, int count)
    {
        (this.size, this.count) = (size, count);
        double scale = Shrink(diagonal, beside);
        Diagonalise(diagonal, beside, 1e-140 * scale);
        if (values.Length < size) (values, places) = (new double[size], new int[size]);
        for (int i = 0; i < size; i++) (values[i], places[i]) = (-diagonal[i] / scale, i);
        values.AsSpan(0, size).Sort(places.AsSpan(0, size));

        int total = checked(size * Simd.Pad(count));
        entries.Reserve(total).Span.Clear();
        for (int j = 0; j < size; j++) values[j] = -values[j];
        for (int j = 0; j < count; j++) entries.Row[Place(places[j], j)] = 1;
        Simd.Run(new Replay(this));
    }

    // The eigenvectors lie side by side in panels, so that a rotation works on whole vectors and a panel stays in the cache.
    [MethodImpl(Simd.Inline)]
    private nint Place(int i, int j) => (nint)(j & -Simd.MaxCount) * size + i * Simd.MaxCount + (j & (Simd.MaxCount - 1));

    // Multiplies the matrix by a power of two, which leaves its norm below ½, and returns that factor.
    private double Shrink(Row<double> d, Row<double> e)
    {
        double largest = 1e-140;
        for (int i = 0; i < size; i++) largest = Math.Max(largest, Math.Max(Math.Abs(d[i]), i > 0 ? Math.Abs(e[i - 1]) : 0));
        double scale = Math.ScaleB(1, -Math.ILogB(largest) - 4);
        for (int i = 0; i < size; i++) d[i] *= scale;
        for (int i = 0; i < size - 1; i++) e[i] *= scale;
        return scale;
    }

    [MethodImpl(Simd.Hot)]
    private void Diagonalise(Row<double> d, Row<double> e, double negligible)
    {
        rotations.Clear();
        steps.Clear();
        for (int i = 0; i < size; i++) negligible = Math.Max(negligible, 2e-16 * (Math.Abs(d[i]) + (i > 0 ? Math.Abs(e[i - 1]) : 0)));
        for (int last = size - 1; last > 0;)
        {
            int first = BlockStart(e, last, negligible);
            if (first == last)
            {
                LongStep.AllowStop((long)size * size);
                if (count == 0) rotations.Clear();
                last--;
                continue;
            }

            if (first > 0) e[first - 1] = 0;
            if (count > 0 && first >= count && IsOutranked(d, e, first, last))
            {
                last = first - 1;
                continue;
            }

            double half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
            double shift = d[last] - square / (half + Math.CopySign(Math.Sqrt(half * half + square), half));
            Step(d, e, first, last, shift);
        }
    }

    // The first of the rows that are still joined to this one.
    [MethodImpl(Simd.Hot)]
    private static int BlockStart(Row<double> e, nint row, double negligible)
    {
        while (row > 0 && Math.Abs(e[row - 1]) > negligible) row--;
        return (int)row;
    }

    // Whether the rows above a block that has split off hold all the wanted eigenvalues, so that the block can stay as it is.
    [MethodImpl(Simd.Hot)]
    private bool IsOutranked(Row<double> d, Row<double> e, int first, int last)
    {
        // Gershgorin's bound on the block's eigenvalues, and a margin for rounding.
        double bound = d[last] + Math.Abs(e[last - 1]);
        for (nint k = first; k < last; k++) bound = double.MaxNative(bound, d[k] + Math.Abs(e[k - 1]) + Math.Abs(e[k]));
        bound += 1e-14;

        // By Sylvester's law of inertia, the rows above have as many eigenvalues beyond it as T − bound·I has positive pivots.
        int beyond = 0;
        double pivot = 1;
        for (nint k = 0; k < first; k++)
        {
            pivot = d[k] - bound - (k > 0 ? e[k - 1] * e[k - 1] / pivot : 0);
            beyond += pivot > 0 ? 1 : 0;
        }

        return beyond >= count;
    }

    // Each rotation takes rows (k, k + 1) to (c·k + s·(k + 1), c·(k + 1) − s·k). It follows from the leading minors P of the shifted
    // matrix, so no rotation waits for the root and the division of the one before (Parlett, The Symmetric Eigenvalue Problem, ch. 8):
    //     P[k + 1] = (d[k + 1] − shift)·P[k] − e[k]²·P[k − 1]      ρ[k]² = P[k]² + e[k]²·ρ[k − 1]²      (c, s) = (P[k], e[k]·ρ[k − 1])/ρ[k]
    [MethodImpl(Simd.Hot)]
    private void Step(Row<double> d, Row<double> e, int first, int last, double shift)
    {
        // P and ρ only shrink, and only their ratios count, so they are raised whenever they near the smallest doubles.
        const double Large = 1e100, Small = 1e-200;
        steps.Add((first, last));
        CollectionsMarshal.SetCount(rotations, rotations.Count + last - first);
        Span<(double Cos, double Sin)> log = CollectionsMarshal.AsSpan(rotations)[^(last - first)..];
        double pivot = d[first] - shift, before = Large, minor = pivot * Large;
        double rho = Large, square = Large * Large, inverse = 1 / Large, s = 0, kept = pivot;
        for (nint k = first; k < last; k++)
        {
            double beside = e[k], next = d[k + 1], coupling = beside * beside;
            square = minor * minor + coupling * square;
            double newRho = Math.Sqrt(square), newInverse = newRho * (1 / square), c = minor * newInverse;
            if (k > first) e[k - 1] = s * (newRho * inverse);
            s = beside * rho * newInverse;
            log[(int)k - first] = (c, s);
            (before, minor, rho, inverse) = (minor, (next - shift) * minor - coupling * before, newRho, newInverse);

            // The new diagonal keeps the trace.
            pivot = minor * inverse;
            d[k] = kept + (next - c * pivot);
            kept = c * pivot;
            if (square > Small) continue;
            (before, minor, rho, inverse) = (before / Small, minor / Small, rho / Small, inverse * Small);
            square = rho * rho;
        }

        (d[last], e[last - 1]) = (kept + shift, s * pivot);
    }

    private readonly unsafe struct Replay(TridiagonalEigen solved) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ReadOnlySpan<(double Cos, double Sin)> log = CollectionsMarshal.AsSpan(solved.rotations);
            for (int j = 0; j < solved.count; j += TVec.Count)
            {
                LongStep.AllowStop(log.Length);

                // The vectors are zero below this row, which each step moves down by one at most.
                int lowest = 0, end = log.Length;
                foreach (int place in solved.places.AsSpan(j, Math.Min(TVec.Count, solved.count - j))) lowest = Math.Max(lowest, place);
                for (int step = solved.steps.Count - 1; step >= 0; step--)
                {
                    (int first, int last) = solved.steps[step];
                    end -= last - first;
                    if (first > lowest) continue;
                    last = Math.Min(last, lowest + 1);
                    lowest = Math.Max(lowest, last);

                    ReadOnlySpan<(double Cos, double Sin)> turns = log.Slice(end, last - first);
                    double* row = solved.entries.Row + solved.Place(last, j);
                    TVec below = TVec.Load(row);
                    for (int k = turns.Length - 1; k >= 0; k--, row -= Simd.MaxCount)
                    {
                        TVec cos = TVec.All(turns[k].Cos), sin = TVec.All(turns[k].Sin), above = TVec.Load(row - Simd.MaxCount);
                        TVec.MulAdd(cos, below, sin * above).Store(row);
                        below = TVec.MulSub(sin, below, cos * above);
                    }

                    below.Store(row);
                }
            }
        }
    }
}
