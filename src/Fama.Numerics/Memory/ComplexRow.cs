using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A view of complex numbers, as a plane of real parts and a plane of imaginary parts, each padded to whole vectors.</summary>
/// <remarks>It keeps its memory alive, as a <see cref="Row{T}"/> does.</remarks>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct ComplexRow(object? owner, double* re, double* im, int length)
{
    private readonly object? owner = owner;
    private readonly double* re = re, im = im;

    /// <summary>The entries, without the padding.</summary>
    public readonly int Length = length;

    public Row<double> Re { [MethodImpl(Simd.Inline)] get => new(owner, re, Length); }

    public Row<double> Im { [MethodImpl(Simd.Inline)] get => new(owner, im, Length); }

    /// <summary>An entry, or a place in the padding.</summary>
    public Complex this[nint index]
    {
        [MethodImpl(Simd.Inline)]
        get
        {
            Bounds.CheckRange(index, 1, Simd.Pad(Length));
            var entry = new Complex(re[index], im[index]);
            GC.KeepAlive(owner);
            return entry;
        }

        [MethodImpl(Simd.Inline)]
        set
        {
            Bounds.CheckRange(index, 1, Simd.Pad(Length));
            re[index] = value.Real;
            im[index] = value.Imaginary;
            GC.KeepAlive(owner);
        }
    }

    /// <summary>One vector of entries, from <paramref name="index"/> on.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexVec<TVec> Load<TVec>(nint index)
        where TVec : unmanaged, IVec<TVec, double>
    {
        Bounds.CheckRange(index, TVec.Count, Simd.Pad(Length));
        var value = new ComplexVec<TVec>(TVec.Load(re + index), TVec.Load(im + index));
        GC.KeepAlive(owner);
        return value;
    }

    [MethodImpl(Simd.Inline)]
    public void Store<TVec>(nint index, ComplexVec<TVec> value)
        where TVec : unmanaged, IVec<TVec, double>
    {
        Bounds.CheckRange(index, TVec.Count, Simd.Pad(Length));
        value.Re.Store(re + index);
        value.Im.Store(im + index);
        GC.KeepAlive(owner);
    }

    /// <summary>Some of the entries. The slice's padding is whatever follows them in this row.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexRow Slice(int first, int count)
    {
        Bounds.CheckRange(first, count, Simd.Pad(Length));
        return new(owner, re + first, im + first, count);
    }

    /// <summary>This row as the only one of a matrix.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexRows AsRows() => new(owner, re, 1, (int)(im - re), Length);

    /// <summary>Zeroes the entries and their padding.</summary>
    public void Clear() => Clear(Length);

    /// <summary>Zeroes the first entries, up to a whole vector.</summary>
    [MethodImpl(Simd.Inline)]
    public void Clear(int count)
    {
        Re.First(Simd.Pad(count)).Clear();
        Im.First(Simd.Pad(count)).Clear();
    }

    /// <summary>Copies the entries and their padding.</summary>
    public void CopyTo(ComplexRow target) => CopyTo(target, Length);

    /// <summary>Copies the first entries, up to a whole vector.</summary>
    [MethodImpl(Simd.Inline)]
    public void CopyTo(ComplexRow target, int count)
    {
        int padded = Simd.Pad(count);
        Re.First(padded).CopyTo(target.Re.First(padded));
        Im.First(padded).CopyTo(target.Im.First(padded));
    }
}
