namespace Fama.Threading;

/// <summary>Until it is disposed, it cancels and shows the long steps of this thread, and of the workers that this thread starts.</summary>
internal sealed class LongStepWatch : IDisposable
{
    private static readonly AsyncLocal<LongStepWatch?> Innermost = new();

    private readonly LongStepWatch? outer = Innermost.Value;
    private readonly CancellationToken cancellation;
    private LongStep? shown;

    public LongStepWatch(CancellationToken cancellation) => (this.cancellation, Innermost.Value) = (cancellation, this);

    public static LongStepWatch? Current => Innermost.Value;

    /// <summary>The oldest step that is under way, or null.</summary>
    public LongStep? Step => Volatile.Read(ref shown);

    public void ThrowIfCancelled()
    {
        cancellation.ThrowIfCancellationRequested();
        outer?.ThrowIfCancelled();
    }

    public void Note(LongStep step)
    {
        ThrowIfCancelled();
        for (LongStepWatch? watch = this; watch is not null; watch = watch.outer)
            Interlocked.CompareExchange(ref watch.shown, step, null);
    }

    public void Forget(LongStep step)
    {
        for (LongStepWatch? watch = this; watch is not null; watch = watch.outer)
            Interlocked.CompareExchange(ref watch.shown, null, step);
    }

    public void Dispose() => Innermost.Value = outer;
}
