using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Fama.Threading;

/// <summary>
/// Work that comes before the trials and may take minutes, such as factoring a correlation. It lies under calls that take no token,
/// so it stops and shows its progress through the <see cref="LongStepWatch"/> of whoever began the work.
/// </summary>
internal sealed class LongStep : IDisposable
{
    // Some microseconds. A loop of lighter pieces ends within a second, even if it has one for each port of the largest antenna.
    private const long HeavyOperations = 1 << 15;

    private readonly LongStepWatch? watch = LongStepWatch.Current;
    private readonly long started = Stopwatch.GetTimestamp();

    /// <param name="label">What is being done, for a progress bar: "factoring the correlation".</param>
    public LongStep(string label)
    {
        Label = label;
        Report(0);
    }

    public string Label { get; }

    /// <summary>The share that is done, from 0 to 1.</summary>
    public double Share { get; private set; }

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>Notes the share that is done, and throws if the work has been cancelled. Call it several times a second.</summary>
    public void Report(double share)
    {
        Share = share;
        watch?.Note(this);
    }

    /// <summary>
    /// For a loop that is long only at the limits: throws if the work has been cancelled. It looks only before a piece of many
    /// <paramref name="operations"/>, so the trials of usual sizes pay one comparison.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AllowStop(long operations = long.MaxValue)
    {
        if (operations > HeavyOperations)
            ThrowIfCancelled();
    }

    public void Dispose() => watch?.Forget(this);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ThrowIfCancelled() => LongStepWatch.Current?.ThrowIfCancelled();
}
