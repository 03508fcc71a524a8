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
