using System.Runtime.CompilerServices;
using Fama.Numerics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Keeps a worker's scratch to that of a few points, however long the sweep is. A trial allocates nothing else, so the bytes that
/// its thread takes weigh it. Where a chunk's recipes weigh too much together, it marks where to split them into turns.
/// </summary>
/// <param name="trial">The worker's scratch.</param>
/// <param name="threads">The workers that share the memory.</param>
internal sealed class ScratchLimit(Trial trial, int threads)
{
    // A turn has room for this much, and for a few of its largest recipes, so that large points share their draws too.
    private const long SmallBytes = 64 << 20;
    private const int LargestRecipes = 4;

    private readonly long mostBytes = MemoryLimit.Bytes / 4 / threads;
    private long totalAtRelease = GC.GetTotalAllocatedBytes();
    private long atTurnStart, atRecipeStart, largest;
    private object? turn;

    /// <summary>Before a chunk of another turn, lets go of what the earlier ones have piled up.</summary>
    public void Begin(Chunk chunk)
    {
        // All threads' bytes count, because a worker also holds the set-ups that others have made.
        object next = chunk.Members[0].Turn ?? chunk.Group;
        if (next != turn && GC.GetTotalAllocatedBytes() - totalAtRelease > threads * Math.Min(SmallBytes, mostBytes))
            Release(chunk);
        turn = next;
        chunk.TurnStarts.Clear();
        (atTurnStart, largest) = (atRecipeStart = MemoryLimit.TakenByThisThread, 0);
    }

    /// <summary>To be called before each recipe runs in each of the chunk's trials. The first trial is the one that is weighed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Before(Chunk chunk, int index, int place)
    {
        if (index == 0)
            Weigh(chunk, place);
        else if (chunk.TurnStarts.Count > 0 && chunk.TurnStarts.Contains(place))
            Release(chunk);
    }

    private void Weigh(Chunk chunk, int place)
    {
        long now = MemoryLimit.TakenByThisThread;
        largest = Math.Max(largest, now - atRecipeStart);
        atRecipeStart = now;
        if (place == 0 || now - atTurnStart <= Math.Min(SmallBytes + LargestRecipes * largest, mostBytes))
            return;
        chunk.TurnStarts.Add(place);
        Release(chunk);
        (atTurnStart, largest) = (now, 0);
    }

    private void Release(Chunk chunk)
    {
        trial.ReleaseScratch(chunk.Recipes[0].Channel);
        totalAtRelease = GC.GetTotalAllocatedBytes();
    }
}
