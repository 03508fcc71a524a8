using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>The part of the wanted signal, s, and of the interference and noise power, v, that chosen ports cannot predict.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct PortResiduals(ComplexRow signal, Row<double> variance)
{
    public readonly ComplexRow Signal = signal;
    public readonly Row<double> Variance = variance;
}

/// <summary>
/// Chooses one more port p, as a step of the Cholesky factorisation Φ = L·L†. For every port k,
/// <code>
/// l[k] = (Φ[k, p] − Σ L[k, j]·conj(L[p, j])) / √v[p]     the new column of L
/// s[k] −= l[k]·z                                         where z = s[p] / √v[p] is the innovation, and γ rises by |z|²
/// v[k] −= |l[k]|²
/// </code>
/// </summary>
internal static class CholeskyStep
{
    /// <summary>Writes the new column and the residuals after it. Each output may be the same memory as its input.</summary>
    /// <param name="port">p.</param>
    /// <param name="covariance">Column p of GG†. The noise would only add to entry p, which is not used again.</param>
    /// <param name="factor">The columns of L that have not been taken from that yet, then the one to write.</param>
    /// <param name="before">s and v without the port.</param>
    /// <param name="after">Takes s and v with the port.</param>
    /// <param name="noise">σ², below which no variance falls: a port's own noise cannot be predicted.</param>
    /// <param name="scratch">One entry for each column.</param>
    /// <returns>The innovation z.</returns>
    [MethodImpl(Simd.Inline)]
    public static Complex Apply(
        int port, ComplexRow covariance, ComplexRows factor, PortResiduals before, PortResiduals after, double noise, ComplexRow scratch)
    {
        double scale = 1 / Math.Sqrt(before.Variance[port]);
        Complex innovation = before.Signal[port].Times(scale);
        ComplexRows earlier = factor.Slice(0, factor.Count - 1);
        RowMath.ConjugateColumn(earlier, port, -1, scratch);
        var explained = new RowCombination(earlier, scratch);
        Simd.Run(new Kernel(covariance, explained, factor[earlier.Count], scale, innovation, before, after, noise));
        return innovation;
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Kernel(
        ComplexRow covariance, RowCombination explained, ComplexRow column, double scale, Complex innovation,
        PortResiduals before, PortResiduals after, double noise) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexVec<TVec> z = ComplexVec.All<TVec>(innovation);
            TVec inverseRoot = TVec.All(scale), floor = TVec.All(noise);

            // Locals stay in registers, and fields would be read again after every store.
            (ComplexRow phi, ComplexRow newColumn, RowCombination earlier) = (covariance, column, explained);
            (ComplexRow s, Row<double> v) = (before.Signal, before.Variance);
            (ComplexRow newS, Row<double> newV) = (after.Signal, after.Variance);

            nint port = 0, ports = column.Length;
            for (; port + TVec.Count < ports; port += 2 * TVec.Count)
            {
                ComplexVec<TVec> first = phi.Load<TVec>(port), second = phi.Load<TVec>(port + TVec.Count);
                earlier.AddTo(ref first, ref second, port);
                Update(port, first * inverseRoot);
                Update(port + TVec.Count, second * inverseRoot);
            }

            if (port < ports) Update(port, earlier.AddTo(phi.Load<TVec>(port), port) * inverseRoot);

            [MethodImpl(Simd.Inline)]
            void Update(nint k, ComplexVec<TVec> l)
            {
                newColumn.Store(k, l);
                newS.Store(k, s.Load<TVec>(k).MinusProduct(l, z));
                newV.Store(k, TVec.Max(l.TakePowerFrom(v.Load<TVec>(k)), floor));
            }
        }
    }
}
