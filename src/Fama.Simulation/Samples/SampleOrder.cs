using System.Numerics;
using Fama.Numerics;

namespace Fama.Simulation.Samples;

/// <summary>A seeded shuffle of 0 … count − 1 that is computed, not stored.</summary>
/// <remarks>
/// A Feistel network permutes the numbers of 2k bits, whatever its round function. Applying it again until the result is below the
/// count permutes the smaller range (cycle walking: Black and Rogaway, "Ciphers with arbitrary finite domains", 2002).
/// </remarks>
internal static class SampleOrder
{
    // A network of very few bits reaches only some orders, and mixes slowly.
    private const int Rounds = 6, FewestHalfBits = 3;

    /// <summary>The number that stands at a position of the shuffle.</summary>
    public static long At(long position, long count, long seed)
    {
        int halfBits = Math.Max(FewestHalfBits, BitOperations.Log2((ulong)count - 1) / 2 + 1);
        long mask = (1L << halfBits) - 1, number = position;
        do
        {
            long left = number >> halfBits, right = number & mask;
            for (int round = 0; round < Rounds; round++)
            {
                var random = new RandomStream(seed, right, round, Purpose.SampleOrder);
                (left, right) = (right, left ^ ((long)random.NextUInt64() & mask));
            }
            number = left << halfBits | right;
        }
        while (number >= count);
        return number;
    }
}
