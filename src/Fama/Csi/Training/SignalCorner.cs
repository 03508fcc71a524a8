namespace Fama.Csi;

/// <summary>Turns the symbol times, so that a p × q signal with q > p lies in its first p columns. S·S† stays as it is.</summary>
internal sealed class SignalCorner
{
    // The least share of a row's power that may be left at its pivot, if Cholesky's method is to keep twelve digits.
    private const double LeastLeft = 1e-4;

    private readonly ComplexMatrix square = new(), scratch = new(), factor = new(), corner = new();
    private readonly RowBasis times = new();

    /// <summary>The p rows of the corner. They are good until the next call.</summary>
    public ComplexRows Compress(ComplexRows signal)
    {
        int p = signal.Count;
        MatrixMath.Gram(signal, signal.Length, square, scratch);
        ComplexRows columns = Cholesky.Pivoted(square.Rows, factor, tolerance: 0);
        if (columns.Count < p || !IsAccurate(columns)) columns = ByGramSchmidt(signal);

        corner.Resize(p, p);
        for (int i = 0; i < p; i++) corner[i].Clear();
        MatrixMath.Transpose(columns, corner.Rows, conjugate: false);
        return corner.Rows;
    }

    // A row's last entry that is not 0 is its pivot.
    private bool IsAccurate(ComplexRows columns)
    {
        for (int i = 0; i < columns.Count; i++)
        {
            int j = columns.Count - 1;
            while (j > 0 && columns[j].Re[i] == 0) j--;
            if (columns[j][i].Power() < LeastLeft * square[i].Re[i]) return false;
        }

        return true;
    }

    // The same factor in three times the work, from rows that are nearly dependent.
    private ComplexRows ByGramSchmidt(ComplexRows signal)
    {
        scratch.Resize(signal.Count, signal.Length);
        for (int i = 0; i < signal.Count; i++)
        {
            // The signal may be some columns of a wider matrix, so what follows a row must not be copied as its padding.
            scratch[i].Clear();
            signal[i].Re.Span.CopyTo(scratch[i].Re.Span);
            signal[i].Im.Span.CopyTo(scratch[i].Im.Span);
        }

        times.Factor(scratch.Rows, signal.Length, negligible: 0);
        return times.Coordinates;
    }
}
