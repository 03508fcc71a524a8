using System.Numerics;

namespace Fama.Simulation.Statistics;

/// <summary>
/// The sum and the sum of squares of independent estimates of one probability. They are whole numbers of a tiny unit, so they add up
/// the same in any order.
/// </summary>
internal struct ReplicateSums
{
    /// <summary>Fewer replicates than this give no interval.</summary>
    public const int FewestReplicates = 8;

    // Nor do replicates of which a few outweigh the rest: (Σx)² / Σx² counts those that matter.
    private const double FewestThatMatter = 5;

    private const int UnitBits = 160;

    private BigInteger sum, squares;

    public void Add(double estimate)
    {
        var units = new BigInteger(Math.ScaleB(estimate, UnitBits));
        (sum, squares) = (sum + units, squares + units * units);
    }

    public void Merge(in ReplicateSums other) => (sum, squares) = (sum + other.sum, squares + other.squares);

    /// <summary>The mean of so many replicates, with Student's interval for its logarithm, since such estimates lean to the right.</summary>
    /// <param name="replicates">Their number.</param>
    /// <param name="plainDraws">The independent draws of all their first levels.</param>
    public readonly Estimate Estimate(long replicates, double plainDraws)
    {
        double mean = Math.Min(1, Math.ScaleB((double)sum, -UnitBits) / replicates);
        if (replicates < FewestReplicates || sum.IsZero || (double)(sum * sum) / (double)squares < FewestThatMatter)
            return new(mean, double.NaN, double.NaN);

        double relativeVariance = (double)(squares * replicates - sum * sum) / (double)(sum * sum) / (replicates - 1);
        double factor = Math.Exp(Quantiles.Student(replicates - 1) * Math.Sqrt(relativeVariance));

        // Near 1 it is the draws without an error that are rare, and the replicates may agree for having met none.
        double unseen = mean > 0.5 ? -Math.Log(Statistics.Estimate.Tail) / plainDraws : 0;
        return new(mean, mean / factor - unseen, Math.Min(1, mean * factor + unseen));
    }

    public readonly void Write(BinaryWriter writer)
    {
        foreach (byte[] bytes in new[] { sum.ToByteArray(), squares.ToByteArray() })
        {
            writer.Write7BitEncodedInt(bytes.Length);
            writer.Write(bytes);
        }
    }

    public static ReplicateSums Read(BinaryReader reader)
    {
        return new() { sum = Next(), squares = Next() };

        BigInteger Next() => new(reader.ReadBytes(reader.Read7BitEncodedInt()));
    }
}
