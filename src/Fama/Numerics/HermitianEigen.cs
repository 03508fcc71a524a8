using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>The leading eigenpairs of a Hermitian matrix, by Householder reduction to a real tridiagonal one.</summary>
internal sealed unsafe class HermitianEigen
{
    private readonly TridiagonalEigen tridiagonal = new();
    private readonly ComplexMatrix work = new(), vectors = new();
    private readonly AlignedBuffer bands = new();

    /// <summary>The eigenvalues, the largest first.</summary>
    public ReadOnlySpan<double> Values => tridiagonal.Values;

    /// <summary>One unit eigenvector a row.</summary>
    public ComplexRows Vectors => vectors.Rows;

    private ComplexRow Phases => work[4];

    /// <summary>Finds the <paramref name="count"/> largest eigenvalues and their vectors.</summary>
    /// <param name="matrix">A square matrix whose lower triangle is read. All of it is overwritten.</param>
    /// <param name="count">At most its size.</param>
    public void Solve(ComplexRows matrix, int count)
    {
        int size = matrix.Count;
        work.Resize(5, size);
        vectors.Resize(count, size);
        double* diagonal = bands.Reserve(2L * size), beside = diagonal + size;
        MirrorDiagonalBlocks(matrix);
        Reduce(matrix, diagonal, beside);
        tridiagonal.Solve(diagonal, beside, size, count);

        // Each phase turned one entry beside the diagonal real. They compound down the diagonal.
        ComplexRow phases = Phases;
        for (int i = 1; i < size; i++) phases[i] *= phases[i - 1];
        for (int j = 0; j < count; j++)
        {
            ComplexRow vector = vectors[j];
            for (int i = 0; i < size; i++) vector[i] = phases[i] * tridiagonal.Entry(i, j);
        }

        // A few vectors at a time stay in the cache while the reflectors pass.
        for (int first = 0; first < count; first += 8) Simd.Run(new Reflecting(matrix, vectors.Rows.Slice(first, Math.Min(8, count - first))));
    }

    // With the blocks on the diagonal whole, no loop over the lower triangle has a tail.
    [MethodImpl(Simd.Hot)]
    private static void MirrorDiagonalBlocks(ComplexRows matrix)
    {
        for (int i = 0; i < matrix.Count; i++)
        {
            ComplexRow row = matrix[i];
            row.Im[i] = 0;
            for (int j = i + 1; j < Simd.Pad(i + 1); j++) row[j] = j < matrix.Count ? Complex.Conjugate(matrix[j][i]) : 0;
        }
    }

    // From the last row up, A ← H·A·H for H = I − v·v†, which is A − v·w† − w·v†. Each update is put off until the pass
    // that multiplies by the next v, so the matrix is read once a step. Row i is left holding its v.
    [MethodImpl(Simd.Hot)]
    private void Reduce(ComplexRows matrix, double* diagonal, double* beside)
    {
        int size = matrix.Count;
        ComplexRow lastV = work[0], lastW = work[1], w = work[2], zero = work[3], phases = Phases;
        for (int row = 0; row < 4; row++) work[row].Clear(size);
        phases[0] = 1;
        for (int i = size - 1; i >= 0; i--)
        {
            ComplexRow v = matrix[i];
            w.Clear(i + 1);
            Simd.Run(new Sweep(matrix, i, i + 1, lastV, lastW, zero, w));
            diagonal[i] = v.Re[i];
            if (i == 0) break;

            for (int k = 0; k < i; k++) v.Im[k] = -v.Im[k];
            for (int k = i; k < Simd.Pad(i + 1); k++) v[k] = 0;
            double norm = beside[i - 1] = Math.Sqrt(RowMath.Dot(v, v, i).Real), last = Math.Sqrt(v.Re[i - 1] * v.Re[i - 1] + v.Im[i - 1] * v.Im[i - 1]);
            Complex phase = last > 1e-150 ? v[i - 1] / last : 1;
            phases[i] = -Complex.Conjugate(phase);
            v[i - 1] += phase * norm;
            RowMath.Scale(v, norm > 1e-140 ? 1 / Math.Sqrt(norm * (norm + last)) : 0, i);

            Simd.Run(new Sweep(matrix, 0, i, lastV, lastW, v, w));
            for (int k = i; k < Simd.Pad(i); k++) w[k] = 0;
            RowMath.AddProduct(w, v, -RowMath.Dot(v, w, i).Real / 2, i);
            (lastV, lastW, w) = (v, w, lastW);
        }
    }

    // Over some rows of the lower triangle: A −= u·w† + w·u†, then product += A·v.
    private readonly struct Sweep(ComplexRows matrix, int first, int end, ComplexRow u, ComplexRow w, ComplexRow v, ComplexRow product) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            double* uRe = u.Re, uIm = u.Im, wRe = w.Re, wIm = w.Im, vRe = v.Re, vIm = v.Im, pRe = product.Re, pIm = product.Im;
            for (int r = first; r < end; r++)
            {
                double* re = matrix[r].Re, im = matrix[r].Im;
                TVec ur = TVec.All(uRe[r]), ui = TVec.All(uIm[r]), wr = TVec.All(wRe[r]), wi = TVec.All(wIm[r]), vr = TVec.All(vRe[r]), vi = TVec.All(vIm[r]);
                TVec rr = default, ii = default, ri = default, ir = default;
                for (nint k = 0, block = r & -TVec.Count; ; k += TVec.Count)
                {
                    TVec x = TVec.Load(wRe + k), y = TVec.Load(wIm + k);
                    TVec ar = TVec.MulSub(ui, y, TVec.MulSub(ur, x, TVec.Load(re + k))), ai = TVec.MulAdd(ur, y, TVec.MulSub(ui, x, TVec.Load(im + k)));
                    x = TVec.Load(uRe + k);
                    y = TVec.Load(uIm + k);
                    ar = TVec.MulSub(wi, y, TVec.MulSub(wr, x, ar));
                    ai = TVec.MulAdd(wr, y, TVec.MulSub(wi, x, ai));
                    ar.Store(re + k);
                    ai.Store(im + k);
                    x = TVec.Load(vRe + k);
                    y = TVec.Load(vIm + k);
                    VecMath.AddProducts(ar, ai, x, y, ref rr, ref ii, ref ri, ref ir);
                    if (k == block) break;

                    // Left of its diagonal block, an entry stands for its mirror image too.
                    TVec.MulAdd(ai, vi, TVec.MulAdd(ar, vr, TVec.Load(pRe + k))).Store(pRe + k);
                    TVec.MulSub(ai, vr, TVec.MulAdd(ar, vi, TVec.Load(pIm + k))).Store(pIm + k);
                }

                pRe[r] += TVec.Sum(rr - ii);
                pIm[r] += TVec.Sum(ri + ir);
            }
        }
    }

    // x −= v·(v†x) for every reflector in turn.
    private readonly struct Reflecting(ComplexRows reflectors, ComplexRows vectors) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            for (int i = 1; i < reflectors.Count; i++)
            {
                double* vRe = reflectors[i].Re, vIm = reflectors[i].Im;
                for (int j = 0; j < vectors.Count; j++)
                {
                    double* re = vectors[j].Re, im = vectors[j].Im;
                    TVec rr = default, ii = default, ri = default, ir = default;
                    for (nint k = 0; k < i; k += TVec.Count)
                    {
                        TVec vr = TVec.Load(vRe + k), vi = TVec.Load(vIm + k), x = TVec.Load(re + k), y = TVec.Load(im + k);
                        VecMath.AddProducts(vr, vi, x, y, ref rr, ref ii, ref ri, ref ir);
                    }

                    TVec a = TVec.All(TVec.Sum(rr + ii)), b = TVec.All(TVec.Sum(ri - ir));
                    for (nint k = 0; k < i; k += TVec.Count)
                    {
                        TVec vr = TVec.Load(vRe + k), vi = TVec.Load(vIm + k);
                        TVec.MulAdd(b, vi, TVec.MulSub(a, vr, TVec.Load(re + k))).Store(re + k);
                        TVec.MulSub(b, vr, TVec.MulSub(a, vi, TVec.Load(im + k))).Store(im + k);
                    }
                }
            }
        }
    }
}
