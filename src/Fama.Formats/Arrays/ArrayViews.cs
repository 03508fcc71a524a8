using System.Numerics;

namespace Fama.Formats.Arrays;

/// <summary>A part of an array, from <paramref name="start"/> on.</summary>
internal sealed class PartArray(NumericArray whole, long[] start, long[] shape) : NumericArray(shape, whole.IsComplex)
{
    public override void Read(Box box, Span<double> real, Span<double> imaginary) =>
        whole.Read(box with { Start = [.. box.Start.Zip(start, (inPart, ofPart) => inPart + ofPart)] }, real, imaginary);

    public override double Cost(long[] count) => whole.Cost(count);
}

/// <summary>An array with a function applied to each entry.</summary>
internal sealed class MappedArray(NumericArray numbers, Func<Complex, Complex> map) : NumericArray(numbers.Shape, numbers.IsComplex)
{
    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        numbers.Read(box, real, imaginary);

        void Visit(int axis, int at, Span<double> first, Span<double> second)
        {
            if (axis < Shape.Length)
            {
                for (long i = 0; i < box.Count[axis]; i++)
                    Visit(axis + 1, (int)(at + i * box.Strides[axis]), first, second);
                return;
            }
            Complex value = map(new Complex(first[at], second.IsEmpty ? 0 : second[at]));
            first[at] = value.Real;
            if (!second.IsEmpty)
                second[at] = value.Imaginary;
        }

        Visit(0, (int)box.Offset, real, IsComplex ? imaginary : []);
    }

    public override double Cost(long[] count) => numbers.Cost(count);
}

/// <summary>Arrays side by side along one axis.</summary>
/// <param name="parts">Each array, with the shape that it is taken to have. That differs from its own only in axes of length 1.</param>
/// <param name="axis">The axis along which they lie.</param>
/// <param name="shape">The shape of the whole.</param>
internal sealed class JoinedArray(IReadOnlyList<(NumericArray Array, long[] Shape)> parts, int axis, long[] shape)
    : NumericArray(shape, parts[0].Array.IsComplex)
{
    public override void Read(Box box, Span<double> real, Span<double> imaginary)
    {
        long first = 0;
        foreach (var (array, taken) in parts)
        {
            long from = Math.Max(first, box.Start[axis]), to = Math.Min(first + taken[axis], box.Start[axis] + box.Count[axis]);
            long[] start = [.. box.Start], count = [.. box.Count];
            (start[axis], count[axis]) = (from - first, to - from);
            first += taken[axis];
            if (to <= from)
                continue;
            long offset = box.Offset + (from - box.Start[axis]) * box.Strides[axis];
            var own = new Box(Own(array, taken, start, 0), Own(array, taken, count, 1), Own(array, taken, box.Strides, 0), offset);
            array.Read(own, real, imaginary);
        }
    }

    public override double Cost(long[] count) =>
        parts.Sum(part => part.Array.Cost(Own(part.Array, part.Shape, [.. count.Zip(part.Shape, Math.Min)], 1)));

    // A number for each of an array's own axes, from those for the axes that it is taken to have.
    private static long[] Own(NumericArray array, long[] taken, long[] numbers, long forLengthOne)
    {
        var rest = new Queue<long>(numbers.Where((_, i) => taken[i] != 1));
        return [.. array.Shape.Select(length => length == 1 ? forLengthOne : rest.Dequeue())];
    }
}
