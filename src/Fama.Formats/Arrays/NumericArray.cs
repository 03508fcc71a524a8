namespace Fama.Formats.Arrays;

/// <summary>
/// A part of an array and where it goes: entry <c>Start + i</c>, for every index i below <c>Count</c>,
/// lands at <c>Offset + i·Strides</c> in the target.
/// </summary>
internal sealed record Box(long[] Start, long[] Count, long[] Strides, long Offset = 0)
{
    /// <summary>The strides of a dense array: column-major as in MATLAB, or row-major as in C.</summary>
    public static long[] DenseStrides(IReadOnlyList<long> shape, bool columnMajor, long unit = 1)
    {
        long[] strides = new long[shape.Count];
        for (int i = 0; i < strides.Length; i++)
        {
            int axis = columnMajor ? i : strides.Length - 1 - i;
            strides[axis] = unit;
            unit *= shape[axis];
        }
        return strides;
    }
}

/// <summary>An array of numbers that is read a part at a time, by any number of threads.</summary>
internal abstract class NumericArray(long[] shape, bool isComplex)
{
    /// <summary>The lengths in the order that MATLAB's <c>size</c> or NumPy's <c>shape</c> shows them.</summary>
    public long[] Shape => shape;

    public bool IsComplex => isComplex;

    /// <summary>Copies a part. <paramref name="imaginary"/> may be empty, and a real array leaves it as it is.</summary>
    public abstract void Read(Box box, Span<double> real, Span<double> imaginary);

    /// <summary>Roughly the bytes that reading a part of these lengths goes through, with each separate read counted as a gap.</summary>
    public abstract double Cost(long[] count);

    /// <summary>
    /// Copies a large part, piece by piece. The pieces fit the cache, and are shaped to be cheap both to read and to write,
    /// which matters where the target has another order than the source.
    /// </summary>
    public void ReadInPieces(Box box, Span<double> real, Span<double> imaginary, CancellationToken cancellation)
    {
        const int PieceEntries = 1 << 15, LeastRun = 32;

        long[] piece = box.Count;
        long[] Halved(int axis) => [.. piece.Select((length, each) => each == axis ? (length + 1) / 2 : length)];
        while (FileLimits.Entries(piece) > PieceEntries)
        {
            piece = Enumerable.Range(0, piece.Length).Where(axis => piece[axis] > 1 && piece[axis] * box.Strides[axis] >= 2 * LeastRun)
                .Select(Halved).MinBy(half => Cost(half) / FileLimits.Entries(half))!;
        }

        long[] grid = TiledArray.Grid(box.Count, piece), start = new long[piece.Length], count = new long[piece.Length];
        int[] fastestFirst = [.. Enumerable.Range(0, piece.Length).OrderBy(axis => box.Strides[axis])];
        for (long index = 0, pieces = FileLimits.Entries(grid); index < pieces; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            long rest = index, offset = box.Offset;
            foreach (int axis in fastestFirst)
            {
                long done = rest % grid[axis] * piece[axis];
                (start[axis], count[axis]) = (box.Start[axis] + done, Math.Min(piece[axis], box.Count[axis] - done));
                (rest, offset) = (rest / grid[axis], offset + done * box.Strides[axis]);
            }
            Read(new Box(start, count, box.Strides, offset), real, imaginary);
        }
    }

    /// <summary>The whole array in row-major order.</summary>
    public (double[] Real, double[] Imaginary) ReadAll()
    {
        long entries = FileLimits.Entries(shape);
        double[] real = new double[entries], imaginary = new double[entries];
        if (entries > 0)
            Read(new Box(new long[shape.Length], shape, Box.DenseStrides(shape, columnMajor: false)), real, imaginary);
        return (real, imaginary);
    }
}

/// <summary>Two real arrays of one shape as the parts of a complex one.</summary>
internal sealed class PairedArray(NumericArray realPart, NumericArray imaginaryPart) : NumericArray(realPart.Shape, isComplex: true)
{
    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        realPart.Read(box, real, []);
        if (!imaginary.IsEmpty)
            imaginaryPart.Read(box, imaginary, []);
    }

    public override double Cost(long[] count) => realPart.Cost(count) + imaginaryPart.Cost(count);
}

/// <summary>Arrays of one shape, joined along a new last axis.</summary>
internal sealed class StackedArray(IReadOnlyList<NumericArray> layers)
    : NumericArray([.. layers[0].Shape, layers.Count], layers.Any(layer => layer.IsComplex))
{
    /// <remarks>A real layer among complex ones leaves its imaginary parts as they are, too.</remarks>
    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        var part = new Box(box.Start[..^1], box.Count[..^1], box.Strides[..^1]);
        for (int i = 0; i < box.Count[^1]; i++)
            layers[(int)box.Start[^1] + i].Read(part with { Offset = box.Offset + i * box.Strides[^1] }, real, imaginary);
    }

    public override double Cost(long[] count) => count[^1] * layers[0].Cost(count[..^1]);
}
