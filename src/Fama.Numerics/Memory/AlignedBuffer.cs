using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>
/// Memory that starts on a cache line and never moves. It only grows, so a worker stops allocating after its first trial.
/// A vector that starts inside it may reach beyond its end, so no loop needs a tail.
/// </summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    // Room to align the start, for one vector beyond the end, and for a guard on either side.
    private const int ExtraBytes = 2 * Simd.MaxBytes + 2 * Bounds.GuardBytes;

    // Up to this size, doubling keeps a sweep over users from reallocating at each step.
    private const int DoublingBytes = 1 << 20;

    private T[]? array;
    private T* start;
    private int length, capacity = -1;

    public AlignedBuffer()
    {
    }

    /// <summary>Starts with this many zeros.</summary>
    public AlignedBuffer(int length) => Reserve(length);

    /// <summary>The entries that were last reserved.</summary>
    public Row<T> Row { [MethodImpl(Simd.Inline)] get => new(array, start, length); }

    public Span<T> Span { [MethodImpl(Simd.Inline)] get => Row.Span; }

    private byte* EndGuard => (byte*)(start + length) + Simd.MaxBytes;

    /// <summary>Sets the length. The entries keep their values, unless the buffer has to grow, which clears them.</summary>
    [MethodImpl(Simd.Inline)]
    public Row<T> Reserve(long count)
    {
        if (array is not null) Bounds.LiftGuard(EndGuard);
        if (count > capacity) Grow(count);
        length = (int)count;
        Bounds.PlaceGuard(EndGuard);
        return Row;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long count)
    {
        int extra = ExtraBytes / sizeof(T);
        if (count + extra > Array.MaxLength)
        {
            throw new InputException(
                $"This needs {count * sizeof(T) >> 30} GiB in one array, and the limit is {2 * sizeof(T)}. " +
                "Use fewer ports, users, RF chains or subcarriers.");
        }

        int entries = (int)Math.Max(count, Math.Min(2L * capacity, DoublingBytes / sizeof(T)));
        array = MemoryLimit.Pinned<T>(entries + extra);
        capacity = entries;
        nint afterGuard = (nint)Unsafe.AsPointer(ref array[0]) + Bounds.GuardBytes;
        start = (T*)((afterGuard + Simd.MaxBytes - 1) & -Simd.MaxBytes);
        Bounds.PlaceGuard((byte*)start - Bounds.GuardBytes);
    }
}
