using System.Numerics;

namespace Fama.Numerics;

/// <summary>An orthonormal basis of some rows, down to their numerical rank, by Gram–Schmidt with pivoting.</summary>
internal sealed class RowBasis
{
    private readonly ComplexMatrix basis = new(), coordinates = new(), overlaps = new();
    private readonly AlignedBuffer<double> norms = new();

    public int Rank { get; private set; }

    public ComplexRows Vectors => basis.Rows.Slice(0, Rank);

    /// <summary>For each row, its coordinates along the vectors that <see cref="Factor"/> found, and zeros after them.</summary>
    public ComplexRows Coordinates => coordinates.Rows;

    /// <summary>Finds the basis, and leaves in the rows what it does not span.</summary>
    /// <param name="rows">Rows with zero padding.</param>
    /// <param name="length">Their length.</param>
    /// <param name="negligible">A length that a row may lose. Rounding sets a floor of its own.</param>
    /// <param name="spare">Room for <see cref="AddRandom"/>.</param>
    public void Factor(ComplexRows rows, int length, double negligible, int spare = 0)
    {
        int most = Math.Min(rows.Count, length);
        basis.Resize(most + spare, length);
        overlaps.Resize(1, most + spare);
        coordinates.Resize(rows.Count, most + spare);

        // Each row's squared length: as it is updated, and as it was last computed in full.
        Row<double> both = norms.Reserve(2L * rows.Count), power = both.Slice(0, rows.Count), exact = both.Slice(rows.Count, rows.Count);
        double floor = negligible * negligible;
        for (int r = 0; r < rows.Count; r++)
        {
            coordinates[r].Clear(coordinates.Length);
            power[r] = exact[r] = RowMath.SquaredNorm(rows[r], length);
            floor = Math.Max(floor, 1e-29 * power[r]);
        }

        for (Rank = 0; Rank < most;)
        {
            int pivot = 0;
            for (int r = 1; r < rows.Count; r++) pivot = power[r] > power[pivot] ? r : pivot;
            if (!(power[pivot] > floor)) break;

            // Rounding leaves a short remainder leaning on the earlier vectors, so it is projected again.
            ComplexRow vector = basis[Rank];
            rows[pivot].CopyTo(vector, length);
            if (!Append(power[pivot]))
            {
                power[pivot] = 0;
                continue;
            }

            for (int r = 0; r < rows.Count; r++)
            {
                if (power[r] == 0) continue;
                Complex overlap = RowMath.Dot(vector, rows[r], length);
                ComplexRow along = coordinates[r];
                along[Rank - 1] = overlap;
                RowMath.AddProduct(rows[r], vector, -overlap, length);
                power[r] = r == pivot ? 0 : power[r] - overlap.Real * overlap.Real - overlap.Imaginary * overlap.Imaginary;
                if (r != pivot && power[r] < 1e-8 * exact[r]) power[r] = exact[r] = RowMath.SquaredNorm(rows[r], length);
            }
        }
    }

    /// <summary>Adds a unit vector that is uniform among those orthogonal to the basis.</summary>
    public void AddRandom(ref RandomStream random)
    {
        do random.FillGaussian(basis[Rank], basis.Length);
        while (!Append(basis.Length));
    }

    // Orthonormalises the vector after the last. One that keeps losing its length was rounding error, and is refused.
    private bool Append(double power)
    {
        ComplexRow vector = basis[Rank], factors = overlaps[0];
        for (int pass = 0; pass < 3; pass++)
        {
            for (int j = 0; j < Rank; j++) factors[j] = -RowMath.Dot(basis[j], vector, basis.Length);
            RowMath.AddProducts(vector, Vectors, factors, basis.Length);
            double left = RowMath.SquaredNorm(vector, basis.Length);
            if (left > 0.25 * power)
            {
                RowMath.Scale(vector, 1 / Math.Sqrt(left), basis.Length);
                Rank++;
                return true;
            }

            power = left;
        }

        return false;
    }
}
