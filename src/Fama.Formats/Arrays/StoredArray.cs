using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.Formats.Arrays;

/// <summary>A dense array in a range of bytes. Reading a part touches little more than that part, in either storage order.</summary>
internal sealed class StoredArray : NumericArray
{
    /// <summary>Reading across a gap of this size costs about as much as one more system call.</summary>
    public const int GapBytes = 2048;

    private const int WindowBytes = 1 << 17;

    private readonly ByteSource bytes;
    private readonly EntryType type;
    private readonly long[] strides;
    private readonly int[] slowestFirst;

    public StoredArray(ByteSource bytes, EntryType type, long[] shape, bool columnMajor)
        : base(shape, type.IsComplex)
    {
        this.bytes = bytes.Slice(0, FileLimits.Entries(shape) * type.Size);
        this.type = type;
        strides = Box.DenseStrides(shape, columnMajor, type.Size);
        slowestFirst = [.. Enumerable.Range(0, shape.Length).Select(i => columnMajor ? shape.Length - 1 - i : i)];
    }

    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        long origin = 0;
        Span<Loop> loops = stackalloc Loop[Shape.Length + 1];
        int first = loops.Length;
        var inner = new Loop(1, type.Size, 0, type.Size, Dense: true);
        for (int i = Shape.Length - 1; i >= 0; i--)
        {
            int axis = slowestFirst[i];
            origin += box.Start[axis] * strides[axis];
            bool dense = inner.Dense && strides[axis] - inner.Extent <= GapBytes;
            if (box.Count[axis] <= 1)
                continue;

            // An axis that goes on where the faster one ends, in the source and in the target, only lengthens that one's loop.
            if (first < loops.Length
                && strides[axis] == inner.Count * inner.SourceStride && box.Strides[axis] == inner.Count * inner.TargetStride)
                loops[first] = inner = inner with { Count = inner.Count * (int)box.Count[axis] };
            else
                loops[--first] = inner = new Loop((int)box.Count[axis], strides[axis], box.Strides[axis], inner.Extent, dense);
        }
        if (first == loops.Length)
            loops[--first] = inner;

        byte[] window = ArrayPool<byte>.Shared.Rent(WindowBytes);
        Copy(loops[first..], origin, box.Offset, window, real, imaginary);
        ArrayPool<byte>.Shared.Return(window);
    }

    public override double Cost(long[] count)
    {
        double reads = 1, extent = type.Size;
        foreach (int axis in Enumerable.Reverse(slowestFirst))
        {
            if (reads == 1 && strides[axis] - extent <= GapBytes)
                extent += (count[axis] - 1) * strides[axis];
            else
                reads *= count[axis];
        }
        return reads * (extent + GapBytes);
    }

    private void Copy(Span<Loop> loops, long source, long target, byte[] window, Span<double> real, Span<double> imaginary)
    {
        var loop = loops[0];

        // Doubles that lie in the target as they do in the source need no decoding.
        if (loops.Length == 1 && loop.SourceStride == type.Size && 8 * loop.TargetStride == type.Size && BitConverter.IsLittleEndian
            && (type == EntryType.Real(NumberType.Float64)
                || (type == EntryType.Complex(NumberType.Float64) && real.Overlaps(imaginary, out int apart) && apart == 1)))
        {
            bytes.Read(source, MemoryMarshal.AsBytes(real.Slice((int)target, (int)loop.TargetStride * loop.Count)));
            return;
        }
        if (loops.Length > 1 && (loop.ItemExtent > WindowBytes || !loops[1].Dense))
        {
            for (int i = 0; i < loop.Count; i++)
                Copy(loops[1..], source + i * loop.SourceStride, target + i * loop.TargetStride, window, real, imaginary);
            return;
        }

        int group = loop.Dense ? (int)((WindowBytes - loop.ItemExtent) / loop.SourceStride) + 1 : 1;
        for (int i = 0; i < loop.Count; i += group)
        {
            loops[0] = loop with { Count = Math.Min(group, loop.Count - i) };
            var part = window.AsSpan(0, (int)loops[0].Extent);
            bytes.Read(source + i * loop.SourceStride, part);
            int at = (int)(target + i * loop.TargetStride);
            Decode(loops, part[type.RealOffset..], real[at..]);
            if (type.ImaginaryOffset is { } offset && !imaginary.IsEmpty)
                Decode(loops, part[offset..], imaginary[at..]);
        }
        loops[0] = loop;
    }

    private void Decode(ReadOnlySpan<Loop> loops, Span<byte> source, Span<double> target)
    {
        bool swap = type.Number.BigEndian == BitConverter.IsLittleEndian;
        switch (type.Number.Kind, type.Number.Size)
        {
            case ('f', 8): Decode<double>(loops, source, target, swap); break;
            case ('f', 4): Decode<float>(loops, source, target, swap); break;
            case ('f', 2): Decode<Half>(loops, source, target, swap); break;
            case ('i', 8): Decode<long>(loops, source, target, swap); break;
            case ('i', 4): Decode<int>(loops, source, target, swap); break;
            case ('i', 2): Decode<short>(loops, source, target, swap); break;
            case ('i', 1): Decode<sbyte>(loops, source, target, swap); break;
            case ('u', 8): Decode<ulong>(loops, source, target, swap); break;
            case ('u', 4): Decode<uint>(loops, source, target, swap); break;
            case ('u', 2): Decode<ushort>(loops, source, target, swap); break;
            default: Decode<byte>(loops, source, target, swap); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode<T>(ReadOnlySpan<Loop> loops, Span<byte> source, Span<double> target, bool swap)
        where T : unmanaged, INumberBase<T>
    {
        var (count, from, to) = (loops[0].Count, (int)loops[0].SourceStride, (int)loops[0].TargetStride);
        if (loops.Length > 1)
        {
            for (int i = 0; i < count; i++)
                Decode<T>(loops[1..], source[(i * from)..], target[(i * to)..], swap);
            return;
        }
        for (int i = 0; swap && i < count; i++)
            source.Slice(i * from, Unsafe.SizeOf<T>()).Reverse();
        if (typeof(T) == typeof(double) && (from, to) == (8, 1))
        {
            MemoryMarshal.Cast<byte, double>(source)[..count].CopyTo(target);
            return;
        }
        for (int i = 0; i < count; i++)
            target[i * to] = double.CreateTruncating(MemoryMarshal.Read<T>(source[(i * from)..]));
    }

    /// <summary>One axis of a copy. It is dense if neither it nor a faster axis skips more than a small gap.</summary>
    private readonly record struct Loop(int Count, long SourceStride, long TargetStride, long ItemExtent, bool Dense)
    {
        public long Extent => (Count - 1) * SourceStride + ItemExtent;
    }
}
