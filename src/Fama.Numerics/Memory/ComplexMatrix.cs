using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Owns rows of complex numbers in split planes. Resizing within what it once held allocates nothing.</summary>
internal sealed unsafe class ComplexMatrix
{
    private const int Guard = Bounds.GuardBytes / sizeof(double);

    private readonly AlignedBuffer<double> buffer = new();
    private ComplexRows rows;

    public ComplexRows Rows { [MethodImpl(Simd.Inline)] get => rows; }

    /// <summary>The entries in a row, without the padding.</summary>
    public int Length => rows.Length;

    public ComplexRow this[int row] { [MethodImpl(Simd.Inline)] get => rows[row]; }

    /// <summary>Sets the shape. The padding is zero after a change of length; entries are whatever was there.</summary>
    /// <returns>Whether the rows that were there kept their entries.</returns>
    [MethodImpl(Simd.Inline)]
    public bool Resize(int count, int length) =>
        (count == rows.Count && length == rows.Length && rows.Start != null) || Reshape(count, length);

    [MethodImpl(Simd.Hot)]
    private bool Reshape(int count, int length)
    {
        LiftGuards();
        int padded = Simd.Pad(length), stride = padded + Guard;

        // Planes a multiple of 1 KiB apart would fight over the same cache sets.
        if (stride % 128 == 0) stride += Simd.MaxCount;

        Row<double> memory = buffer.Reserve(2L * count * stride);
        bool kept = memory.Start == rows.Start && length == rows.Length;
        for (nint plane = kept ? 2 * rows.Count : 0; plane < 2 * count; plane++)
        {
            for (int i = length; i < padded; i++) memory[plane * stride + i] = 0;
        }

        rows = new ComplexRows(memory.Owner, memory.Start, count, stride, length);
        PlaceGuards();
        return kept;
    }

    [Conditional("CHECK_BOUNDS")]
    private void PlaceGuards()
    {
        for (int plane = 0; plane < 2 * rows.Count; plane++) Bounds.PlaceGuard(GuardAfter(plane));
    }

    [Conditional("CHECK_BOUNDS")]
    private void LiftGuards()
    {
        for (int plane = 0; plane < 2 * rows.Count; plane++) Bounds.LiftGuard(GuardAfter(plane));
    }

    private double* GuardAfter(int plane) => rows.Start + (long)plane * rows.Stride + Simd.Pad(rows.Length);
}
