using System.Collections.Concurrent;

namespace Fama.Native;

/// <summary>What recent calls made of their keys. People call in loops, and the checks take longer than one small selection.</summary>
internal sealed class Plans<T>
{
    private const int Most = 64;

    private readonly ConcurrentDictionary<(string Keys, ValueType? Shape), T> recent = [];

    public T Get(Options options, ValueType? shape, Func<T> plan)
    {
        if (recent.Count >= Most)
            recent.Clear();
        return recent.GetOrAdd((options.ToString(), shape), _ => plan());
    }
}
