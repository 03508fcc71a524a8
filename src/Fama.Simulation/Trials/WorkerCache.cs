using System.Runtime.CompilerServices;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>One worker's scratch for each kind of one stage, made when first needed. When it is full, the longest unused goes.</summary>
internal sealed class WorkerCache<T>(int capacity, Func<Point, T> create)
{
    private readonly Dictionary<int, Entry> entries = [];
    private long uses;
    private (int Kind, T Value) last = (-1, default!);

    public T this[Step step] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => step.Kind == last.Kind ? last.Value : Find(step); }

    private T Find(Step step)
    {
        if (!entries.TryGetValue(step.Kind, out Entry? entry))
        {
            last = (-1, default!);
            if (entries.Count == capacity)
                entries.Remove(entries.MinBy(pair => pair.Value.LastUse).Key);
            entries[step.Kind] = entry = new Entry(create(step.Point));
        }

        entry.LastUse = ++uses;
        last = (step.Kind, entry.Value);
        return entry.Value;
    }

    private sealed class Entry(T value)
    {
        public T Value => value;

        public long LastUse { get; set; }
    }
}
