using System.Runtime.ExceptionServices;

namespace Fama.Threading;

/// <summary>Work on many threads whose results are taken in order, with no more of them waiting than there are threads.</summary>
internal static class OrderedWork
{
    /// <summary>Does the work. Of several failures the earliest item's is thrown, after the results before it have been taken.</summary>
    /// <param name="items">The pieces of work, in order.</param>
    /// <param name="threads">How many to do at once.</param>
    /// <param name="createWorker">Makes one thread's worker, with its scratch.</param>
    /// <param name="take">
    /// Takes each result before its worker goes on, so a result may point into that scratch. Without it, no worker waits for another.
    /// </param>
    public static void Run<TItem, TResult>(
        IEnumerable<TItem> items, int threads, Func<int, Func<TItem, TResult>> createWorker, Action<TResult>? take)
    {
        using var pending = items.GetEnumerator();
        object gate = new();
        long given = 0, taken = 0, failedTurn = long.MaxValue;
        ExceptionDispatchInfo? failure = null;

        bool TryNext(out TItem item, out long turn)
        {
            lock (pending)
            {
                bool any = Volatile.Read(ref failure) is null && pending.MoveNext();
                item = any ? pending.Current : default!;
                turn = given++;
                return any;
            }
        }

        void TakeInTurn(long turn, TResult result)
        {
            lock (gate)
            {
                while (taken != turn && turn < failedTurn)
                    Monitor.Wait(gate);
                if (turn > failedTurn)
                    return;
                take(result);
                taken++;
                Monitor.PulseAll(gate);
            }
        }

        void Fail(long turn, Exception cause)
        {
            lock (gate)
            {
                if (turn < failedTurn)
                    (failedTurn, failure) = (turn, ExceptionDispatchInfo.Capture(cause));
                Monitor.PulseAll(gate);
            }
        }

        Workers.Run(threads, thread =>
        {
            Func<TItem, TResult>? worker = null;
            while (TryNext(out var item, out long turn))
            {
                try
                {
                    worker ??= createWorker(thread);
                    var result = worker(item);
                    if (take is not null)
                        TakeInTurn(turn, result);
                }
                catch (Exception cause)
                {
                    Fail(turn, cause);
                }
            }
        });
        failure?.Throw();
    }
}
