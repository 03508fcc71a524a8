namespace Fama.Simulation.Statistics;

/// <summary>Counts values in dB in bins of 0.05 dB. Its size follows the values' range, not their number.</summary>
internal sealed class Histogram
{
    private const double BinsPerDb = 20;
    private const int Slack = 32;

    private long[] counts = [];
    private int firstBin;

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    public void Add(double db)
    {
        if (db < Min || db > Max)
            Cover(db, db);
        counts[Bin(db) - firstBin]++;
    }

    public void Merge(Histogram other)
    {
        if (other.counts.Length == 0)
            return;
        Cover(other.Min, other.Max);
        for (int bin = Bin(other.Min); bin <= Bin(other.Max); bin++)
            counts[bin - firstBin] += other.counts[bin - other.firstBin];
    }

    /// <summary>The value at a rank counted from 0, as if each bin's values lay evenly within it. Ranks between interpolate.</summary>
    public double AtRank(double rank)
    {
        long below = (long)rank;
        double lower = Ranked(below);
        return rank == below ? lower : lower + (rank - below) * (Ranked(below + 1) - lower);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Min);
        writer.Write(Max);
        foreach (long count in Used)
            writer.Write7BitEncodedInt64(count);
    }

    public static Histogram Read(BinaryReader reader)
    {
        var histogram = new Histogram();
        double min = reader.ReadDouble(), max = reader.ReadDouble();
        if (min <= max)
            histogram.Cover(min, max);
        foreach (ref long count in histogram.Used)
            count = reader.Read7BitEncodedInt64();
        return histogram;
    }

    private Span<long> Used => counts.Length == 0 ? [] : counts.AsSpan(Bin(Min) - firstBin, Bin(Max) - Bin(Min) + 1);

    private static int Bin(double db) => (int)Math.Floor(db * BinsPerDb);

    private double Ranked(long rank)
    {
        for (int i = 0; i < counts.Length; rank -= counts[i++])
        {
            if (rank < counts[i])
            {
                double from = Math.Max(Min, (firstBin + i) / BinsPerDb), to = Math.Min(Max, (firstBin + i + 1) / BinsPerDb);
                return from + (to - from) * (rank + 0.5) / counts[i];
            }
        }
        return Max;
    }

    private void Cover(double min, double max)
    {
        (Min, Max) = (Math.Min(Min, min), Math.Max(Max, max));
        if (counts.Length > 0 && Bin(Min) >= firstBin && Bin(Max) < firstBin + counts.Length)
            return;

        int first = counts.Length == 0 ? Bin(Min) - Slack : Math.Min(firstBin, Bin(Min) - Slack);
        int end = counts.Length == 0 ? Bin(Max) + Slack : Math.Max(firstBin + counts.Length, Bin(Max) + Slack);
        long[] grown = new long[end - first];
        if (counts.Length > 0)
            counts.CopyTo(grown, firstBin - first);
        (counts, firstBin) = (grown, first);
    }
}
