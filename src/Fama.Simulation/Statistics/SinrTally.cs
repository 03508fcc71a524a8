namespace Fama.Simulation.Statistics;

/// <summary>The distribution of the SINR and the rate over the draws, in fixed memory.</summary>
internal sealed class SinrTally
{
    /// <summary>Where an SINR of 0, or one beyond all reason, is counted.</summary>
    public const double ExtremeDb = 600;

    private Moments db;
    private Moments rate;
    private Histogram histogram = new();

    public long Draws { get; private set; }

    /// <summary>Whether some draw had an SINR of 0.</summary>
    public bool HasZero => histogram.Min == -ExtremeDb;

    public double DeviationDb => Math.Sqrt(db.Variance(Draws));

    public void Add(double sinrDb, double bitsPerSymbol)
    {
        sinrDb = Math.Clamp(sinrDb, -ExtremeDb, ExtremeDb);
        Draws++;
        db.Add(sinrDb);
        rate.Add(Math.Min(bitsPerSymbol, ExtremeDb));
        histogram.Add(sinrDb);
    }

    public void Merge(SinrTally other)
    {
        Draws += other.Draws;
        db.Merge(other.db);
        rate.Merge(other.rate);
        histogram.Merge(other.histogram);
    }

    /// <summary>The mean in dB, which one SINR of 0 takes to −∞.</summary>
    public Estimate MeanDb(double independent) =>
        HasZero ? Estimate.WithoutInterval(double.NegativeInfinity) : db.Estimate(Draws, independent);

    public Estimate Rate(double independent)
    {
        var mean = rate.Estimate(Draws, independent);
        return mean with { Low = Math.Max(0, mean.Low) };
    }

    /// <summary>A quantile, between the order statistics that hold the true one 95 times in 100.</summary>
    public Estimate QuantileDb(double p, double independent)
    {
        double value = AtRank(p * (Draws - 1));
        if (independent < Estimate.FewestDraws || double.IsInfinity(value))
            return Estimate.WithoutInterval(value);

        // The count below the true quantile is binomial; the last term allows for its skew.
        double z = Quantiles.Normal(1 - Estimate.Tail), spread = z * Math.Sqrt(independent * p * (1 - p));
        double centre = independent * p - 0.5 + (1 - 2 * p) * (z * z - 1) / 6;
        return new(value, Math.Min(value, Limit(centre - spread, -1)), Math.Max(value, Limit(centre + spread, 1)));

        double Limit(double rank, int side)
        {
            if (rank >= 0 && rank <= independent - 1)
                return AtRank(rank * (Draws - 1) / (independent - 1)) is > double.NegativeInfinity and var limit ? limit : double.NaN;
            if (HasZero)
                return double.NaN;

            // With a few dozen draws no order statistic lies far enough out, and the limit leans on a normal law.
            double zp = Quantiles.Normal(p), deviation = DeviationDb * Math.Sqrt(independent / (independent - 1));
            double standardError = Math.Sqrt(1 / independent + zp * zp / (2 * (independent - 1)));
            double normal = db.Mean(Draws) + deviation * (zp + side * Quantiles.Student(independent - 1) * standardError);
            if (side > 0 || deviation == 0)
                return Math.Max(histogram.Max, normal);

            // Fading has a longer lower tail than that: at worst Rayleigh's, 10 dB for each tenfold fall in probability.
            return Math.Min(normal, histogram.Min + Math.Min(0, 10 * Math.Log10(p / (1 - Math.Pow(Estimate.Tail, 1 / independent)))));
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Draws);
        if (Draws == 0)
            return;
        db.Write(writer);
        rate.Write(writer);
        histogram.Write(writer);
    }

    public static SinrTally Read(BinaryReader reader) => reader.Read7BitEncodedInt64() is > 0 and var draws
        ? new() { Draws = draws, db = Moments.Read(reader), rate = Moments.Read(reader), histogram = Histogram.Read(reader) }
        : new();

    // The lowest bin holds the SINRs of 0.
    private double AtRank(double rank) =>
        histogram.AtRank(Math.Floor(rank)) < 1 - ExtremeDb ? double.NegativeInfinity : histogram.AtRank(rank);
}
