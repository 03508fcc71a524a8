using System.Runtime.CompilerServices;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>One worker's scratch for each kind of one stage, made when first needed.</summary>
internal sealed class WorkerCache<T>(Func<Point, T> create)
{
    private readonly Dictionary<int, T> entries = [];
    private (int Kind, T Value) last = (-1, default!);

    public T this[Step step] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => step.Kind == last.Kind ? last.Value : Find(step); }

    /// <summary>Lets go of all scratch but that of <paramref name="kept"/>.</summary>
    public void Release(Step? kept = null)
    {
        last = (-1, default!);
        foreach (int kind in entries.Keys.Where(kind => kind != kept?.Kind))
            entries.Remove(kind);
    }

    private T Find(Step step)
    {
        if (!entries.TryGetValue(step.Kind, out T? value))
            entries[step.Kind] = value = create(step.Point);
        last = (step.Kind, value);
        return value;
    }
}
