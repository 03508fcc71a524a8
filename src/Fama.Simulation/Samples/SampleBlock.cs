using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Simulation.Samples;

/// <summary>One thread's view of a run of samples. Samples, users and subcarriers have their numbers in the whole set.</summary>
internal abstract class SampleBlock
{
    public long First { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Takes in as many samples from <paramref name="first"/> on as fit.</summary>
    public abstract void Read(long first);

    /// <summary>For every subcarrier of a sample, the sum of |gain|² over its ports and users.</summary>
    public abstract void Powers(long sample, Span<double> powers);

    /// <summary>Makes a channel of a sample's subcarriers in use: the wanted user, then the others, each times its amplitude.</summary>
    public abstract void CopyTo(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes);

    /// <summary>The user in the set that is this link of the channel.</summary>
    public static int UserOf(int link, int wantedUser) => link == 0 ? wantedUser : link <= wantedUser ? link - 1 : link;

    // Four partial sums on every processor, so that the scaling of a file is the same to the last bit in all shards of a run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfSquares(ReadOnlySpan<double> values)
    {
        double a = 0, b = 0, c = 0, d = 0;
        for (; values.Length >= 4; values = values[4..])
            (a, b, c, d) = (a + values[0] * values[0], b + values[1] * values[1], c + values[2] * values[2], d + values[3] * values[3]);
        double sum = a + c + (b + d);
        foreach (double value in values)
            sum += value * value;
        return sum;
    }
}
