using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.FastPaths;

namespace Fama.Csi;

/// <summary>
/// Forms combinations of an orthonormal basis B, which is held in the coordinates of an <see cref="ApertureBasis"/>, and of
/// further vectors U that complete it at random. U is what <see cref="RowBasis.AddRandom"/> would add, but is never formed.
/// </summary>
/// <remarks>
/// Draw Gaussian rows Z, and let C = Z·B†. Gram–Schmidt gives U = L⁻¹·(Z − C·B), where L·L† = Z·Z† − C·C†. So
/// <code>
/// H·B + T·U = (H − M·C)·B + M·Z        for M = T·L⁻¹
/// </code>
/// </remarks>
internal sealed class RandomCompletion
{
    private readonly ComplexMatrix z = new(), minusC = new(), lower = new(), coordinates = new(), inSpan = new();

    /// <summary>
    /// Writes H·B + T·U along the ports. The basis and the further vectors must leave many of the ports' dimensions free.
    /// </summary>
    /// <param name="random">Draws Z.</param>
    /// <param name="aperture">The coordinates of B.</param>
    /// <param name="basis">B.</param>
    /// <param name="mixes">[H T], one row for each combination. It is overwritten.</param>
    /// <param name="target">Takes the combinations.</param>
    [MethodImpl(Simd.Hot)]
    public void Combine(ref RandomStream random, ApertureBasis aperture, ComplexRows basis, ComplexRows mixes, ComplexRows target)
    {
        int p = basis.Count, further = mixes.Length - p, ports = target.Length;
        z.Resize(further, ports);
        for (int i = 0; i < further; i++) random.FillGaussian(z[i], ports);
        Factor(aperture, basis);

        for (int r = 0; r < mixes.Count; r++)
        {
            ComplexRow head = mixes[r], m = head.Slice(p, further);
            for (int i = further - 1; i >= 0; i--)
            {
                Complex entry = m[i] = m[i].Over(lower[i].Re[i]);
                for (int j = 0; j < i; j++) m[j] -= entry * lower[i][j];
            }

            // Where this runs on into M, it adds the zeros that pad C.
            RowMath.AddProducts(head, minusC.Rows, m, p);
        }

        coordinates.Resize(mixes.Count, aperture.Length);
        inSpan.Resize(mixes.Count, ports);
        MatrixMath.Multiply(mixes, basis, aperture.Length, coordinates.Rows);
        aperture.ToPorts(coordinates.Rows, inSpan.Rows);
        MatrixMath.Multiply(mixes.Columns(p, further), z.Rows, ports, target);
        for (int r = 0; r < target.Count; r++) RowMath.AddProduct(target[r], inSpan[r], 1, ports);
    }

    // Finds −C, and L row by row.
    [MethodImpl(Simd.Hot)]
    private void Factor(ApertureBasis aperture, ComplexRows basis)
    {
        int further = z.Rows.Count;
        coordinates.Resize(further, aperture.Length);
        aperture.ToCoordinates(z.Rows, coordinates.Rows);
        minusC.Resize(further, basis.Count);
        lower.Resize(further, further);
        for (int i = 0; i < further; i++)
        {
            ComplexRow overlaps = minusC[i], row = lower[i];
            RowMath.Dots(coordinates[i], basis, overlaps);
            for (int j = 0; j < basis.Count; j++) overlaps.Re[j] *= -1;
            RowMath.Dots(z[i], z.Rows.Slice(0, i + 1), row);
            for (int j = 0; j <= i; j++)
            {
                Complex entry = Complex.Conjugate(row[j]) - RowMath.Dot(minusC[j], overlaps, basis.Count);
                for (int k = 0; k < j; k++) entry -= row[k] * Complex.Conjugate(lower[j][k]);
                row[j] = j < i ? entry.Over(lower[j].Re[j]) : Math.Sqrt(entry.Real);
            }
        }
    }
}
