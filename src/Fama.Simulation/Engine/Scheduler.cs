using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Fama.Threading;

namespace Fama.Simulation.Engine;

/// <summary>
/// Runs a plan on several threads. Workers take chunks of trials and hand back their outcomes, which are tallied in the order of the
/// trials. So each tally always holds exactly its first trials, and any moment is a valid checkpoint.
/// </summary>
internal sealed class Scheduler(Plan plan, int threads)
{
    private const int TickMilliseconds = 100;

    private readonly object gate = new();
    private readonly Stack<Chunk> spare = new();
    private readonly List<Job> woken = [];
    private ExceptionDispatchInfo? failure;
    private int inFlight;
    private double spentSeconds;

    // The chunks whose worker ran out of memory, the workers that have left for that, and those of them that the user knows of.
    private readonly Queue<Chunk> dropped = new();
    private int gone, toldGone;

    /// <summary>Gets lines for the user, on the thread that calls <see cref="Run"/>.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Returns when the plan is finished or cancelled. <paramref name="tick"/> runs on the calling thread meanwhile.</summary>
    public void Run(IProgress<double>? progress, Action? tick, CancellationToken token)
    {
        double before = plan.ShareDone;
        progress?.Report(before);
        if (plan.Finished)
            return;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(token);
        using var longSteps = new LongStepWatch(stop.Token);
        Task[] workers = [.. Enumerable.Range(0, threads).Select(_ => Workers.Start(() => Work(stop)))];
        try
        {
            foreach (Task worker in workers)
            {
                while (!Workers.Join(worker, TickMilliseconds) && !stop.IsCancellationRequested)
                {
                    progress?.Report(before + (1 - before) * WhilePaused(ShareDone));
                    TellNews();
                    tick?.Invoke();
                }
            }

            TellNews();
        }
        finally
        {
            stop.Cancel();
            lock (gate)
                Monitor.PulseAll(gate);
            Workers.JoinAll(workers);
        }
        failure?.Throw();
        if (plan.Finished)
            progress?.Report(1);
        else if (!token.IsCancellationRequested)
            throw new InvalidOperationException("The workers ran out of trials before every job had finished.");
    }

    /// <summary>Reads the tallies while none changes. Workers go on computing.</summary>
    public T WhilePaused<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }

    private void Work(CancellationTokenSource stop)
    {
        var token = stop.Token;
        try
        {
            // The last worker begins again with empty scratch: the memory may have gone to the others, or to earlier points.
            while (!WorkWhileThereIsRoom(token) && !WhilePaused(TryLeave))
                GC.Collect();
        }
        catch (Exception exception)
        {
            if (exception is not OperationCanceledException || !token.IsCancellationRequested)
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            stop.Cancel();
        }
    }

    // Returns false, having dropped its chunk, if memory runs out.
    private bool WorkWhileThereIsRoom(CancellationToken token)
    {
        bool hadAllMemory = WhilePaused(() => gone == threads - 1);
        var worker = new Worker(plan.Scenario, threads, token);
        for (; Take(token) is { } chunk; hadAllMemory = false)
        {
            long started = Stopwatch.GetTimestamp();
            try
            {
                worker.Run(chunk);
            }
            catch (OutOfMemoryException noRoom)
            {
                if (hadAllMemory)
                    throw OutOfMemory.Refusal(plan.Scenario, worker.Current!.Selection.Point, noRoom);
                Drop(chunk);
                return false;
            }

            Return(chunk, Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return true;
    }

    private bool TryLeave() => gone < threads - 1 && ++gone > 0;

    private void TellNews()
    {
        if (WhilePaused(() => gone) is var now && now > toldGone)
            Note?.Invoke(OutOfMemory.Note(threads, threads - now));
        toldGone = now;
    }

    private void Drop(Chunk chunk)
    {
        lock (gate)
        {
            dropped.Enqueue(chunk);
            Monitor.PulseAll(gate);
        }
    }

    private Chunk? Take(CancellationToken token)
    {
        lock (gate)
        {
            // The cap keeps the others from piling up outcomes behind a worker that the system has set aside.
            var ready = plan.Measurements.Ready;
            while (!token.IsCancellationRequested && dropped.Count == 0 && inFlight > 0 && (ready.Count == 0 || inFlight >= 8 * threads))
                Monitor.Wait(gate);
            if (token.IsCancellationRequested)
                return null;
            if (dropped.TryDequeue(out Chunk? again))
                return again;
            if (ready.Min is not { } group)
                return null;
            if (group.IsSettingUp)
                group = ready.FirstOrDefault(static other => !other.IsSettingUp) ?? group;

            Chunk chunk = group.Issue(spare.Count > 0 ? spare.Pop() : null, plan.Measurements.Shard, threads);
            if (!group.HasWork || group.GoesFirst)
                plan.Measurements.Requeue(group);
            inFlight++;
            return chunk;
        }
    }

    private void Return(Chunk chunk, double seconds)
    {
        lock (gate)
        {
            chunk.Computed = true;
            spentSeconds += seconds;
            var queue = chunk.Group.InFlight;
            for (; queue.TryPeek(out Chunk? first) && first.Computed; inFlight--)
                Tally(queue.Dequeue());
            Monitor.PulseAll(gate);
        }
    }

    private void Tally(Chunk chunk)
    {
        foreach (Measurement measurement in chunk.Members)
        {
            chunk.Tally(measurement);
            if (measurement.Tally.Done == measurement.Wanted)
            {
                woken.AddRange(measurement.Waiting);
                measurement.Waiting.Clear();
            }
        }
        foreach (var job in woken)
            job.Update();
        woken.Clear();
        chunk.Group.Close(chunk);
        spare.Push(chunk);
    }

    // Of the work that was left when this process started. Jobs that have not been timed are taken to be as slow as those that have.
    private double ShareDone()
    {
        double seconds = 0, untimedTrials = 0, sum = 0, timed = 0;
        for (int i = 0; i < plan.Jobs.Count; i++)
        {
            var (trials, each) = plan.Jobs[i].Remaining();
            if (each > 0)
                (seconds, sum, timed) = (seconds + trials * each, sum + each, timed + 1);
            else
                untimedTrials += trials;
        }
        return timed == 0 ? 0 : spentSeconds / (spentSeconds + seconds + untimedTrials * sum / timed);
    }
}
