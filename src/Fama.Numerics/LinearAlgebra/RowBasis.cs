using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>An orthonormal basis of some rows, down to their numerical rank, by Gram–Schmidt with pivoting.</summary>
/// <remarks>
/// A row's coordinate along a new vector is the same with or without its parts along the earlier ones. So those are
/// only taken out when the row becomes the pivot, or when its length has to be measured again.
/// </remarks>
internal sealed class RowBasis
{
    // Below this share of its last full measurement, a power that has been updated is no longer trusted.
    private const double Cancelled = 1e-8;

    private readonly ComplexMatrix basis = new(), coordinates = new(), overlaps = new(), norms = new();

    // For each row, the number of leading vectors that have been taken out of it.
    private readonly AlignedBuffer<int> takenOut = new();

    public int Rank { get; private set; }

    public ComplexRows Vectors => basis.Rows.Slice(0, Rank);

    /// <summary>For each vector that <see cref="Factor"/> found, the coordinates of all rows along it.</summary>
    public ComplexRows Coordinates => coordinates.Rows.Slice(0, Rank);

    // Each row's squared length: as it is updated, and as it was last computed in full. Both are 0 once it has been a pivot.
    private Row<double> Powers => norms[0].Re;

    private Row<double> Measured => norms[0].Im;

    /// <summary>Finds the basis. The rows are overwritten.</summary>
    /// <param name="rows">Rows with zero padding.</param>
    /// <param name="length">Their length.</param>
    /// <param name="negligible">A length that a row may lose. Rounding sets a floor of its own.</param>
    /// <param name="spare">Room for <see cref="AddRandom"/>.</param>
    [MethodImpl(Simd.Hot)]
    public void Factor(ComplexRows rows, int length, double negligible, int spare = 0)
    {
        int most = Math.Min(rows.Count, length);
        Reset(rows.Count, length, most + spare);

        norms.Resize(2, rows.Count);
        Row<double> power = Powers, exact = Measured;
        takenOut.Reserve(rows.Count).Span.Clear();
        double floor = negligible * negligible;
        for (int r = 0; r < rows.Count; r++)
        {
            power[r] = exact[r] = RowMath.SquaredNorm(rows[r], length);
            floor = Math.Max(floor, 1e-29 * power[r]);
        }

        while (Rank < most)
        {
            int pivot = Longest(rows, floor);
            if (pivot < 0) break;

            // Rounding leaves a short remainder leaning on the earlier vectors, so it is projected again.
            ComplexRow vector = basis[Rank];
            Deflate(rows, pivot);
            rows[pivot].CopyTo(vector, length);
            if (!Append(power[pivot]))
            {
                power[pivot] = exact[pivot] = 0;
                continue;
            }

            RowMath.Dots(vector, rows, coordinates[Rank - 1]);
            Simd.Run(new Explaining(coordinates[Rank - 1], power, exact));
            power[pivot] = exact[pivot] = 0;
        }
    }

    /// <summary>Becomes the empty basis of so many rows of zeros, with room for some vectors.</summary>
    public void Reset(int rows, int length, int capacity)
    {
        basis.Resize(capacity, length);
        overlaps.Resize(1, capacity);
        coordinates.Resize(capacity, rows);

        // Rows of zeros have no part along a first vector from AddRandom.
        if (capacity > 0) coordinates[0].Clear();
        Rank = 0;
    }

    /// <summary>Adds a unit vector that is uniform among those orthogonal to the basis.</summary>
    public void AddRandom(ref RandomStream random)
    {
        do random.FillGaussian(basis[Rank], basis.Length);
        while (!Append(basis.Length));
    }

    // The row with the most power left, or −1 if none is above the floor. Where cancellation has eaten the digits of a row's power,
    // it is taken at its highest, and is measured again only if it would win.
    [MethodImpl(Simd.Hot)]
    private int Longest(ComplexRows rows, double floor)
    {
        Row<double> power = Powers, exact = Measured, highest = norms[1].Re;
        while (true)
        {
            double largest = Simd.Run(new Bounding(power, exact, highest)).Largest;
            if (!(largest > floor)) return -1;
            int pivot = highest.Span.IndexOf(largest);
            if (!(power[pivot] < Cancelled * exact[pivot])) return pivot;
            Deflate(rows, pivot);
            power[pivot] = exact[pivot] = RowMath.SquaredNorm(rows[pivot], basis.Length);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Deflate(ComplexRows rows, int r)
    {
        int first = takenOut.Row[r];
        ComplexRow factors = overlaps[0];
        for (int j = first; j < Rank; j++) factors[j - first] = -coordinates[j][r];
        RowMath.AddProducts(rows[r], basis.Rows.Slice(first, Rank - first), factors, basis.Length);
        takenOut.Row[r] = Rank;
    }

    // Orthonormalises the vector after the last. One that keeps losing its length was rounding error, and is refused.
    private bool Append(double power)
    {
        ComplexRow vector = basis[Rank], factors = overlaps[0];
        for (int pass = 0; pass < 3; pass++)
        {
            RowMath.Dots(vector, Vectors, factors);
            for (int j = 0; j < Rank; j++) factors.Re[j] = -factors.Re[j];
            RowMath.AddProducts(vector, Vectors, factors, basis.Length);
            double left = RowMath.SquaredNorm(vector, basis.Length);
            if (left > 0.25 * power)
            {
                RowMath.Scale(vector, 1 / Math.Sqrt(left), basis.Length);
                Rank++;
                return true;
            }

            power = left;
        }

        return false;
    }

    // Takes each row's coordinate from its power. A row that has been a pivot has nothing left along later vectors.
    private readonly struct Explaining(ComplexRow coordinates, Row<double> powers, Row<double> measured) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (nint r = 0; r < powers.Length; r += TVec.Count)
            {
                ComplexVec<TVec> along = coordinates.Load<TVec>(r) * TVec.WherePositive(measured.Load<TVec>(r), TVec.All(1));
                coordinates.Store(r, along);
                powers.Store(r, powers.Load<TVec>(r) - along.Power);
            }
        }
    }

    // The highest power that each row may have after rounding, and the largest of these.
    private struct Bounding(Row<double> powers, Row<double> measured, Row<double> highest) : IKernel
    {
        public double Largest;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec largest = default;
            for (nint r = 0; r < powers.Length; r += TVec.Count)
            {
                TVec power = powers.Load<TVec>(r), exact = measured.Load<TVec>(r);
                power += TVec.WherePositive(exact * TVec.All(Cancelled) - power, exact * TVec.All(1e-13));
                highest.Store(r, power);
                largest = TVec.Max(largest, power);
            }

            Largest = VecMath.Largest(largest);
        }
    }
}
