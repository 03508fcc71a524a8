using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A view of real numbers in an <see cref="AlignedBuffer{T}"/>, with padding up to a whole vector after them.</summary>
/// <remarks>It keeps its memory alive. A pointer taken from it does not: take one only in a kernel, or with <c>fixed</c>.</remarks>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct Row<T>(object? owner, T* start, int length)
    where T : unmanaged
{
    internal readonly object? Owner = owner;
    internal readonly T* Start = start;

    /// <summary>The entries, without the padding.</summary>
    public readonly int Length = length;

    public Span<T> Span { [MethodImpl(Simd.Inline)] get => First(Length); }

    /// <summary>The entries and their padding.</summary>
    public Span<T> Padded { [MethodImpl(Simd.Inline)] get => First(PaddedLength); }

    private int PaddedLength { [MethodImpl(Simd.Inline)] get => (Length + Simd.MaxBytes / sizeof(T) - 1) & -(Simd.MaxBytes / sizeof(T)); }

    /// <summary>An entry, or a place in the padding.</summary>
    public ref T this[nint index]
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            Check(index, 1);
            ref T entry = ref Start[index];
            KeepAlive();
            return ref entry;
        }
    }

    /// <summary>For kernels: the address of the first entry.</summary>
    [MethodImpl(Simd.Inline)]
    public static implicit operator T*(Row<T> row) => row.Start;

    /// <summary>For kernels: the address of an entry.</summary>
    [MethodImpl(Simd.Inline)]
    public static T* operator +(Row<T> row, nint index)
    {
        row.Check(index, 0);
        return row.Start + index;
    }

    [MethodImpl(Simd.Inline)]
    public Row<T> Slice(nint first, int count)
    {
        Check(first, count);
        return new(Owner, Start + first, count);
    }

    /// <summary>The first entries, which may reach into the padding.</summary>
    [MethodImpl(Simd.Inline)]
    public Span<T> First(int count)
    {
        Check(0, count);
        var span = new Span<T>(Start, count);
        KeepAlive();
        return span;
    }

    /// <summary>One vector of entries, from <paramref name="index"/> on.</summary>
    [MethodImpl(Simd.Inline)]
    public TVec Load<TVec>(nint index)
        where TVec : unmanaged, IVec<TVec, T>
    {
        Check(index, TVec.Count);
        TVec value = TVec.Load(Start + index);
        KeepAlive();
        return value;
    }

    [MethodImpl(Simd.Inline)]
    public void Store<TVec>(nint index, TVec value)
        where TVec : unmanaged, IVec<TVec, T>
    {
        Check(index, TVec.Count);
        value.Store(Start + index);
        KeepAlive();
    }

    /// <summary>Lets <c>fixed</c> take a pointer that keeps the memory alive to the end of its block.</summary>
    [MethodImpl(Simd.Inline)]
    public ref T GetPinnableReference()
    {
        ref T first = ref *Start;
        KeepAlive();
        return ref first;
    }

    /// <summary>The same memory as numbers of another type.</summary>
    [MethodImpl(Simd.Inline)]
    public Row<TOther> As<TOther>()
        where TOther : unmanaged => new(Owner, (TOther*)Start, checked((int)((long)Length * sizeof(T) / sizeof(TOther))));

    [System.Diagnostics.Conditional("CHECK_BOUNDS")]
    private void Check(long first, long count) => Bounds.CheckRange(first, count, PaddedLength);

    // This compiles to nothing. It stops the collector from freeing the array between taking an address and using it.
    [MethodImpl(Simd.Inline)]
    private void KeepAlive() => GC.KeepAlive(Owner);
}

/// <summary>What only a row of floats can do.</summary>
internal static unsafe class FloatRow
{
    /// <summary>Rounds a vector of doubles to single precision, and stores it from <paramref name="index"/> on.</summary>
    [MethodImpl(Simd.Inline)]
    public static void StoreRounded<TVec>(this Row<float> row, nint index, TVec value)
        where TVec : unmanaged, IVec<TVec, double>
    {
        value.StoreAsFloats(row.Slice(index, TVec.Count));
        GC.KeepAlive(row.Owner);
    }
}
