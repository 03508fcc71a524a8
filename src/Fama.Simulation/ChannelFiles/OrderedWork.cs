using System.Runtime.ExceptionServices;

namespace Fama.Simulation.ChannelFiles;

/// <summary>Work on many threads whose results are taken in order, with no more of them waiting than there are threads.</summary>
internal static class OrderedWork
{
    /// <param name="items">The pieces of work, in order.</param>
    /// <param name="threads">How many to do at once.</param>
    /// <param name="createWorker">Makes one thread's worker, with its scratch.</param>
    /// <param name="take">Takes each result before its worker goes on, so a result may point into that scratch.</param>
    public static void Run<TItem, TResult>(IEnumerable<TItem> items, int threads, Func<int, Func<TItem, TResult>> createWorker, Action<TResult> take)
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
                (item, turn) = (any ? pending.Current : default!, given++);
                return any;
            }
        }

        void Work(int thread)
        {
            try
            {
                Func<TItem, TResult>? worker = null;
                while (TryNext(out var item, out long turn))
                {
                    var result = (worker ??= createWorker(thread))(item);
                    lock (gate)
                    {
                        while (taken != turn && failure is null)
                            Monitor.Wait(gate);
                        if (failure is null)
                            take(result);
                        taken++;
                        Monitor.PulseAll(gate);
                    }
                }
            }
            catch (Exception e)
            {
                lock (gate)
                {
                    failure ??= ExceptionDispatchInfo.Capture(e);
                    Monitor.PulseAll(gate);
                }
            }
        }

        var others = Enumerable.Range(1, threads - 1).Select(thread => new Thread(() => Work(thread))).ToList();
        others.ForEach(thread => thread.Start());
        Work(0);
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
