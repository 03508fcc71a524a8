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

    public ReadOnlySpan<double> AllValues => values.AsSpan(0, size);

    /// <summary>Entry <paramref name="i"/> of eigenvector <paramref name="j"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public double Entry(int i, int j) => entries.Row[Place(i, j)];

    /// <summary>Overwrites the matrix. <c>beside[i]</c> joins rows i and i + 1.</summary>
    public void Solve(Row<double> diagonal, Row<double> beside, int size, int count, LongStep? step = null)
    {
        (this.size, this.count) = (size, count);
        Diagonalise(diagonal, beside, step);
        if (values.Length < size) (values, places) = (new double[size], new int[size]);
        for (int i = 0; i < size; i++) (values[i], places[i]) = (-diagonal[i], i);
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

    [MethodImpl(Simd.Hot)]
    private void Diagonalise(Row<double> d, Row<double> e, LongStep? step)
    {
        rotations.Clear();
        steps.Clear();
        double negligible = 1e-140;
        for (int i = 0; i < size; i++) negligible = Math.Max(negligible, 2e-16 * (Math.Abs(d[i]) + (i > 0 ? Math.Abs(e[i - 1]) : 0)));
        for (int last = size - 1; last > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(e[first - 1]) > negligible) first--;
            if (first == last)
            {
                step?.Report(step.Share);
                if (count == 0) rotations.Clear();
                last--;
                continue;
            }

            if (first > 0) e[first - 1] = 0;
            double half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
            double shift = d[last] - square / (half + Math.CopySign(Math.Sqrt(half * half + square), half));
            Step(d, e, first, last, shift);
        }
    }

    // Chases the bulge (z) down the diagonal. Each rotation takes rows (k, k + 1) to (c·k + s·(k + 1), c·(k + 1) − s·k).
    [MethodImpl(Simd.Hot)]
    private void Step(Row<double> d, Row<double> e, int first, int last, double shift)
    {
        steps.Add((first, last));
        CollectionsMarshal.SetCount(rotations, rotations.Count + last - first);
        Span<(double Cos, double Sin)> log = CollectionsMarshal.AsSpan(rotations)[^(last - first)..];
        double top = d[first], corner = e[first], x = top - shift, z = corner;
        for (int k = first; k < last; k++)
        {
            double square = x * x + z * z, length = Math.Sqrt(square), inverse = length * (1 / square);
            (double c, double s) = (x * inverse, z * inverse);
            if (square < 1e-300) (c, s) = (1, 0);
            log[k - first] = (c, s);
            if (k > first) e[k - 1] = length;
            double mixed = s * (d[k + 1] - top) + 2 * c * corner, next = k + 1 < last ? e[k + 1] : 0;
            d[k] = top + s * mixed;
            (top, x, z, corner) = (d[k + 1] - s * mixed, c * mixed - corner, s * next, c * next);
        }

        (d[last], e[last - 1]) = (top, x);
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
                int next = log.Length;
                for (int step = solved.steps.Count - 1; step >= 0; step--)
                {
                    (int first, int last) = solved.steps[step];
                    double* row = solved.entries.Row + solved.Place(last, j);
                    TVec below = TVec.Load(row);
                    for (int k = last; k > first; k--, row -= Simd.MaxCount)
                    {
                        next--;
                        TVec cos = TVec.All(log[next].Cos), sin = TVec.All(log[next].Sin), above = TVec.Load(row - Simd.MaxCount);
                        TVec.MulAdd(cos, below, sin * above).Store(row);
                        below = TVec.MulSub(sin, below, cos * above);
                    }

                    below.Store(row);
                }
            }
        }
    }
}
