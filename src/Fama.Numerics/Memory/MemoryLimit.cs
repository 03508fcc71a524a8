namespace Fama.Numerics;

/// <summary>
/// Keeps large arrays within the machine's memory.
/// Linux grants more than it has, and later kills the process without a word.
/// </summary>
internal static class MemoryLimit
{
    private const long LargeBytes = 1 << 16;

    // The rest is left to the runtime and the system.
    private const double UsableShare = 0.9;

    private static readonly Lock Gate = new();

    [ThreadStatic]
    private static long borrowed;

    /// <summary>What the process may use: the machine's memory, or less where a container, a Slurm job or ulimit -v sets a limit.</summary>
    public static long Bytes { get; } = (long)(UsableShare * Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, HeapRange));

    /// <summary>The bytes that this thread has allocated or borrowed so far.</summary>
    public static long TakenByThisThread => GC.GetAllocatedBytesForCurrentThread() + borrowed;

    // The address space that the runtime has reserved for its heap.
    private static long HeapRange =>
        GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is long range and > 0 ? range : long.MaxValue;

    /// <summary>Notes that this thread now holds bytes that were allocated before, perhaps by another.</summary>
    public static void Borrow(long bytes) => borrowed += bytes;

    /// <summary>Zeros that never move.</summary>
    /// <exception cref="InsufficientMemoryException">They do not fit beside what the process holds.</exception>
    public static unsafe T[] Pinned<T>(int count)
        where T : unmanaged
    {
        long bytes = (long)count * sizeof(T);
        if (bytes < LargeBytes)
            return GC.AllocateArray<T>(count, pinned: true);

        lock (Gate)
        {
            bool Fits(bool collectFirst) => GC.GetTotalMemory(collectFirst) + bytes <= Bytes;
            if (!Fits(collectFirst: false) && !Fits(collectFirst: true))
            {
                throw new InsufficientMemoryException(
                    FormattableString.Invariant($"This needs more than the {Bytes / 1e9:0.0#} GB of memory here."));
            }
            return GC.AllocateArray<T>(count, pinned: true);
        }
    }
}
