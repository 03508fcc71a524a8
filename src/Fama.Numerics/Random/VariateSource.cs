using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>
/// Stands in for the generators of one trial's random streams, and hands out given <see cref="Variates"/>. That lets rare-event
/// sampling move a draw a little, whatever model, estimator and method read the streams. One thread owns it.
/// </summary>
internal sealed class VariateSource
{
    [ThreadStatic]
    private static VariateSource? current;

    // Spares a process without rare-event sampling the look-up of a thread's variable. A thread that serves has set it itself.
    private static bool everServed;

    // Gaussian parts are drawn at least this many at a time, since a few would cost nearly as much.
    private const int PoolSize = 256;

    private readonly ComplexMatrix noise = new();
    private double[] pool = new double[PoolSize];
    private int pooled;
    private Variates served = new();
    private (long Seed, long Trial) key;
    private RandomStream random;

    /// <summary>The generator of any variates that a stream reads beyond those given.</summary>
    public ref RandomStream Random => ref random;

    /// <summary>Takes a new generator, and forgets all that was drawn from the last.</summary>
    public void Restart(RandomStream generator) => (random, pooled) = (generator, 0);

    /// <summary>The source that serves this trial on this thread, or null for the usual generators.</summary>
    [MethodImpl(Simd.Inline)]
    public static VariateSource? Of(long seed, long trial) =>
        everServed && current is { } source && source.key == (seed, trial) ? source : null;

    /// <summary>
    /// Serves the streams of a trial that this thread opens, until the result is disposed.
    /// New variates are added to those given.
    /// </summary>
    public Service Serve(Variates variates, long seed, long trial)
    {
        (served, key, current, everServed) = (variates, (seed, trial), this, true);
        return default;
    }

    /// <summary>Starts a stream from its beginning. Opened twice, it gives the same numbers, as a generator would.</summary>
    [MethodImpl(Simd.Hot)]
    public void Open(Purpose purpose, int link) => served.Rewind(purpose, link);

    /// <summary>A stream's next numbers of one kind.</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<double> Next(Purpose purpose, int link, VariateKind kind, int count)
    {
        Track track = served.Find(purpose, link, kind);
        int first = track.Cursor;
        track.Cursor += count;
        if (track.Cursor > track.Count) Draw(kind, served.Append(track, track.Cursor - track.Count));
        return track.Values.Slice(first, count);
    }

    /// <summary>Fresh parts of CN(0, 1) numbers, which are good until the next call.</summary>
    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<double> Gaussians(int count)
    {
        if (count > pooled) Refill(Math.Max(count + count % 2, PoolSize));
        pooled -= count;
        return pool.AsSpan(pooled, count);
    }

    // The parts are all independent and alike, so their order does not matter.
    [MethodImpl(Simd.Hot)]
    private void Refill(int count)
    {
        if (pool.Length < count) pool = new double[count];
        noise.Resize(1, count / 2);
        random.FillGaussian(noise[0], count / 2);
        noise[0].Re.Span.CopyTo(pool);
        noise[0].Im.Span.CopyTo(pool.AsSpan(count / 2));
        pooled = count;
    }

    [MethodImpl(Simd.Hot)]
    private void Draw(VariateKind kind, Span<double> values)
    {
        if (kind == VariateKind.Gaussian) Gaussians(values.Length).CopyTo(values);
        else foreach (ref double value in values) value = random.NextDouble();
    }

    public readonly struct Service : IDisposable
    {
        public void Dispose() => current = null;
    }
}
