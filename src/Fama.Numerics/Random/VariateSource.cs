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

    private readonly ComplexMatrix noise = new();
    private Variates served = new();
    private (long Seed, long Trial) key;
    private RandomStream random;

    /// <summary>The generator of any variates that a stream reads beyond those given.</summary>
    public ref RandomStream Random => ref random;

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
    public void Open(Purpose purpose, int link)
    {
        for (VariateKind kind = 0; kind <= VariateKind.Bits; kind++) served.Find(purpose, link, kind).Cursor = 0;
    }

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

    /// <summary>Draws variates afresh. Gaussian ones come as pairs of parts.</summary>
    [MethodImpl(Simd.Hot)]
    public void Draw(VariateKind kind, Span<double> values)
    {
        if (kind != VariateKind.Gaussian)
        {
            foreach (ref double value in values) value = random.NextDouble();
            return;
        }

        // The parts are all independent and alike, so their order does not matter.
        int count = values.Length / 2;
        noise.Resize(1, count);
        random.FillGaussian(noise[0], count);
        noise[0].Re.First(count).CopyTo(values);
        noise[0].Im.First(count).CopyTo(values[count..]);
    }

    public readonly struct Service : IDisposable
    {
        public void Dispose() => current = null;
    }
}
