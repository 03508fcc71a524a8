using System.Numerics;
using Fama.Numerics;

namespace Fama.Simulation.Plugins;

/// <summary>The memory of one run's batches. A worker waits while the others hold all of it.</summary>
internal sealed class BatchMemory
{
    private const int GainBytes = 16, MostEntries = (96 << 20) / GainBytes, WaitMilliseconds = 20;

    private readonly Stack<Complex[]> spare = new();
    private long rented;

    /// <summary>The gains of a batch: enough to hide the cost of a call, and few enough to stay in the processor's cache.</summary>
    public static int BatchEntries { get; } = Math.Min((8 << 20) / GainBytes, MostEntries / Environment.ProcessorCount);

    /// <summary>How many of so many samples go into the next batch, if all batches are to be alike. It is at least one.</summary>
    public static int NextBatch(int samples, long entriesEach, int entries)
    {
        double batches = Math.Ceiling(samples / (double)Math.Max(1, entries / entriesEach));
        return (int)Math.Ceiling(samples / batches);
    }

    public Loan Lend(long entries, CancellationToken cancellation)
    {
        if (entries > Array.MaxLength)
            throw new InputException($"One sample has {entries} gains, too many for a batch. Take fewer ports, users or PRBs.");
        lock (spare)
        {
            while (rented > 0 && rented + entries > MostEntries)
            {
                Monitor.Wait(spare, WaitMilliseconds);
                cancellation.ThrowIfCancellationRequested();
            }

            if (!spare.TryPop(out Complex[]? gains) || gains.Length < entries)
                gains = MemoryLimit.Pinned<Complex>(Math.Max((int)entries, BatchEntries));
            rented += gains.Length;
            return new Loan(this, gains);
        }
    }

    public sealed record Loan(BatchMemory From, Complex[] Gains) : IDisposable
    {
        public void Dispose()
        {
            lock (From.spare)
            {
                From.rented -= Gains.Length;
                From.spare.Push(Gains);
                Monitor.PulseAll(From.spare);
            }
        }
    }
}
