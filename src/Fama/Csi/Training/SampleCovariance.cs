namespace Fama.Csi;

/// <summary>
/// G̃ of the paper's equations (35) and (36), from the received vectors themselves:
/// the leading eigenpairs of Φ̃ − σ²I that are positive, for Φ̃ = Σ ±row·row†.
/// With fewer rows than ports it works on their Gram matrix, and never forms Φ̃.
/// </summary>
internal sealed class SampleCovariance
{
    // Below this share of the covariance's size, an eigenvalue is rounding error.
    private const double Rounding = 1e-14;

    private readonly ComplexMatrix transpose = new(), panel = new(), square = new(), factor = new(), mixes = new();
    private readonly HermitianEigen eigen = new();

    /// <summary>Writes the columns of G̃, with zeros in place of those that are dropped.</summary>
    /// <param name="rows">The received vectors over √T, then the wanted channels to take away.</param>
    /// <param name="received">How many rows are received vectors.</param>
    /// <param name="ports">N.</param>
    /// <param name="noisePower">σ².</param>
    /// <param name="interferers">At most N rows, and at most as many as were received.</param>
    public void Estimate(ComplexRows rows, int received, int ports, double noisePower, ComplexRows interferers)
    {
        if (rows.Count >= ports)
        {
            MatrixMath.Transpose(rows, ports, transpose);
            MatrixMath.Gram(transpose.Rows, rows.Count, square, panel, negativeFrom: received);
            eigen.Solve(square.Rows, interferers.Count);
            for (int j = 0; j < interferers.Count; j++)
            {
                eigen.Vectors[j].CopyTo(interferers[j], ports);
                RowMath.Scale(interferers[j], Math.Sqrt(Math.Max(eigen.Values[j] - noisePower, 0)), ports);
            }

            return;
        }

        MatrixMath.Gram(rows, ports, square, panel);
        double trace = 0;
        for (int t = 0; t < rows.Count; t++) trace += square[t].Re[t];
        bool signed = received < rows.Count;
        mixes.Resize(interferers.Count, rows.Count);
        int found = signed ? SignedMixes(received, interferers.Count) : PositiveMixes(interferers.Count);
        for (int j = 0; j < interferers.Count; j++)
        {
            double value = j < found ? eigen.Values[j] : 0;
            double length = signed ? value : Math.Sqrt(value);
            if (value > Math.Max(noisePower, Rounding * trace)) RowMath.Scale(mixes[j], Math.Sqrt(value - noisePower) / length, rows.Count);
            else mixes[j].Clear(rows.Count);
        }

        MatrixMath.Multiply(mixes.Rows, rows, ports, interferers);
    }

    // An eigenvector v of the Gram matrix gives Σ conj(v_t)·row_t, an eigenvector of Φ̃ of length √λ.
    private int PositiveMixes(int count)
    {
        eigen.Solve(square.Rows, count);
        for (int j = 0; j < count; j++)
        {
            eigen.Vectors[j].CopyTo(mixes[j], mixes.Length);
            for (int t = 0; t < mixes.Length; t++) mixes[j].Im[t] *= -1;
        }

        return count;
    }

    // The Gram matrix's Cholesky factor holds each row's coordinates f_t in an orthonormal basis that is never formed.
    // An eigenvector u of Σ ±f_t·f_t† gives Σ ±(f_t†u)·row_t, an eigenvector of Φ̃ of length λ.
    private int SignedMixes(int received, int count)
    {
        ComplexRows columns = Cholesky.Pivoted(square.Rows, factor, tolerance: 1e-15);
        MatrixMath.Gram(columns, mixes.Length, square, panel, negativeFrom: received);
        count = Math.Min(count, columns.Count);
        eigen.Solve(square.Rows, count);
        for (int i = 0; i < columns.Count; i++)
        {
            ComplexRow column = columns[i];
            for (int t = 0; t < mixes.Length; t++) (t < received ? column.Im : column.Re)[t] *= -1;
        }

        MatrixMath.Multiply(eigen.Vectors, columns, mixes.Length, mixes.Rows);
        return count;
    }
}
