using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A view of evenly spaced complex rows of one length. It keeps its memory alive, as a <see cref="Row{T}"/> does.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct ComplexRows(object? owner, double* start, int count, int stride, int length)
{
    private readonly object? owner = owner;

    /// <summary>For kernels: the address of the first real part.</summary>
    public readonly double* Start = start;

    /// <summary>The number of rows.</summary>
    public readonly int Count = count;

    /// <summary>The doubles from one plane to the next. Each row has two planes, the real one first.</summary>
    public readonly int Stride = stride;

    /// <summary>The entries in a row, without the padding.</summary>
    public readonly int Length = length;

    public ComplexRow this[int row]
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            Bounds.CheckRange(row, 1, Count);
            double* re = Start + 2L * row * Stride;
            return new(owner, re, re + Stride, Length);
        }
    }

    [MethodImpl(Simd.Inline)]
    public ComplexRows Slice(int first, int rows)
    {
        Bounds.CheckRange(first, rows, Count);
        return new(owner, Start + 2L * first * Stride, rows, Stride, Length);
    }

    /// <summary>The same entries of every row.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexRows Columns(int first, int columns)
    {
        Bounds.CheckRange(first, columns, Simd.Pad(Length));
        return new(owner, Start + first, Count, Stride, columns);
    }

    /// <summary>Copies one vector of each row, from entry <paramref name="column"/> on.</summary>
    [MethodImpl(Simd.Inline)]
    public void LoadColumn<TVec>(nint column, Span<ComplexVec<TVec>> target)
        where TVec : unmanaged, IVec<TVec, double>
    {
        Bounds.CheckRange(column, TVec.Count, Simd.Pad(Length));
        double* entry = Start + column;
        nint stride = Stride;
        foreach (ref ComplexVec<TVec> value in target[..Count])
        {
            value = ComplexVec.Load<TVec>(entry, entry + stride);
            entry += 2 * stride;
        }

        GC.KeepAlive(owner);
    }

    /// <summary>Lets <c>fixed</c> take <see cref="Start"/> and keep the memory alive to the end of its block.</summary>
    [MethodImpl(Simd.Inline)]
    public ref double GetPinnableReference() => ref new Row<double>(owner, Start, 0).GetPinnableReference();
}
