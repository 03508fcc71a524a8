using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Threading;

namespace Fama.Selection;

/// <summary>
/// Factors K = σ²Φ⁻¹ of a set of ports by Gram–Schmidt, in whichever of two forms is the smaller and keeps its digits at
/// high SNR. Both write the columns of a matrix Q and r = K·h, and return γ.
/// </summary>
internal sealed class RidgeFactors
{
    private readonly ComplexMatrix work = new();

    /// <summary>K = I − Q·Q†, from the columns of [G h; σI 0]: r is the residual of a ridge regression of h on G.</summary>
    public double AcrossInterferers(
        DenseChannel channel, int subcarrier, ReadOnlySpan<int> ports, double noise, ComplexRows q, ComplexRow r)
    {
        int interferers = channel.Users - 1, top = Simd.Pad(ports.Length);
        work.Resize(interferers + 1, top + interferers + 1);
        for (int u = 0; u <= interferers; u++)
        {
            ComplexRow column = work[u], link = channel.Link(subcarrier, (u + 1) % channel.Users);
            column.Clear(work.Length);
            for (int k = 0; k < ports.Length; k++) column[k] = link[ports[k]];
            if (u < interferers) column[top + u] = Math.Sqrt(noise);
        }

        for (int u = 0; u < interferers; u++)
        {
            Orthonormalise(u, top + u + 1);
            work[u].CopyTo(q[u], ports.Length);
        }

        ComplexRow residual = work[interferers];
        Project(residual, interferers, work.Length);
        Project(residual, interferers, work.Length);
        residual.CopyTo(r, ports.Length);
        return RowMath.SquaredNorm(residual, work.Length) / noise;
    }

    /// <summary>K = Q·Q†, from the rows of [G σI]: once they are orthonormal, their right block is σL⁻¹ for Φ = LL†.</summary>
    public double AcrossPorts(DenseChannel channel, int subcarrier, ReadOnlySpan<int> ports, double noise, ComplexRows q, ComplexRow r)
    {
        ComplexRows interferers = channel.Interferers(subcarrier);
        ComplexRow h = channel.Wanted(subcarrier);
        int left = Simd.Pad(interferers.Count);
        work.Resize(ports.Length, left + ports.Length);
        double sinr = 0;
        for (int k = 0; k < ports.Length; k++)
        {
            // Conjugated rows, so that the right block comes out as the columns of Q.
            ComplexRow row = work[k];
            row.Clear(work.Length);
            RowMath.ConjugateColumn(interferers, ports[k], 1, row);
            row[left + k] = Math.Sqrt(noise);
            Orthonormalise(k, left + k + 1);
            row.Slice(left, ports.Length).CopyTo(q[k], ports.Length);

            Complex z = 0;
            for (int j = 0; j <= k; j++) z += Complex.Conjugate(q[k][j]) * h[ports[j]];
            RowMath.AddProduct(r, q[k], z, k + 1);
            sinr += z.Power();
        }

        return sinr / noise;
    }

    // A vector that loses most of its length to the earlier ones is projected again, to stay orthogonal to them.
    private void Orthonormalise(int index, int length)
    {
        LongStep.AllowStop((long)index * length);
        ComplexRow vector = work[index];
        double before = RowMath.SquaredNorm(vector, length);
        Project(vector, index, length);
        if (RowMath.SquaredNorm(vector, length) < 1e-2 * before) Project(vector, index, length);
        RowMath.Scale(vector, 1 / Math.Sqrt(RowMath.SquaredNorm(vector, length)), length);
    }

    private void Project(ComplexRow vector, int earlier, int length) =>
        Simd.Run(new Projecting(vector, work.Rows.Slice(0, earlier), length));

    // x −= v·(v†x) for each unit vector v in turn. The pass that takes one away also finds the overlap with the next.
    private readonly struct Projecting(ComplexRow vector, ComplexRows units, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            if (units.Count == 0) return;
            ComplexRow x = vector;
            Complex overlap = RowMath.Dot(units[0], x, length);
            for (int j = 0; j < units.Count; j++)
            {
                ComplexRow v = units[j], next = units[Math.Min(j + 1, units.Count - 1)];
                ComplexVec<TVec> share = ComplexVec.All<TVec>(overlap);
                ProductSum<TVec> sum = default;
                for (nint k = 0, end = length; k < end; k += TVec.Count)
                {
                    ComplexVec<TVec> left = x.Load<TVec>(k).MinusProduct(v.Load<TVec>(k), share);
                    x.Store(k, left);
                    sum.Add(next.Load<TVec>(k), left);
                }

                overlap = sum.FirstConjugated.Sum();
            }
        }
    }
}
