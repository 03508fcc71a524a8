using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Scratch doubles on a cache-line boundary. It only grows, so a worker stops allocating after its first trial.</summary>
/// <remarks>A pointer is good while the buffer is reachable: whoever starts the work keeps its owner alive until the end.</remarks>
internal sealed unsafe class AlignedBuffer
{
    private double[] pinned = [];

    public double* Start { get; private set; }

    /// <summary>Makes room for <paramref name="count"/> doubles and their padding. Growing clears the contents.</summary>
    public double* Reserve(long count)
    {
        long needed = count + 2 * Simd.MaxCount;
        if (needed > pinned.Length) Grow(needed);
        return Start;
    }

    private void Grow(long needed)
    {
        if (needed > Array.MaxLength)
            throw new InputException($"This needs {needed >> 27} GiB in one array, and the limit is 16. Use fewer ports, users, RF chains or subcarriers.");

        // Doubling keeps a sweep over users from reallocating at each step; large buffers take only what they need.
        pinned = GC.AllocateArray<double>((int)Math.Max(needed, Math.Min(2L * pinned.Length, 1 << 17)), pinned: true);
        Start = (double*)(((nuint)Unsafe.AsPointer(ref pinned[0]) + 63) & ~(nuint)63);
    }
}
