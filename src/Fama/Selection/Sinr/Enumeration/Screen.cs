using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>Takes the last two ports of a set that a screen could not rule out.</summary>
internal interface ICandidates
{
    void Confirm(int second, int last);
}

/// <summary>
/// Rules out sets that cannot reach a bar, and never one that can. It is a Cholesky factorisation shared by all sets
/// with the same first ports. A level is the state after that many columns.
/// </summary>
/// <remarks>
/// A rounded factorisation is the exact one of a matrix whose entries are off by a bounded amount. With more than the
/// norm of that error taken off the diagonal of Φ beforehand, the computed SINR is an upper bound on the true one, in
/// single precision as in double. A port whose variance is used up is spoiled: it gets variance 0,
/// and no set that has it is ruled out.
/// </remarks>
internal abstract class Screen
{
    /// <summary>The most values of the last port but one that a scan takes.</summary>
    public const int Block = 32;

    public static Screen Create<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => Simd.Bits switch
        {
            512 => new Screen<T, Vec512<T>>(),
            256 => new Screen<T, Vec256<T>>(),
            128 => new Screen<T, Vec128<T>>(),
            _ => new Screen<T, Scalar<T>>(),
        };

    /// <summary>Makes level 0.</summary>
    public abstract void Start(ScaledChannel scaled, int chains, Objective objective);

    /// <summary>Makes the next level, for the ports after <paramref name="port"/>, by choosing it.</summary>
    public abstract void Add(int level, int port);

    /// <summary>
    /// Narrowband: makes the next level, from <paramref name="first"/> on, that of Φ − hh†/bar. A set is below the bar
    /// just if that is positive definite on it, which is a quarter of the work of its SINR.
    /// </summary>
    public abstract void Fold(int level, int first, double bar);

    /// <summary>Keeps a level's covariances from <paramref name="first"/> on, for the levels after it, if they fit in memory.</summary>
    public abstract void Keep(int level, int first);

    /// <summary>Tries every last two ports, the lower being in the <see cref="Block"/> that starts at <paramref name="first"/>.</summary>
    public abstract void Scan(int level, int first, double bar, ICandidates candidates);
}

/// <summary>The screen at one precision and vector width. It is a kernel throughout, and owns all that it points into.</summary>
internal sealed unsafe partial class Screen<T, TVec> : Screen
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVec : unmanaged, IVec<TVec, T>
{
    private const long MaxKeptBytes = 1 << 27;
    private readonly AlignedBuffer<T> columns = new(), states = new(), kept = new(), totals = new();
    private readonly AlignedBuffer<double> sinrs = new();
    private ScaledChannel channel = new();
    private int ports, levels, keptLevel;
    private nint stride;
    private bool rate;
    private double margin;

    private static double Roundoff => typeof(T) == typeof(float) ? 1.0 / (1 << 24) : 1.0 / (1L << 53);

    private static T Tiny => T.CreateTruncating(typeof(T) == typeof(float) ? 1e-30 : 1e-250);

    public override void Start(ScaledChannel scaled, int chains, Objective objective)
    {
        (channel, ports, stride, levels, keptLevel, rate) = (scaled, scaled.Ports, scaled.Stride, chains, -1, objective == Objective.Rate);

        // An entry takes two roundings of at most Roundoff/2 for each link and column, in its real and its imaginary
        // part, and a few for scaling. The matrix, bordered by h, has chains + 1 rows.
        margin = 2 * (chains + 1.0) * (scaled.Users + chains + 8) * Roundoff;
        long count = (long)scaled.Subcarriers * levels;
        columns.Reserve(2 * count * stride);
        states.Reserve(3 * count * stride);
        totals.Reserve(Block * stride);
        sinrs.Reserve(count);
        for (int f = 0; f < scaled.Subcarriers; f++)
        {
            for (int level = 0; level < levels; level++)
            {
                int first = level == 0 ? 0 : ports, length = (int)stride - first;
                for (int plane = 0; plane < 2; plane++)
                {
                    nint start = plane * stride + first;
                    new Span<T>(Column(f, level) + start, length).Clear();
                    scaled.Links<T>(f).Slice(start, length).Span.CopyTo(new Span<T>(Signal(f, level) + start, length));
                }

                new Span<T>(Variance(f, level) + first, length).Fill(T.CreateTruncating(Math.Max(1 - margin, 0)));
            }

            Sinr(f, 0) = 0;
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Add(int level, int port)
    {
        if (level < keptLevel) keptLevel = -1;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            T pivot = Variance(f, level)[port], scale = pivot > T.Zero ? T.One / T.Sqrt(pivot) : T.Zero;
            T re = Signal(f, level)[port] * scale, im = Signal(f, level)[stride + port] * scale;
            Sinr(f, level + 1) = Sinr(f, level) + double.CreateTruncating(re * re + im * im);
            Covariances(Terms(f, level), port, Column(f, level));
            Condition(f, level, port + 1, Column(f, level), scale, re, im);
        }
    }

    public override void Fold(int level, int first, double bar)
    {
        if (level < keptLevel) keptLevel = -1;
        double needed = bar / channel.Unit * (1 - margin) - Sinr(0, level);
        T scale = needed > 0 ? T.CreateTruncating(1 / Math.Sqrt(needed)) : T.Zero;
        Condition(0, level, first, Signal(0, level), scale, T.Zero, T.Zero);
    }

    public override void Keep(int level, int first)
    {
        keptLevel = -1;
        long count = channel.Subcarriers * KeptLength;
        if (count * sizeof(T) > MaxKeptBytes) return;
        kept.Reserve(count);
        for (int f = 0; f < channel.Subcarriers; f++)
            Sweep(Terms(f, level), first, ports + Tile - 1, new Keeping((T*)kept.Row + f * KeptLength, stride));
        keptLevel = level;
    }

    [MethodImpl(Simd.Hot)]
    public override void Scan(int level, int first, double bar, ICandidates candidates)
    {
        int end = Math.Min(first + Block, ports - 1);
        if (channel.Subcarriers > 1) ScanBand(level, first, end, bar, candidates);
        else Sweep(Terms(0, level), first, end, new Definiteness(Variance(0, level), totals.Row, ports, candidates));
    }

    // Each set gathers Π(1 + γ)/(1 + bar) or the mean of γ/bar, rounded upwards, and is ruled out below 1. The mean
    // also bounds the rate, and does so more closely than a rounded product where γ is small.
    [MethodImpl(Simd.Hot)]
    private void ScanBand(int level, int first, int end, double bar, ICandidates candidates)
    {
        bool compound = rate && bar > 1e-3;
        double up = 1 + (compound ? 8 : channel.Subcarriers + 8) * Roundoff;
        double offset = compound ? up / (1 + bar) + double.CreateTruncating(Tiny) : 0;
        double slope = up * (1 + 2 * margin) * channel.Unit / (compound ? 1 + bar : bar * channel.Subcarriers);
        T* total = (T*)totals.Row, seconds = stackalloc T[4 * Block];
        int rows = (end - first + Tile - 1) & -Tile, from = first & -TVec.Count;
        for (int row = 0; row < rows; row++) new Span<T>(total + row * stride + from, (int)stride - from).Fill(compound ? T.One : T.Zero);
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            T* signal = Signal(f, level), variance = Variance(f, level);
            for (int row = 0; row < rows; row++)
            {
                T pivot = variance[first + row], inverse = pivot > Tiny ? T.One / pivot : T.Zero;
                T re = signal[first + row], im = signal[stride + first + row];
                double sinr = Sinr(f, level) + double.CreateTruncating((re * re + im * im) * inverse + Tiny);
                (seconds[4 * row], seconds[4 * row + 1], seconds[4 * row + 2]) = (re * inverse, im * inverse, inverse);
                seconds[4 * row + 3] = pivot > Tiny ? T.CreateTruncating(offset + slope * sinr) : T.PositiveInfinity;
            }

            var gathering = new Gathering(signal, stride, seconds - 4 * first, total - first * stride, T.CreateTruncating(slope), compound);
            Sweep(Terms(f, level), first, end, gathering);
        }

        for (int second = first; second < end; second++, total += stride)
        {
            for (int k = (second + 1) & -TVec.Count; k < ports; k += TVec.Count)
            {
                uint lanes = NotGreater(TVec.All(T.One), TVec.Load(total + k));
                if (lanes != 0) Report(lanes, second, k, ports, candidates);
            }
        }
    }

    private static void Report(uint lanes, int second, int firstLane, int ports, ICandidates candidates)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int last = firstLane + BitOperations.TrailingZeroCount(lanes);
            if (second < last && last < ports) candidates.Confirm(second, last);
        }
    }

    private long KeptLength => 2L * (ports + 2 * Tile) * stride;

    /// <summary>One bit for each lane in which a > b is false, as it is for NaN.</summary>
    [MethodImpl(Simd.Inline)]
    private static uint NotGreater(TVec a, TVec b) => TVec.GreaterBits(a, b) ^ ((1u << TVec.Count) - 1);

    [MethodImpl(Simd.Inline)]
    private Sum Terms(int f, int level) => keptLevel < 0
        ? new Sum(null, channel.Links<T>(f) + 2 * stride, channel.Users - 1, Column(f, 0), level)
        : new Sum((T*)kept.Row + f * KeptLength, null, 0, Column(f, keptLevel), level - keptLevel);

    [MethodImpl(Simd.Inline)]
    private T* Column(int f, int level) => (T*)columns.Row + 2 * (f * levels + level) * stride;

    [MethodImpl(Simd.Inline)]
    private T* Signal(int f, int level) => (T*)states.Row + 3 * (f * levels + level) * stride;

    [MethodImpl(Simd.Inline)]
    private T* Variance(int f, int level) => Signal(f, level) + 2 * stride;

    [MethodImpl(Simd.Inline)]
    private ref double Sinr(int f, int level) => ref sinrs.Row[f * levels + level];
}
