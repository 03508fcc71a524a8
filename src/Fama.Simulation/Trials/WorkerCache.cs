using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>One worker's scratch for each kind of one stage, made when first needed. When it is full, the longest unused goes.</summary>
internal sealed class WorkerCache<T>(int capacity, Func<Point, T> create)
{
    private readonly Dictionary<int, Entry> entries = [];
    private long uses;

    public T this[Step step]
    {
        get
        {
            if (!entries.TryGetValue(step.Kind, out Entry? entry))
            {
                if (entries.Count == capacity)
                    entries.Remove(entries.MinBy(pair => pair.Value.LastUse).Key);
                entries[step.Kind] = entry = new Entry(create(step.Point));
            }

            entry.LastUse = ++uses;
            return entry.Value;
        }
    }

    private sealed class Entry(T value)
    {
        public T Value => value;

        public long LastUse { get; set; }
    }
}
