namespace Fama.Threading;

/// <summary>Until it is disposed, it cancels and shows the long steps of this thread, and of the workers that this thread starts.</summary>
internal sealed class LongStepWatch : IDisposable
{
    private const int PollMilliseconds = 50;

    private static readonly AsyncLocal<LongStepWatch?> Innermost = new();

    private readonly LongStepWatch? outer = Innermost.Value;
    private readonly CancellationToken cancellation;
    private LongStep? shown;

    public LongStepWatch(CancellationToken cancellation) => (this.cancellation, Innermost.Value) = (cancellation, this);

    public static LongStepWatch? Current => Innermost.Value;

    /// <summary>The oldest step that is under way, or null.</summary>
    public LongStep? Step => Volatile.Read(ref shown);

    /// <summary>Takes a lock that another thread may hold for a long step. The wait can be cancelled.</summary>
    public static void Enter(Lock gate)
    {
        while (!gate.TryEnter(PollMilliseconds))
            Current?.ThrowIfCancelled();
    }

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
