using System.Runtime.ExceptionServices;

namespace Fama.Native;

/// <summary>Work on a batch of samples, off the caller's thread.</summary>
/// <remarks>Its threads are its own, so that it never queues behind another caller's long search.</remarks>
internal abstract class Job(int threads) : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private Thread? leader;
    private ExceptionDispatchInfo? failure;

    protected int Threads => threads;

    protected CancellationToken Cancellation => cancellation.Token;

    public void Start(nint[] arrays)
    {
        var thread = new Thread(() => failure = Attempt(() => Run(arrays)));
        thread.Start();
        leader = thread;
    }

    /// <summary>Tells whether the work has ended, and throws what it failed with.</summary>
    public bool Wait(int milliseconds)
    {
        if (!leader!.Join(milliseconds))
            return false;
        failure?.Throw();
        return true;
    }

    public void Dispose()
    {
        cancellation.Cancel();
        leader?.Join();
        cancellation.Dispose();
    }

    protected abstract void Run(nint[] arrays);

    /// <summary>Shares the samples among the threads, each with a worker of its own. Of several failures, the first sample's is thrown.</summary>
    protected void ForEachSample(long samples, Func<Action<long>> createWorker)
    {
        long next = 0;
        var failures = new SortedList<long, ExceptionDispatchInfo>();
        var helpers = new List<Thread>();
        try
        {
            while (helpers.Count + 1 < Math.Min(threads, samples))
            {
                var helper = new Thread(Work);
                helper.Start();
                helpers.Add(helper);
            }
            Work();
        }
        finally
        {
            helpers.ForEach(helper => helper.Join());
        }
        failures.Values.FirstOrDefault()?.Throw();

        void Work()
        {
            long sample = -1;
            var failed = Attempt(() =>
            {
                Action<long> worker = createWorker();
                while ((sample = Interlocked.Increment(ref next) - 1) < samples)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    worker(sample);
                }
            });
            if (failed is null)
                return;
            Interlocked.Exchange(ref next, samples);
            lock (failures) failures[sample] = failed;
        }
    }

    private static ExceptionDispatchInfo? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception exception)
        {
            return ExceptionDispatchInfo.Capture(exception);
        }
    }
}
