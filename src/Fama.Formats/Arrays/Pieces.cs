using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Fama.Formats.Arrays;

/// <summary>
/// Reads a large part of an array as complex numbers, in pieces that fit the cache. That matters where the target has another order
/// than the source. The strides of a box count doubles here.
/// </summary>
internal static class Pieces
{
    private const int PieceEntries = 1 << 15, FewEntries = 1 << 10, LeastRun = 32, DoublesInLine = 8;

    public static void Read(NumericArray array, Box box, Span<Complex> target, CancellationToken cancellation)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(target);
        long[] piece = Cheapest(array, box);
        int along = FileLimits.Entries(piece) <= FewEntries ? -1 : FastestAxis(array, piece);
        bool isTurned = along >= 0 && box.Strides[along] > 2;
        if (!isTurned && LeavesImaginary(array))
            parts.Clear();

        long[] grid = TiledArray.Grid(box.Count, piece), start = new long[piece.Length], count = new long[piece.Length];
        int[] targetOrder = [.. Enumerable.Range(0, piece.Length).OrderBy(axis => box.Strides[axis])];
        for (long index = 0, pieces = FileLimits.Entries(grid); index < pieces; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            long rest = index, offset = box.Offset;
            foreach (int axis in targetOrder)
            {
                long done = rest % grid[axis] * piece[axis];
                (start[axis], count[axis]) = (box.Start[axis] + done, Math.Min(piece[axis], box.Count[axis] - done));
                (rest, offset) = (rest / grid[axis], offset + done * box.Strides[axis]);
            }
            if (isTurned)
                ReadTurned(array, new Box(start, count, box.Strides), along, targetOrder, target[(int)(offset / 2)..]);
            else
                array.Read(new Box(start, count, box.Strides, offset), parts, parts[1..]);
        }
    }

    private static bool LeavesImaginary(NumericArray array) => !array.IsComplex || array is StackedArray;

    // Halves the axis that costs the least to halve, as long as the target is still written in runs of some length.
    private static long[] Cheapest(NumericArray array, Box box)
    {
        long[] piece = box.Count;
        long[] Halved(int axis) => [.. piece.Select((length, each) => each == axis ? (length + 1) / 2 : length)];
        while (FileLimits.Entries(piece) > PieceEntries)
        {
            piece = Enumerable.Range(0, piece.Length).Where(axis => piece[axis] > 1 && piece[axis] * box.Strides[axis] >= 2 * LeastRun)
                .Select(Halved).MinBy(half => array.Cost(half) / FileLimits.Entries(half))!;
        }
        return piece;
    }

    // The axis along which the source runs fastest, and on which a second entry is therefore the cheapest.
    private static int FastestAxis(NumericArray array, long[] piece) => Enumerable.Range(0, piece.Length).Where(axis => piece[axis] > 1)
        .MinBy(axis => array.Cost([.. piece.Select((_, each) => each == axis ? 2L : 1)]));

    // Reads a piece in the source's order, as rows along one axis, and then writes it in the target's.
    private static void ReadTurned(NumericArray array, Box box, int along, int[] targetOrder, Span<Complex> target)
    {
        long[] strides = new long[box.Count.Length];
        bool columnMajor = box.Count.Take(along).All(length => length == 1);
        int size = 1;
        for (int i = 0; i < strides.Length; i++)
        {
            int axis = columnMajor ? i : strides.Length - 1 - i;
            (strides[axis], size) = (size, size * (int)box.Count[axis]);

            // Rows that are a power of two apart would share their places in the cache.
            size += size % (16 * DoublesInLine) == 0 ? DoublesInLine : 0;
        }
        double[] room = ArrayPool<double>.Shared.Rent(2 * size);
        Span<double> real = room.AsSpan(0, size), imaginary = room.AsSpan(size, size);
        if (LeavesImaginary(array))
            imaginary.Clear();
        array.Read(box with { Strides = strides }, real, imaginary);

        var rows = ArrayPool<(int From, int To)>.Shared.Rent(size / (int)box.Count[along]);
        (rows[0], int known) = ((0, 0), 1);
        foreach (int axis in targetOrder.Where(axis => axis != along))
        {
            (int inner, int from, int to) = (known, (int)strides[axis], (int)(box.Strides[axis] / 2));
            for (; known < inner * box.Count[axis]; known++)
                rows[known] = (rows[known - inner].From + from, rows[known - inner].To + to);
        }

        for (int first = 0; first < known; first += 2 * LeastRun)
        {
            var some = rows.AsSpan(first, Math.Min(2 * LeastRun, known - first));
            for (int i = 0; i < box.Count[along]; i++)
            {
                int from = i * (int)strides[along];
                Gather(some, real[from..], imaginary[from..], target[(int)(i * box.Strides[along] / 2)..]);
            }
        }
        ArrayPool<(int, int)>.Shared.Return(rows);
        ArrayPool<double>.Shared.Return(room);
    }

    private static void Gather(ReadOnlySpan<(int From, int To)> places, Span<double> real, Span<double> imaginary, Span<Complex> target)
    {
        foreach ((int from, int to) in places)
            target[to] = new Complex(real[from], imaginary[from]);
    }
}
