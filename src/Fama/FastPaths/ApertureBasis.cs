using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.FastPaths;

/// <summary>A real orthonormal basis that holds every plane wave on an antenna in fewer coordinates than it has ports.</summary>
/// <remarks>
/// Along W wavelengths, all plane waves are combinations of about 3W + 16 functions, to twelve digits, however many
/// ports sample them. The basis applies those functions to each line of ports along the axis that has the most.
/// Each is even or odd about the middle of the line, so only half of it is held and multiplied.
/// Lengths and inner products are the same in these coordinates as over the ports.
/// </remarks>
internal sealed class ApertureBasis
{
    /// <summary>About the share of a plane wave's length that lies outside the basis.</summary>
    public const double Tolerance = 2e-13;

    // Port k of line i is number i·lineStep + k·step.
    private readonly int lines, lineLength, lineStep, step;
    private readonly Parity even, odd;

    private ApertureBasis(int lines, int lineLength, int lineStep, int step, double wavelengths)
    {
        (this.lines, this.lineLength, this.lineStep, this.step) = (lines, lineLength, lineStep, step);
        even = new Parity(Functions(wavelengths, double.CosPi), lineLength);
        odd = new Parity(Functions(wavelengths, double.SinPi), lineLength);
    }

    /// <summary>The coordinates of one row: for each line, those of the even functions and then those of the odd ones.</summary>
    public int Length => lines * (even.Count + odd.Count);

    /// <summary>The basis, or null where the ports are too sparse for it to save half of them.</summary>
    public static ApertureBasis? Of(FluidAntenna antenna)
    {
        ((int n1, int n2), (double w1, double w2)) = (antenna.Grid, antenna.Wavelengths);
        if (Math.Max(n1, n2) < 2 * (3 * (n1 >= n2 ? w1 : w2) + 16)) return null;
        return n1 >= n2 ? new ApertureBasis(n2, n1, lineStep: 1, step: n2, w1) : new ApertureBasis(n1, n2, lineStep: n2, step: 1, w2);
    }

    /// <summary>Writes the coordinates of rows that run along the ports. What lies outside the basis is lost.</summary>
    [MethodImpl(Simd.Hot)]
    public void ToCoordinates(ComplexRows rows, ComplexRows target)
    {
        int count = Reserve(rows.Count);
        for (int i = 0; i < count; i++) Fold(rows[i / lines], i % lines, even.Halves[i], odd.Halves[i]);
        even.ToCoordinates();
        odd.ToCoordinates();
        for (int i = 0; i < count; i++)
        {
            ComplexRow line = Line(target, i), evens = even.Coordinates[i], odds = odd.Coordinates[i];
            for (int j = 0; j < even.Count; j++) line[j] = evens[j];
            for (int j = 0; j < odd.Count; j++) line[even.Count + j] = odds[j];
        }
    }

    /// <summary>Writes the gains at the ports of rows of coordinates.</summary>
    [MethodImpl(Simd.Hot)]
    public void ToPorts(ComplexRows rows, ComplexRows target)
    {
        int count = Reserve(rows.Count);
        for (int i = 0; i < count; i++)
        {
            ComplexRow line = Line(rows, i), evens = even.Coordinates[i], odds = odd.Coordinates[i];
            for (int j = 0; j < even.Count; j++) evens[j] = line[j];
            for (int j = 0; j < odd.Count; j++) odds[j] = line[even.Count + j];
        }

        even.ToHalves();
        odd.ToHalves();
        for (int i = 0; i < count; i++) Unfold(even.Halves[i], odd.Halves[i], target[i / lines], i % lines);
    }

    [MethodImpl(Simd.Inline)]
    private ComplexRow Line(ComplexRows coordinates, int i) =>
        coordinates[i / lines].Slice(i % lines * (even.Count + odd.Count), even.Count + odd.Count);

    private int Reserve(int rows)
    {
        even.Reserve(rows * lines);
        odd.Reserve(rows * lines);
        return rows * lines;
    }

    // The sums and the differences of ports that mirror each other. A middle port counts once.
    [MethodImpl(Simd.Hot)]
    private void Fold(ComplexRow row, int line, ComplexRow sums, ComplexRow differences)
    {
        nint k = 0, stride = step, low = line * lineStep, high = low + (lineLength - 1) * stride;
        for (; low < high; k++, low += stride, high -= stride)
        {
            Complex a = row[low], b = row[high];
            sums[k] = a + b;
            differences[k] = a - b;
        }

        if (low == high) (sums[k], differences[k]) = (row[low], 0);
    }

    [MethodImpl(Simd.Hot)]
    private void Unfold(ComplexRow evenPart, ComplexRow oddPart, ComplexRow row, int line)
    {
        nint stride = step, low = line * lineStep, high = low + (lineLength - 1) * stride;
        for (nint k = 0; low <= high; k++, low += stride, high -= stride)
        {
            Complex a = evenPart[k], b = oddPart[k];
            row[low] = a + b;
            row[high] = a - b;
        }
    }

    // Orthonormalises the cosines or the sines of waves from many directions, which crowd towards the axis as Chebyshev's nodes do.
    private ComplexRows Functions(double wavelengths, Func<double, double> ofHalfTurns)
    {
        int directions = 32 + (int)(4 * wavelengths);
        var (waves, basis) = (new ComplexMatrix(), new RowBasis());
        waves.Resize(directions, lineLength);
        for (int d = 0; d < directions; d++)
        {
            double perPort = 2 * wavelengths * double.CosPi(0.5 * d / directions) / (lineLength - 1);
            for (int k = 0; k < lineLength; k++) waves[d].Re[k] = ofHalfTurns(perPort * (k - (lineLength - 1) / 2.0));
        }

        basis.Factor(waves.Rows, lineLength, negligible: Tolerance * Math.Sqrt(lineLength));
        return basis.Vectors;
    }

    /// <summary>The even or the odd functions on the first half of a line, with room for some lines and their coordinates.</summary>
    private sealed class Parity(ComplexRows functions, int lineLength)
    {
        private readonly RealMatrix analysis = new((lineLength + 1) / 2, functions.Count, (port, j) => functions[j].Re[port]);
        private readonly RealMatrix synthesis = new(functions.Count, (lineLength + 1) / 2, (j, port) => functions[j].Re[port]);

        public int Count { get; } = functions.Count;

        public ComplexMatrix Halves { get; } = new();

        public ComplexMatrix Coordinates { get; } = new();

        public void Reserve(int lines)
        {
            Halves.Resize(lines, synthesis.ProductLength);
            Coordinates.Resize(lines, analysis.ProductLength);
        }

        public void ToCoordinates() => analysis.Multiply(Halves.Rows, Coordinates.Rows);

        public void ToHalves() => synthesis.Multiply(Coordinates.Rows, Halves.Rows);
    }
}
