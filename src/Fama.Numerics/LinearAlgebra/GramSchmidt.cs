using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.Numerics;

/// <summary>
/// Factors Φ = B·B† as L·D·L†, with L unit lower triangular, by Gram–Schmidt on the rows of B. Each lane holds a problem
/// of its own. Φ is never formed, so a small part of it, such as noise far below the interference, is not rounded away.
/// </summary>
/// <remarks>B is a block of full columns beside a lower triangle, as in [G σI]. A vector h is whitened on the way: z = L⁻¹h.</remarks>
internal readonly ref struct GramSchmidt<TVec>
    where TVec : unmanaged, IVec<TVec, double>
{
    private readonly Span<ComplexVec<TVec>> rows, lower, whitened;
    private readonly Span<TVec> inverseDiagonal;
    private readonly int fullColumns;

    [MethodImpl(Simd.Inline)]
    public GramSchmidt(AlignedBuffer<double> scratch, int count, int fullColumns)
    {
        long triangle = count * (count + 1L) / 2, entries = (long)count * fullColumns + triangle;
        Span<double> memory = scratch.Reserve(2 * (entries + triangle + 2 * count) * TVec.Count).Span;
        Span<ComplexVec<TVec>> all = MemoryMarshal.Cast<double, ComplexVec<TVec>>(memory);
        rows = all[..(int)entries];
        lower = all.Slice((int)entries, (int)triangle);
        whitened = all.Slice((int)(entries + triangle), count);
        inverseDiagonal = MemoryMarshal.Cast<ComplexVec<TVec>, TVec>(all[^count..]);
        this.fullColumns = fullColumns;
    }

    /// <summary>Row i of B, up to its diagonal entry in the triangle. Fill it, and then call <see cref="Add"/>.</summary>
    [MethodImpl(Simd.Inline)]
    public Span<ComplexVec<TVec>> Row(int i) => rows.Slice(i * fullColumns + Triangle(i), fullColumns + i + 1);

    /// <summary>Takes in row i and entry i of h, after all those before them.</summary>
    /// <returns>|z[i]|²/D[i], which is what they add to h†Φ⁻¹h.</returns>
    [MethodImpl(Simd.Hot)]
    public TVec Add(int i, ComplexVec<TVec> h)
    {
        Span<ComplexVec<TVec>> row = Row(i), coefficients = lower.Slice(Triangle(i), i);
        for (int j = 0; j < coefficients.Length; j++)
        {
            ComplexVec<TVec> l = Project(row, Row(j), inverseDiagonal[j]);
            coefficients[j] = l;
            h = h.MinusProduct(l, whitened[j]);
        }

        TVec real = default, imaginary = default;
        foreach (ref ComplexVec<TVec> entry in row)
        {
            TVec.Accumulate(ref real, entry.Re, entry.Re);
            TVec.Accumulate(ref imaginary, entry.Im, entry.Im);
        }

        TVec inverse = TVec.All(1) / (real + imaginary);
        inverseDiagonal[i] = inverse;
        whitened[i] = h;
        return h.Power * inverse;
    }

    /// <summary>h†Φ⁻¹ = z†·D⁻¹·L⁻¹, once every row has been added. It takes the place of z, so call it once.</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<ComplexVec<TVec>> Solve()
    {
        Span<ComplexVec<TVec>> w = whitened;
        for (int i = 0; i < w.Length; i++) w[i] = (w[i] * inverseDiagonal[i]).Conjugate;
        for (int i = w.Length - 1; i > 0; i--)
        {
            ComplexVec<TVec> known = w[i];
            Span<ComplexVec<TVec>> coefficients = lower.Slice(Triangle(i), i);
            for (int j = 0; j < coefficients.Length; j++) w[j] = w[j].MinusProduct(known, coefficients[j]);
        }

        return w;
    }

    // Takes from a row its part along an earlier, shorter one, and returns how much of that one it was.
    [MethodImpl(Simd.Inline)]
    private static ComplexVec<TVec> Project(Span<ComplexVec<TVec>> row, Span<ComplexVec<TVec>> earlier, TVec inversePower)
    {
        row = row[..earlier.Length];
        ProductSum<TVec> overlap = default;
        for (int c = 0; c < row.Length; c++) overlap.Add(row[c], earlier[c]);
        ComplexVec<TVec> share = overlap.SecondConjugated * inversePower;
        for (int c = 0; c < row.Length; c++) row[c] = row[c].MinusProduct(share, earlier[c]);
        return share;
    }

    [MethodImpl(Simd.Inline)]
    private static int Triangle(int i) => (i * (i + 1)) >> 1;
}
