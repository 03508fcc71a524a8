using System.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>A base graph lifted to one size (TS 38.212 clause 5.3.2).</summary>
internal sealed class LdpcCode
{
    public const int MaxLiftingSize = 384;

    public LdpcCode(BaseGraph graph, int liftingSize, int messageBits)
    {
        Graph = graph;
        LiftingSize = liftingSize;
        MessageBits = messageBits;
        int set = OddPart(liftingSize) / 2;
        Rows = Array.ConvertAll(graph.Rows, row => Array.ConvertAll(row, entry => new Edge(entry.Column, entry.Shifts[set] % liftingSize)));
    }

    /// <summary>Table 5.3.2-1: an odd number up to 15, which picks the set, times a power of two.</summary>
    public static IEnumerable<int> LiftingSizes => Enumerable.Range(2, MaxLiftingSize - 1).Where(z => OddPart(z) <= 15);

    public BaseGraph Graph { get; }

    public int LiftingSize { get; }

    /// <summary>K': the bits before the fillers, CRC included. A multiple of 8.</summary>
    public int MessageBits { get; }

    /// <summary>K: the message and its fillers.</summary>
    public int SystematicBits => Graph.SystematicColumns * LiftingSize;

    /// <summary>The leading bits that are never sent.</summary>
    public int PuncturedBits => 2 * LiftingSize;

    /// <summary>The whole codeword, with its punctured bits and fillers.</summary>
    public int Length => Graph.Columns * LiftingSize;

    public Edge[][] Rows { get; }

    private static int OddPart(int z) => z >> BitOperations.TrailingZeroCount(z);

    /// <summary>Check i of a row involves bit (i + Shift) mod Z of the column.</summary>
    internal readonly record struct Edge(int Column, int Shift);
}
