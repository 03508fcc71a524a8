using Fama.Threading;

namespace Fama.Native;

/// <summary>Work on a batch of samples. Unless it is brief, it is done off the caller's thread.</summary>
internal abstract class Job(int threads) : IDisposable
{
    // Some hundredths of a second, for which Ctrl-C can wait. Waking another thread takes longer than a small call.
    private const double BriefOperations = 1 << 24;

    private readonly CancellationTokenSource cancellation = new();
    private Task? work;
    private LongStepWatch? watch;

    /// <summary>What the work assumed or left out. It is complete once the work has ended.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>How Python spells the keys of a call.</summary>
    public static Wording Wording => new(Language.Python, OfScenario: false);

    /// <summary>Up to four lengths, which the caller needs to make the arrays of the results.</summary>
    public virtual long[] Sizes => [];

    /// <summary>The caller's arrays, once the work has begun.</summary>
    protected nint[] Arrays { get; private set; } = [];

    protected int Threads => threads;

    protected CancellationToken Cancellation => cancellation.Token;

    /// <summary>The step before the trials that is under way, if one is.</summary>
    protected LongStep? Step => watch?.Step;

    /// <summary>About how many operations the work takes at most, where that is known.</summary>
    protected virtual double Operations => double.PositiveInfinity;

    /// <summary>Starts the work, and tells whether it has ended already.</summary>
    public bool Start(nint[] arrays)
    {
        Arrays = arrays;
        if (Operations <= BriefOperations)
        {
            Run();
            return true;
        }

        work = Workers.Start(() =>
        {
            using (watch = new LongStepWatch(Cancellation))
                Run();
        });
        return false;
    }

    /// <summary>Tells whether the work has ended, and throws what it failed with.</summary>
    public bool Wait(int milliseconds) => Workers.Join(work!, milliseconds);

    /// <summary>Stops the work, and returns once it has let go of the caller's arrays.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        if (work is not null)
            Task.WaitAny(work);
        cancellation.Dispose();
        Release();
    }

    protected void Warn(IEnumerable<Message> warnings) => Warnings.AddRange(warnings.Select(warning => warning.In(Wording)));

    protected abstract void Run();

    /// <summary>Closes what the work has opened.</summary>
    protected virtual void Release()
    {
    }
}
