namespace Fama.Numerics;

/// <summary>Owns rows of complex numbers in split planes. Resizing within what it once held allocates nothing.</summary>
internal sealed unsafe class ComplexMatrix
{
    private readonly AlignedBuffer buffer = new();

    public ComplexRows Rows { get; private set; }

    /// <summary>Entries in a row, without the padding.</summary>
    public int Length { get; private set; }

    public ComplexRow this[int row] => Rows[row];

    /// <summary>Sets the shape. The padding is zero after a change of length; entries are whatever was there.</summary>
    /// <returns>Whether the rows that were there kept their entries.</returns>
    public bool Resize(int rows, int length)
    {
        int padded = Simd.Pad(length);

        // Planes a multiple of 1 KiB apart would fight over the same cache sets.
        int stride = padded % 128 == 0 ? padded + Simd.MaxCount : padded;
        double* start = buffer.Reserve(2L * rows * stride);
        bool kept = start == Rows.Start && length == Length;
        int clean = kept ? Rows.Count : 0;
        (Rows, Length) = (new ComplexRows(start, rows, stride), length);
        for (long plane = 2L * clean; plane < 2L * rows; plane++)
        {
            for (int i = length; i < padded; i++) start[plane * stride + i] = 0;
        }

        return kept;
    }
}
