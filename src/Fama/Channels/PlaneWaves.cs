using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Channels;

/// <summary>
/// Sums rays over an antenna's ports: the port at (x, y) gets Σ amplitude·exp(j2π(phase − x·alongX − y·alongY)).
/// The caller fills the four planes, which are padded to whole vectors.
/// </summary>
internal sealed unsafe class PlaneWaves
{
    private readonly AlignedBuffer rays = new(), scratch = new();
    private readonly Axis major, minor;
    private readonly bool transposed;
    private readonly int capacity;

    public PlaneWaves(FluidAntenna antenna, int maxRays)
    {
        Axis x = new(antenna.Grid.N1, antenna.Spacing.X, antenna.Grid.N2), y = new(antenna.Grid.N2, antenna.Spacing.Y, 1);
        transposed = y.Count > x.Count;
        (major, minor) = transposed ? (y, x) : (x, y);
        capacity = Simd.Pad(maxRays);
        rays.Reserve(4L * capacity);
        scratch.Reserve((2L * minor.Count + 2 + 4 * Simd.MaxCount) * capacity);
    }

    public double* Amplitude => rays.Start;

    /// <summary>In turns.</summary>
    public double* Phase => rays.Start + capacity;

    /// <summary>sin θ·cos φ.</summary>
    public double* AlongX => rays.Start + 2 * capacity;

    /// <summary>cos θ.</summary>
    public double* AlongY => rays.Start + 3 * capacity;

    /// <summary>Writes the sum of the first <paramref name="count"/> rays to every port.</summary>
    public void Sum(int count, ComplexRow target) => Simd.Run(new Synthesis(this, count, target));

    /// <param name="Count">Ports on the axis.</param>
    /// <param name="Spacing">Wavelengths between them.</param>
    /// <param name="Step">Port numbers between them.</param>
    private readonly record struct Axis(int Count, double Spacing, int Step);

    // A ray is a product of one factor an axis. Vectors run outwards from the middle of the longer axis, where the two
    // halves are conjugates: the sums against cos and against sin serve both, which halves the work.
    private readonly struct Synthesis(PlaneWaves waves, int count, ComplexRow target) : IKernel
    {
        // Planes along the rays: the turns a port of the major axis, twice the cosine of a vector's worth of that, and
        // each ray's gain in the middle of each row. Then, ray by ray, (cos, sin) at this block of ports and at the last.
        private double* Slope => waves.scratch.Start;

        private double* TwiceCos => Slope + waves.capacity;

        private double* RowGains => Slope + 2 * waves.capacity;

        private double* Blocks => RowGains + 2L * waves.minor.Count * waves.capacity;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            Prepare<TVec>();
            TVec* current = (TVec*)Blocks, previous = current + 2 * count;
            Start(current, previous);
            int half = (waves.major.Count + 1) / 2, rows = waves.minor.Count;
            TVec* sums = stackalloc TVec[12];
            for (int first = 0; first < half; first += TVec.Count)
            {
                if (first > 0)
                {
                    Advance(current, previous);
                    TVec* older = current;
                    current = previous;
                    previous = older;
                }

                for (int row = 0; row < rows;)
                {
                    int done = rows - row >= 3 ? SumThreeRows(current, row, sums) : SumOneRow(current, row, sums);
                    Scatter(sums, first, Math.Min(TVec.Count, half - first), row, done);
                    row += done;
                }
            }
        }

        [MethodImpl(Simd.Hot)]
        private void Prepare<TVec>()
            where TVec : unmanaged, IVec<TVec>
        {
            double* along = waves.transposed ? waves.AlongY : waves.AlongX, across = waves.transposed ? waves.AlongX : waves.AlongY;
            int capacity = waves.capacity, rows = waves.minor.Count;
            for (int ray = 0; ray < count; ray += TVec.Count)
            {
                TVec slope = TVec.Load(along + ray) * TVec.All(waves.major.Spacing), amplitude = TVec.Load(waves.Amplitude + ray);
                slope.Store(Slope + ray);
                VecMath.CosSin(slope * TVec.All(TVec.Count), out TVec cos, out _);
                (cos + cos).Store(TwiceCos + ray);
                VecMath.CosSin(TVec.MulSub(slope, TVec.All((waves.major.Count - 1) / 2.0), TVec.Load(waves.Phase + ray)), out TVec re, out TVec im);
                VecMath.CosSin(TVec.Load(across + ray) * TVec.All(-waves.minor.Spacing), out cos, out TVec sin);
                (re, im) = (re * amplitude, im * amplitude);
                double* gain = RowGains + ray;
                for (int row = 0; row < rows; row++, gain += 2 * capacity)
                {
                    re.Store(gain);
                    im.Store(gain + capacity);
                    (re, im) = (TVec.MulSub(im, sin, re * cos), TVec.MulAdd(im, cos, re * sin));
                }
            }
        }

        [MethodImpl(Simd.Hot)]
        private void Start<TVec>(TVec* current, TVec* previous)
            where TVec : unmanaged, IVec<TVec>
        {
            TVec offset = TVec.Lanes + TVec.All(waves.major.Count % 2 == 0 ? 0.5 : 0), before = offset - TVec.All(TVec.Count);
            double* slopes = Slope;
            for (int ray = 0; ray < count; ray++)
            {
                TVec slope = TVec.All(slopes[ray]);
                VecMath.CosSin(slope * offset, out current[2 * ray], out current[2 * ray + 1]);
                VecMath.CosSin(slope * before, out previous[2 * ray], out previous[2 * ray + 1]);
            }
        }

        // Chebyshev's recurrence, f(x + d) = 2·cos(d)·f(x) − f(x − d), writes the next block over the last one.
        [MethodImpl(Simd.Hot)]
        private void Advance<TVec>(TVec* current, TVec* previous)
            where TVec : unmanaged, IVec<TVec>
        {
            for (double* factor = TwiceCos, end = factor + count; factor < end; factor++, current += 2, previous += 2)
            {
                TVec twiceCos = TVec.All(*factor);
                previous[0] = twiceCos * current[0] - previous[0];
                previous[1] = twiceCos * current[1] - previous[1];
            }
        }

        [MethodImpl(Simd.Hot)]
        private int SumThreeRows<TVec>(TVec* block, int row, TVec* sums)
            where TVec : unmanaged, IVec<TVec>
        {
            TVec c0 = default, s0 = default, c1 = default, s1 = default, c2 = default, s2 = default;
            TVec c3 = default, s3 = default, c4 = default, s4 = default, c5 = default, s5 = default;
            nint plane = waves.capacity, twice = 2 * plane;
            for (double* p = RowGains + row * twice, q = p + 3 * plane, end = p + count; p < end; p++, q++, block += 2)
            {
                TVec cos = block[0], sin = block[1], gain = TVec.All(p[0]);
                (c0, s0, gain) = (TVec.MulAdd(gain, cos, c0), TVec.MulAdd(gain, sin, s0), TVec.All(p[plane]));
                (c1, s1, gain) = (TVec.MulAdd(gain, cos, c1), TVec.MulAdd(gain, sin, s1), TVec.All(p[twice]));
                (c2, s2, gain) = (TVec.MulAdd(gain, cos, c2), TVec.MulAdd(gain, sin, s2), TVec.All(q[0]));
                (c3, s3, gain) = (TVec.MulAdd(gain, cos, c3), TVec.MulAdd(gain, sin, s3), TVec.All(q[plane]));
                (c4, s4, gain) = (TVec.MulAdd(gain, cos, c4), TVec.MulAdd(gain, sin, s4), TVec.All(q[twice]));
                (c5, s5) = (TVec.MulAdd(gain, cos, c5), TVec.MulAdd(gain, sin, s5));
            }

            Unfold(c0, s0, c1, s1, sums);
            Unfold(c2, s2, c3, s3, sums + 4);
            Unfold(c4, s4, c5, s5, sums + 8);
            return 3;
        }

        [MethodImpl(Simd.Hot)]
        private int SumOneRow<TVec>(TVec* block, int row, TVec* sums)
            where TVec : unmanaged, IVec<TVec>
        {
            TVec c0 = default, s0 = default, c1 = default, s1 = default;
            nint plane = waves.capacity;
            for (double* p = RowGains + 2 * row * plane, end = p + count; p < end; p++, block += 2)
            {
                TVec re = TVec.All(p[0]), im = TVec.All(p[plane]);
                (c0, s0) = (TVec.MulAdd(re, block[0], c0), TVec.MulAdd(re, block[1], s0));
                (c1, s1) = (TVec.MulAdd(im, block[0], c1), TVec.MulAdd(im, block[1], s1));
            }

            Unfold(c0, s0, c1, s1, sums);
            return 1;
        }

        // Σ gain·(cos ∓ j·sin), above and below the middle.
        [MethodImpl(Simd.Inline)]
        private static void Unfold<TVec>(TVec reCos, TVec reSin, TVec imCos, TVec imSin, TVec* sums)
            where TVec : unmanaged, IVec<TVec>
        {
            sums[0] = reCos + imSin;
            sums[1] = imCos - reSin;
            sums[2] = reCos - imSin;
            sums[3] = imCos + reSin;
        }

        [MethodImpl(Simd.Hot)]
        private void Scatter<TVec>(TVec* sums, int first, int lanes, int row, int rows)
            where TVec : unmanaged, IVec<TVec>
        {
            nint step = waves.major.Step, rowStep = waves.minor.Step;
            nint above = (waves.major.Count / 2 + first) * step + row * rowStep, below = ((waves.major.Count - 1) / 2 - first) * step + row * rowStep;
            double* re = target.Re, im = target.Im;
            for (; rows > 0; rows--, above += rowStep, below += rowStep, sums += 4)
            {
                nint up = above, down = below;
                for (double* value = (double*)sums, end = value + lanes; value < end; value++, up += step, down -= step)
                {
                    re[up] = value[0];
                    im[up] = value[TVec.Count];
                    re[down] = value[2 * TVec.Count];
                    im[down] = value[3 * TVec.Count];
                }
            }
        }
    }
}
