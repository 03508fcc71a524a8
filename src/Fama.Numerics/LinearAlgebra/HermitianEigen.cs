using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Numerics;

/// <summary>The leading eigenpairs of a Hermitian matrix, by Householder reduction to a real tridiagonal one.</summary>
internal sealed class HermitianEigen
{
    private readonly TridiagonalEigen tridiagonal = new();
    private readonly ComplexMatrix work = new(), vectors = new();
    private readonly AlignedBuffer<double> bands = new();

    /// <summary>The eigenvalues, the largest first.</summary>
    public ReadOnlySpan<double> Values => tridiagonal.Values;

    /// <summary>All of them, if no vectors were asked for.</summary>
    public ReadOnlySpan<double> AllValues => tridiagonal.AllValues;

    /// <summary>One unit eigenvector a row.</summary>
    public ComplexRows Vectors => vectors.Rows;

    private ComplexRow Phases => work[4];

    /// <summary>Finds the <paramref name="count"/> largest eigenvalues and their vectors.</summary>
    /// <param name="matrix">A square matrix whose lower triangle is read. All of it is overwritten.</param>
    /// <param name="count">At most its size.</param>
    /// <param name="step">Told of the progress, for a matrix of thousands of rows.</param>
    public void Solve(ComplexRows matrix, int count, LongStep? step = null)
    {
        int size = matrix.Count;
        work.Resize(5, size);
        vectors.Resize(count, size);
        Row<double> both = bands.Reserve(2L * size), diagonal = both.Slice(0, size), beside = both.Slice(size, size);
        MirrorDiagonalBlocks(matrix);
        Reduce(matrix, diagonal, beside, step);
        tridiagonal.Solve(diagonal, beside, size, count);

        // Each phase turned one entry beside the diagonal real. They compound down the diagonal.
        ComplexRow phases = Phases;
        for (int i = 1; i < size; i++) phases[i] *= phases[i - 1];
        for (int j = 0; j < count; j++)
        {
            ComplexRow vector = vectors[j];
            for (int i = 0; i < size; i++) vector[i] = phases[i].Times(tridiagonal.Entry(i, j));
        }

        // A few vectors at a time stay in the cache while the reflectors pass.
        for (int first = 0; first < count; first += 8)
        {
            LongStep.AllowStop((long)size * size);
            Simd.Run(new Reflecting(matrix, vectors.Rows.Slice(first, Math.Min(8, count - first))));
        }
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
    private void Reduce(ComplexRows matrix, Row<double> diagonal, Row<double> beside, LongStep? step)
    {
        int size = matrix.Count;
        ComplexRow lastV = work[0], lastW = work[1], w = work[2], zero = work[3], phases = Phases;
        for (int row = 0; row < 4; row++) work[row].Clear(size);
        phases[0] = 1;
        for (int i = size - 1; i >= 0; i--)
        {
            step?.Report(1 - Math.Pow((double)i / size, 3));
            LongStep.AllowStop((long)i * i);
            ComplexRow v = matrix[i];
            w.Clear(i + 1);
            Simd.Run(new Sweep(matrix, i, i + 1, lastV, lastW, zero, w));
            diagonal[i] = v.Re[i];
            if (i == 0) break;

            for (int k = 0; k < i; k++) v.Im[k] = -v.Im[k];
            for (int k = i; k < Simd.Pad(i + 1); k++) v[k] = 0;
            double norm = beside[i - 1] = Math.Sqrt(RowMath.SquaredNorm(v, i));
            double last = Math.Sqrt(v[i - 1].Power());
            Complex phase = last > 1e-150 ? v[i - 1].Over(last) : 1;
            phases[i] = -Complex.Conjugate(phase);
            v[i - 1] += phase.Times(norm);
            RowMath.Scale(v, norm > 1e-140 ? 1 / Math.Sqrt(norm * (norm + last)) : 0, i);

            Simd.Run(new Sweep(matrix, 0, i, lastV, lastW, v, w));
            for (int k = i; k < Simd.Pad(i); k++) w[k] = 0;
            RowMath.AddProduct(w, v, -RowMath.Dot(v, w, i).Real / 2, i);
            (lastV, lastW, w) = (v, w, lastW);
        }
    }

    // Over some rows of the lower triangle: A −= u·w† + w·u†, then product += A·v.
    private readonly unsafe struct Sweep(
        ComplexRows matrix, int first, int end, ComplexRow u, ComplexRow w, ComplexRow v, ComplexRow product) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* uRe = u.Re, uIm = u.Im, wRe = w.Re, wIm = w.Im, vRe = v.Re, vIm = v.Im, pRe = product.Re, pIm = product.Im;
            nint stride = matrix.Stride, stop = end;
            double* re = matrix[first].Re, im = re + stride;
            for (nint r = first; r < stop; r++, re = im + stride, im = re + stride)
            {
                ComplexVec<TVec> ur = new(TVec.All(uRe[r]), TVec.All(uIm[r]));
                ComplexVec<TVec> wr = new(TVec.All(wRe[r]), TVec.All(wIm[r]));
                ComplexVec<TVec> vr = new(TVec.All(vRe[r]), TVec.All(vIm[r]));
                ProductSum<TVec> sum = default;
                for (nint k = 0, diagonalBlock = r & -TVec.Count; ; k += TVec.Count)
                {
                    ComplexVec<TVec> entry = ComplexVec.Load<TVec>(re + k, im + k)
                        .MinusProduct(ur, ComplexVec.Load<TVec>(wRe + k, wIm + k).Conjugate)
                        .MinusProduct(wr, ComplexVec.Load<TVec>(uRe + k, uIm + k).Conjugate);
                    entry.Store(re + k, im + k);
                    sum.Add(entry, ComplexVec.Load<TVec>(vRe + k, vIm + k));
                    if (k == diagonalBlock) break;

                    // Left of its diagonal block, an entry stands for its mirror image too.
                    ComplexVec.Load<TVec>(pRe + k, pIm + k).PlusProduct(vr, entry.Conjugate).Store(pRe + k, pIm + k);
                }

                Complex total = sum.Plain.Sum();
                pRe[r] += total.Real;
                pIm[r] += total.Imaginary;
            }
        }
    }

    // x −= v·(v†x) for every reflector in turn.
    private readonly struct Reflecting(ComplexRows reflectors, ComplexRows vectors) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (int i = 1; i < reflectors.Count; i++)
            {
                ComplexRow v = reflectors[i];
                for (int j = 0; j < vectors.Count; j++)
                {
                    ComplexRow x = vectors[j];
                    ProductSum<TVec> sum = default;
                    for (nint k = 0; k < i; k += TVec.Count) sum.Add(v.Load<TVec>(k), x.Load<TVec>(k));
                    ComplexVec<TVec> overlap = ComplexVec.All<TVec>(sum.FirstConjugated.Sum());
                    for (nint k = 0; k < i; k += TVec.Count) x.Store(k, x.Load<TVec>(k).MinusProduct(v.Load<TVec>(k), overlap));
                }
            }
        }
    }
}
