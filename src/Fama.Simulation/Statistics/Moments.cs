using System.Numerics;

namespace Fama.Simulation.Statistics;

/// <summary>
/// The sum and the sum of squares of values within ±2048, in fixed point. Whole numbers add up the same in any order, so no
/// split into threads, shards or resumed runs changes a bit of the result.
/// </summary>
internal struct Moments
{
    private const double Scale = 1L << 52;

    private Int128 sum;

    // The squares' upper and lower 64 bits, summed apart.
    private Int128 upperSquares;
    private Int128 lowerSquares;

    public void Add(double value)
    {
        long units = (long)Math.Round(value * Scale);
        sum += units;
        upperSquares += Math.BigMul(units, units, out long lower);
        lowerSquares += (ulong)lower;
    }

    public void Merge(in Moments other)
    {
        sum += other.sum;
        upperSquares += other.upperSquares;
        lowerSquares += other.lowerSquares;
    }

    public readonly double Mean(long count) => (double)sum / Scale / count;

    /// <summary>The variance about the mean, divided by the count.</summary>
    public readonly double Variance(long count)
    {
        BigInteger squares = ((BigInteger)upperSquares << 64) + lowerSquares, total = sum;
        return (double)(squares * count - total * total) / (Scale * Scale) / count / count;
    }

    /// <summary>The mean with Student's interval, from <paramref name="independent"/> of the values.</summary>
    public readonly Estimate Estimate(long count, double independent)
    {
        double mean = Mean(count);
        double degrees = independent - 1;
        if (independent < Statistics.Estimate.FewestDraws)
            return Statistics.Estimate.WithoutInterval(mean);
        double margin = Quantiles.Student(degrees) * Math.Sqrt(Variance(count) / degrees);
        return new(mean, mean - margin, mean + margin);
    }

    public readonly void Write(BinaryWriter writer)
    {
        foreach (var field in (ReadOnlySpan<Int128>)[sum, upperSquares, lowerSquares])
        {
            writer.Write((ulong)(field >> 64));
            writer.Write((ulong)field);
        }
    }

    public static Moments Read(BinaryReader reader)
    {
        return new() { sum = Next(), upperSquares = Next(), lowerSquares = Next() };

        Int128 Next() => new(reader.ReadUInt64(), reader.ReadUInt64());
    }
}
