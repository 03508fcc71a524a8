namespace Fama.Selection;

/// <summary>How many sets of ports there are, and which of two is the better.</summary>
internal static class PortSets
{
    /// <summary>C(ports, chains), or infinity where no double holds it.</summary>
    public static double Count(int ports, int chains)
    {
        double count = chains > ports ? 0 : 1;
        for (int i = 1; i <= Math.Min(chains, ports - chains); i++) count = count * (ports - i + 1) / i;
        return count;
    }

    /// <summary>Orders scores, and makes those that agree to eleven digits a tie.</summary>
    public static long Rank(double score) => (BitConverter.DoubleToInt64Bits(score) + (1L << 13)) >> 14;

    /// <summary>Whether one ascending set beats another: by its score, or in a tie by its lower ports.</summary>
    public static bool Beats(double score, ReadOnlySpan<int> ports, double otherScore, ReadOnlySpan<int> otherPorts) =>
        Rank(score) != Rank(otherScore) ? score > otherScore : ports.SequenceCompareTo(otherPorts) < 0;
}
