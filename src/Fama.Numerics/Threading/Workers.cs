namespace Fama.Threading;

/// <summary>Fama's one thread pool. Work never waits for a thread: it takes an idle one, or else starts a new one.</summary>
/// <remarks>
/// .NET's own pool queues work once its threads are busy, so a short call from one Python thread would wait for another's long
/// search. A forked Python process loads a fresh runtime, and so never meets the idle threads of its parent.
/// </remarks>
internal static class Workers
{
    private static readonly Pool Shared = new();

    /// <summary>Starts work on another thread. End it with <see cref="Join"/> or <see cref="JoinAll"/>.</summary>
    public static Task Start(Action work)
    {
        try
        {
            return Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.HideScheduler, Shared);
        }
        catch (TaskSchedulerException wrapper) when (wrapper.InnerException is OutOfMemoryException noRoomForThread)
        {
            throw noRoomForThread;
        }
    }

    /// <summary>Tells whether the work has ended within the time, and throws what it failed with.</summary>
    public static bool Join(Task task, int milliseconds = Timeout.Infinite)
    {
        if (Task.WaitAny([task], milliseconds) < 0)
            return false;
        task.GetAwaiter().GetResult();
        return true;
    }

    /// <summary>Waits until all of the work has ended, and then throws the failure of the first in the list that failed.</summary>
    public static void JoinAll(IReadOnlyList<Task> tasks)
    {
        foreach (var task in tasks)
            Task.WaitAny(task);
        foreach (var task in tasks)
            task.GetAwaiter().GetResult();
    }

    /// <summary>Runs work(0) to work(threads − 1) at once, the first on the calling thread, and returns when all have ended.</summary>
    public static void Run(int threads, Action<int> work)
    {
        if (threads == 1)
        {
            work(0);
            return;
        }

        var others = new List<Task>(threads - 1);
        try
        {
            foreach (int thread in Enumerable.Range(1, threads - 1))
                others.Add(Start(() => work(thread)));
            work(0);
        }
        finally
        {
            // The others may be using the caller's memory.
            others.ForEach(task => Task.WaitAny(task));
        }
        JoinAll(others);
    }

    private sealed class Pool : TaskScheduler
    {
        private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(2);

        // Never holds more tasks than there are idle threads.
        private readonly Queue<Task> handedOver = new();
        private int idleThreads;

        protected override void QueueTask(Task task)
        {
            lock (handedOver)
            {
                if (handedOver.Count < idleThreads)
                {
                    handedOver.Enqueue(task);
                    Monitor.Pulse(handedOver);
                    return;
                }
            }
            new Thread(() => Serve(task)) { IsBackground = true, Name = "Fama worker" }.UnsafeStart();
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => [];

        private void Serve(Task first)
        {
            for (Task? task = first; task is not null; task = AwaitTask())
                TryExecuteTask(task);
        }

        private Task? AwaitTask()
        {
            lock (handedOver)
            {
                idleThreads++;
                Monitor.Wait(handedOver, IdleLife);
                idleThreads--;
                return handedOver.TryDequeue(out var task) ? task : null;
            }
        }
    }
}
