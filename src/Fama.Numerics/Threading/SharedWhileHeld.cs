using System.Collections.Concurrent;
using Fama.Numerics;

namespace Fama.Threading;

/// <summary>
/// Set-ups by key, each made by the first thread to need it. One is shared for as long as anybody holds it, and is then let go,
/// so a sweep keeps only those of the points that are under way.
/// </summary>
internal sealed class SharedWhileHeld<TKey, T>
    where TKey : notnull
    where T : class
{
    private readonly ConcurrentDictionary<TKey, Entry> entries = [];

    public T Get(TKey key, Func<T> make)
    {
        Entry entry = entries.GetOrAdd(key, static _ => new Entry());
        LongStepWatch.Enter(entry.Gate);
        try
        {
            if (entry.Made.TryGetTarget(out T? value))
            {
                MemoryLimit.Borrow(entry.Bytes);
                return value;
            }

            long before = MemoryLimit.TakenByThisThread;
            entry.Made.SetTarget(value = make());
            entry.Bytes = MemoryLimit.TakenByThisThread - before;
            return value;
        }
        finally
        {
            entry.Gate.Exit();
        }
    }

    private sealed class Entry
    {
        public Lock Gate { get; } = new();

        public WeakReference<T> Made { get; } = new(null!);

        public long Bytes { get; set; }
    }
}
