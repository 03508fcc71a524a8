using System.Numerics;

namespace Fama.Simulation.Statistics;

/// <summary>
/// The sums of independent estimates of one probability, of their squares and of their cubes. They are whole numbers of a tiny unit,
/// so they add up the same in any order.
/// </summary>
internal struct ReplicateSums
{
    /// <summary>Fewer replicates than this give no value.</summary>
    public const int FewestReplicates = 8;

    // Nor do replicates of which a few outweigh the rest, since larger ones may be yet to come. (Σx)² / Σx² counts those that matter.
    // They must be this share of all, or else this many.
    private const double ShareThatMatters = 0.6, EnoughThatMatter = 50;

    private const int UnitBits = 160;

    private BigInteger sum, squares, cubes;

    /// <summary>What stands for a rate that cannot be trusted.</summary>
    public static Estimate NoValue { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>Whether any replicate has met an error.</summary>
    public readonly bool MetErrors => !sum.IsZero;

    public void Add(double estimate)
    {
        var units = new BigInteger(Math.ScaleB(estimate, UnitBits));
        (sum, squares, cubes) = (sum + units, squares + units * units, cubes + units * units * units);
    }

    public void Merge(in ReplicateSums other) => (sum, squares, cubes) = (sum + other.sum, squares + other.squares, cubes + other.cubes);

    /// <summary>
    /// The mean of so many replicates, with Student's interval for its logarithm, since such estimates lean to the right.
    /// Until they have settled there is <see cref="NoValue"/>.
    /// </summary>
    /// <param name="replicates">Their number.</param>
    /// <param name="plainDraws">The independent draws among all their trials.</param>
    /// <param name="widening">A factor on their standard error.</param>
    public readonly Estimate Estimate(long replicates, double plainDraws, double widening = 1)
    {
        double mustMatter = Math.Min(ShareThatMatters * replicates, EnoughThatMatter);
        if (replicates < FewestReplicates || !MetErrors || (double)(sum * sum) / (double)squares < mustMatter)
            return NoValue;
        double mean = Math.Min(1, Math.ScaleB((double)sum, -UnitBits) / replicates);

        // The second and third central moments, times n² and n³.
        double second = (double)(squares * replicates - sum * sum);
        double third = (double)((cubes * replicates - 3 * squares * sum) * replicates + 2 * sum * sum * sum);
        double relativeError = widening * Math.Sqrt(second / (replicates - 1)) / (double)sum;

        // A sample that lacks its largest values has a low mean and a low spread at once. Hall's term (1992) for the skew allows for that.
        double t = Quantiles.Student(replicates - 1), skew = third > 0 ? third / Math.Pow(second, 1.5) : 0;
        double upperT = t + skew * (2 * t * t + 1) / (6 * Math.Sqrt(replicates));

        // Near 1 it is the draws without an error that are rare, and the replicates may agree for having met none.
        double unseen = mean > 0.5 ? -Math.Log(Statistics.Estimate.Tail) / plainDraws : 0;
        return new(mean, mean * Math.Exp(-t * relativeError) - unseen, Math.Min(1, mean * Math.Exp(upperT * relativeError) + unseen));
    }

    public readonly void Write(BinaryWriter writer)
    {
        foreach (byte[] bytes in new[] { sum.ToByteArray(), squares.ToByteArray(), cubes.ToByteArray() })
        {
            writer.Write7BitEncodedInt(bytes.Length);
            writer.Write(bytes);
        }
    }

    public static ReplicateSums Read(BinaryReader reader)
    {
        return new() { sum = Next(), squares = Next(), cubes = Next() };

        BigInteger Next() => new(reader.ReadBytes(reader.Read7BitEncodedInt()));
    }
}
