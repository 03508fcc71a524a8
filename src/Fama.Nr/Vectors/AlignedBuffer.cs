using System.Runtime.CompilerServices;

namespace Fama.Nr.Vectors;

/// <summary>Zeroed memory that starts on a cache line, never moves, and may be overrun by one vector's lanes.</summary>
/// <remarks>The pointer lasts as long as the buffer: a method that works through it ends with <see cref="GC.KeepAlive"/>.</remarks>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private readonly T[] array;
    private readonly int start;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        array = GC.AllocateArray<T>(length + 2 * VectorWidth.MaxBytes, pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (VectorWidth.MaxBytes - 1)) / sizeof(T);
        this.length = length;
        Pointer = (T*)Unsafe.AsPointer(ref array[start]);
    }

    public T* Pointer { get; }

    public Span<T> Span => array.AsSpan(start, length);
}
