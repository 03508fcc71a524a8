using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>A complex vector as a plane of real parts and a plane of imaginary parts, each padded to whole vectors.</summary>
internal readonly unsafe struct ComplexRow(double* re, double* im)
{
    public readonly double* Re = re;
    public readonly double* Im = im;

    public Complex this[int index]
    {
        [MethodImpl(Simd.Inline)]
        get => new(Re[index], Im[index]);

        [MethodImpl(Simd.Inline)]
        set
        {
            Re[index] = value.Real;
            Im[index] = value.Imaginary;
        }
    }

    /// <summary>Zeroes the entries and their padding.</summary>
    public void Clear(int length)
    {
        new Span<double>(Re, Simd.Pad(length)).Clear();
        new Span<double>(Im, Simd.Pad(length)).Clear();
    }

    /// <summary>Copies the entries and their padding.</summary>
    public void CopyTo(ComplexRow target, int length)
    {
        int padded = Simd.Pad(length);
        new Span<double>(Re, padded).CopyTo(new Span<double>(target.Re, padded));
        new Span<double>(Im, padded).CopyTo(new Span<double>(target.Im, padded));
    }
}

/// <summary>A view of evenly spaced rows. <paramref name="stride"/> doubles lie between one plane and the next.</summary>
internal readonly unsafe struct ComplexRows(double* start, int count, int stride)
{
    public readonly double* Start = start;
    public readonly int Count = count;
    public readonly int Stride = stride;

    public ComplexRow this[int row]
    {
        [MethodImpl(Simd.Inline)]
        get => new(Start + 2L * row * Stride, Start + (2L * row + 1) * Stride);
    }

    [MethodImpl(Simd.Inline)]
    public ComplexRows Slice(int first, int rows) => new(this[first].Re, rows, Stride);
}
