using System.Collections.Concurrent;

namespace Fama.Threading;

/// <summary>
/// Set-ups by key, each made by the first thread to need it. One is shared for as long as anybody holds it, and is then let go,
/// so a sweep keeps only those of the points that are under way.
/// </summary>
internal sealed class SharedWhileHeld<TKey, T>
    where TKey : notnull
    where T : class
{
    private readonly ConcurrentDictionary<TKey, (Lock Gate, WeakReference<T> Made)> entries = [];

    public T Get(TKey key, Func<T> make)
    {
        var (gate, made) = entries.GetOrAdd(key, static _ => (new Lock(), new WeakReference<T>(null!)));
        LongStepWatch.Enter(gate);
        try
        {
            if (!made.TryGetTarget(out T? value))
                made.SetTarget(value = make());
            return value;
        }
        finally
        {
            gate.Exit();
        }
    }
}
