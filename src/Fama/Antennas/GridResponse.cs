using System.Runtime.CompilerServices;
using Fama.Propagation;

namespace Fama.Antennas;

/// <summary>
/// Sums rays over a grid of isotropic ports. The port that stands at (x, 0, z) gets Σ amplitude·exp(j2π(phase − x·X − z·Z)).
/// </summary>
/// <remarks>
/// A ray looks the same on every tile of consecutive rows, but for one phase a tile. Tiles that mirror each other about
/// the middle of the antenna have conjugate phases, so the sums against cos and against sin serve both: half the work.
/// </remarks>
internal sealed class GridResponse : IWaveResponse
{
    private readonly AlignedBuffer<double> tiles = new(), shifts = new();
    private readonly int rows, columns;
    private readonly double rowSpacing, columnSpacing;
    private readonly bool transposed;
    private (int Rays, int Width, int Rows) tiling;

    public GridResponse(FluidAntenna antenna)
    {
        // A line along the second axis numbers its ports as one along the first does.
        transposed = antenna.Grid.N1 == 1;
        (rows, columns) = transposed ? (antenna.Grid.N2, 1) : antenna.Grid;
        (rowSpacing, columnSpacing) = transposed ? (antenna.Spacing.Y, 0) : antenna.Spacing;
    }

    public void Sum(PlaneWaves waves, ComplexRow gains)
    {
        var kernel = new Synthesis(this, waves, waves.Count, gains);
        if (rows * columns < Simd.MaxCount) kernel.Run<Scalar<double>>();
        else Simd.Run(kernel);
    }

    // Larger tiles cost more to tabulate, and smaller ones waste lanes and need more shifts. Costs are in multiply-adds.
    private int TileRows(int count, int width)
    {
        if ((tiling.Rays, tiling.Width) == (count, width)) return tiling.Rows;
        int rayVectors = (count + width - 1) / width;
        double least = double.MaxValue;
        for (int r = (width + columns - 1) / columns, last = Math.Min(rows, r + 256); r <= last; r++)
        {
            int vectors = (r * columns + width - 1) / width, pairs = (rows + 2 * r - 1) / (2 * r);
            double sums = (vectors / 3 * 3 + vectors % 3 * 1.5) * (4.0 * count + 10);
            double cost = pairs * (sums + 10.0 * rayVectors) + r * columns * (2.0 * count + 10 * rayVectors);
            if (cost < least) (least, tiling) = (cost, (count, width, r));
        }

        return tiling.Rows;
    }

    private readonly unsafe struct Synthesis(GridResponse grid, PlaneWaves waves, int count, ComplexRow target) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            int tileRows = grid.TileRows(count, TVec.Count), length = tileRows * grid.columns;
            int pairs = (grid.rows + 2 * tileRows - 1) / (2 * tileRows);
            nint padded = Simd.Pad(count), stride = Simd.Pad(length);
            double* tiles = grid.tiles.Reserve(2L * stride * padded), shifts = grid.shifts.Reserve(2L * pairs * padded);
            Tabulate<TVec>(tileRows, pairs, tiles, shifts);

            // Where tiles or vectors do not divide evenly, the last ones overlap and write some ports twice.
            for (int first = 0; first < length;)
            {
                bool three = length - first > 2 * TVec.Count && length >= 3 * TVec.Count;
                int span = three ? 3 * TVec.Count : TVec.Count;
                first = Math.Min(first, length - span);
                var walk = new Walk(first, grid.rows * grid.columns - length + first, length, pairs);
                if (three) SumThree<TVec>(tiles + first, stride, shifts, walk);
                else SumOne<TVec>(tiles + first, stride, shifts, walk);
                first += span;
            }
        }

        // Each ray on the tile in the middle of the antenna, and the (cos, sin) that shifts it to each pair of tiles.
        [MethodImpl(Simd.Hot)]
        private void Tabulate<TVec>(int tileRows, int pairs, double* tiles, double* shifts)
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* down = grid.transposed ? waves.Z : waves.X;
            nint padded = Simd.Pad(count), stride = Simd.Pad(tileRows * grid.columns);
            for (int ray = 0; ray < count; ray += TVec.Count)
            {
                TVec slope = TVec.Load(down + ray) * TVec.All(-grid.rowSpacing), middle = slope * TVec.All((grid.rows - tileRows) / 2.0);
                VecMath.CosSin(slope, out TVec rowCos, out TVec rowSin);
                VecMath.CosSin(TVec.Load(waves.Z + ray) * TVec.All(-grid.columnSpacing), out TVec cos, out TVec sin);
                VecMath.CosSin(TVec.Load(waves.Phase + ray) + middle, out TVec rowRe, out TVec rowIm);
                (rowRe, rowIm) = (rowRe * TVec.Load(waves.Amplitude + ray), rowIm * TVec.Load(waves.Amplitude + ray));
                Spread<TVec>(new(rowRe, rowIm), new(rowCos, rowSin), new(cos, sin), tileRows, tiles + 2 * ray * stride, stride);

                VecMath.CosSin(middle, out TVec shiftCos, out TVec shiftSin);
                VecMath.CosSin(slope * TVec.All(-tileRows), out cos, out sin);
                double* shift = shifts + ray;
                for (int pair = 0; pair < pairs; pair++, shift += 2 * padded, Turn(ref shiftCos, ref shiftSin, cos, sin))
                {
                    shiftCos.Store(shift);
                    shiftSin.Store(shift + padded);
                }
            }
        }

        // Walks a vector of rays over the tile, row by row, and writes each ray to its own two planes.
        [MethodImpl(Simd.Inline)]
        private void Spread<TVec>(
            ComplexVec<TVec> first, ComplexVec<TVec> perRow, ComplexVec<TVec> perColumn, int tileRows, double* entry, nint stride)
            where TVec : unmanaged, IVec<TVec, double>
        {
            (TVec rowRe, TVec rowIm, int columns, nint perRay) = (first.Re, first.Im, grid.columns, 2 * stride);
            for (int row = 0; row < tileRows; row++, Turn(ref rowRe, ref rowIm, perRow.Re, perRow.Im))
            {
                TVec re = rowRe, im = rowIm;
                for (int column = 0; column < columns; column++, entry++, Turn(ref re, ref im, perColumn.Re, perColumn.Im))
                {
                    re.Scatter(entry, perRay);
                    im.Scatter(entry + stride, perRay);
                }
            }
        }

        [MethodImpl(Simd.Inline)]
        private static void Turn<TVec>(ref TVec re, ref TVec im, TVec cos, TVec sin)
            where TVec : unmanaged, IVec<TVec, double> => (re, im) = (TVec.MulSub(im, sin, re * cos), TVec.MulAdd(im, cos, re * sin));

        [MethodImpl(Simd.Hot)]
        private void SumThree<TVec>(double* tiles, nint stride, double* shifts, Walk walk)
            where TVec : unmanaged, IVec<TVec, double>
        {
            nint padded = Simd.Pad(count), plane = target.AsRows().Stride, rays = count;
            double* low = target.Re + walk.Low, high = target.Re + walk.High;
            for (int pair = walk.Pairs; pair > 0; pair--, low += walk.Step, high -= walk.Step, shifts += 2 * padded)
            {
                TVec c0 = default, s0 = default, c1 = default, s1 = default, c2 = default, s2 = default;
                TVec c3 = default, s3 = default, c4 = default, s4 = default, c5 = default, s5 = default;
                for (double* tile = tiles, shift = shifts, end = shift + rays; shift < end; shift++, tile += stride)
                {
                    TVec cos = TVec.All(*shift), sin = TVec.All(shift[padded]);
                    Add(tile, cos, sin, ref c0, ref s0);
                    Add(tile + TVec.Count, cos, sin, ref c2, ref s2);
                    Add(tile + 2 * TVec.Count, cos, sin, ref c4, ref s4);
                    tile += stride;
                    Add(tile, cos, sin, ref c1, ref s1);
                    Add(tile + TVec.Count, cos, sin, ref c3, ref s3);
                    Add(tile + 2 * TVec.Count, cos, sin, ref c5, ref s5);
                }

                Unfold(c0, s0, c1, s1, low, high, plane);
                Unfold(c2, s2, c3, s3, low + TVec.Count, high + TVec.Count, plane);
                Unfold(c4, s4, c5, s5, low + 2 * TVec.Count, high + 2 * TVec.Count, plane);
            }
        }

        [MethodImpl(Simd.Hot)]
        private void SumOne<TVec>(double* tiles, nint stride, double* shifts, Walk walk)
            where TVec : unmanaged, IVec<TVec, double>
        {
            nint padded = Simd.Pad(count), plane = target.AsRows().Stride, rays = count;
            double* low = target.Re + walk.Low, high = target.Re + walk.High;
            for (int pair = walk.Pairs; pair > 0; pair--, low += walk.Step, high -= walk.Step, shifts += 2 * padded)
            {
                TVec c0 = default, s0 = default, c1 = default, s1 = default;
                for (double* tile = tiles, shift = shifts, end = shift + rays; shift < end; shift++, tile += 2 * stride)
                {
                    TVec cos = TVec.All(*shift), sin = TVec.All(shift[padded]);
                    Add(tile, cos, sin, ref c0, ref s0);
                    Add(tile + stride, cos, sin, ref c1, ref s1);
                }

                Unfold(c0, s0, c1, s1, low, high, plane);
            }
        }

        [MethodImpl(Simd.Inline)]
        private static void Add<TVec>(double* tile, TVec cos, TVec sin, ref TVec byCos, ref TVec bySin)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec value = TVec.Load(tile);
            TVec.Accumulate(ref byCos, value, cos);
            TVec.Accumulate(ref bySin, value, sin);
        }

        // Σ tile·(cos ∓ j·sin), below and above the middle.
        [MethodImpl(Simd.Inline)]
        private static void Unfold<TVec>(TVec reCos, TVec reSin, TVec imCos, TVec imSin, double* low, double* high, nint plane)
            where TVec : unmanaged, IVec<TVec, double>
        {
            (reCos + imSin).Store(low);
            (imCos - reSin).Store(low + plane);
            (reCos - imSin).Store(high);
            (imCos + reSin).Store(high + plane);
        }
    }

    /// <summary>The same ports of every pair of tiles, from the two ends of the antenna inwards.</summary>
    private readonly record struct Walk(int Low, int High, int Step, int Pairs);
}
