using System.Runtime.ExceptionServices;

namespace Fama.Threading;

/// <summary>Work on many threads whose results are taken in order, with no more of them waiting than there are threads.</summary>
internal static class OrderedWork
{
    /// <summary>Does the work. Of several failures the earliest item's is thrown, after the results before it have been taken.</summary>
    /// <param name="items">The pieces of work, in order.</param>
    /// <param name="threads">How many to do at once.</param>
    /// <param name="createWorker">Makes one thread's worker, with its scratch.</param>
    /// <param name="take">Takes each result before its worker goes on, so a result may point into that scratch.</param>
    public static void Run<TItem, TResult>(
        IEnumerable<TItem> items, int threads, Func<int, Func<TItem, TResult>> createWorker, Action<TResult> take)
    {
        using var pending = items.GetEnumerator();
        object gate = new();
        long given = 0, taken = 0;
        ExceptionDispatchInfo? failure = null;

        bool TryNext(out TItem item, out long turn)
        {
            lock (pending)
            {
                bool any = Volatile.Read(ref failure) is null && pending.MoveNext();
                item = any ? pending.Current : default!;
                turn = any ? given++ : -1;
                return any;
            }
        }

        void Finish(long turn, TResult result, ExceptionDispatchInfo? failed)
        {
            lock (gate)
            {
                while (taken != turn)
                    Monitor.Wait(gate);
                try
                {
                    if ((failure ??= failed) is null)
                        take(result);
                }
                catch (Exception e)
                {
                    failure = ExceptionDispatchInfo.Capture(e);
                }
                taken++;
                Monitor.PulseAll(gate);
            }
        }

        Workers.Run(threads, thread =>
        {
            Func<TItem, TResult>? worker = null;
            while (TryNext(out var item, out long turn))
            {
                TResult result = default!;
                ExceptionDispatchInfo? failed = null;
                try
                {
                    worker ??= createWorker(thread);
                    result = worker(item);
                }
                catch (Exception e)
                {
                    failed = ExceptionDispatchInfo.Capture(e);
                }
                Finish(turn, result, failed);
            }
        });
        failure?.Throw();
    }
}
