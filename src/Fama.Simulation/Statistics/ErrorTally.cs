namespace Fama.Simulation.Statistics;

/// <summary>
/// Counts errors draw by draw: wrong symbols out of the draw's <see cref="Unit"/>, or a failed block or an outage out of 1.
/// </summary>
internal struct ErrorTally
{
    public long Draws;

    public long DrawsWithErrors;
    public long Errors;
    public UInt128 Squares;
    public int Unit;
    public int Fewest;
    public int Most;

    public readonly double Rate => Errors / ((double)Draws * Unit);

    public void Add(int errors, int unit)
    {
        Fewest = Draws == 0 ? errors : Math.Min(Fewest, errors);
        Most = Math.Max(Most, errors);
        Unit = unit;
        Draws++;
        DrawsWithErrors += errors > 0 ? 1 : 0;
        Errors += errors;
        Squares += (ulong)((long)errors * errors);
    }

    public void Merge(in ErrorTally other)
    {
        if (other.Draws == 0)
            return;
        Fewest = Draws == 0 ? other.Fewest : Math.Min(Fewest, other.Fewest);
        Most = Math.Max(Most, other.Most);
        Unit = other.Unit;
        Draws += other.Draws;
        DrawsWithErrors += other.DrawsWithErrors;
        Errors += other.Errors;
        Squares += other.Squares;
    }

    /// <summary>The error rate and its interval, from <paramref name="independent"/> draws.</summary>
    /// <remarks>
    /// Each limit adds one imagined draw, bad for the upper and good for the lower, and takes the quantile of the beta law that has the
    /// mean and variance of the Bayesian bootstrap. For blocks and outages that is exactly the Clopper-Pearson interval. Symbol errors
    /// come in bursts, and a short run has often not met the largest: after k draws with errors the next is a record with chance 1/(k + 1),
    /// so the bad draw lies that share of the way from the worst one seen to a draw that is all wrong. A sample that is used again
    /// brings no new burst, so k counts only the independent share of the draws.
    /// </remarks>
    public readonly Estimate Estimate(double independent, double tail = Statistics.Estimate.Tail)
    {
        double rate = Rate, worst = (double)Most / Unit, best = (double)Fewest / Unit;
        double meanErrors = (double)Errors / Draws;
        double spread = Math.Max(0, (double)Squares / Draws - meanErrors * meanErrors) / ((double)Unit * Unit);
        double bursts = DrawsWithErrors * (independent / Draws);
        double bad = worst + (1 - worst) / (bursts + 1), good = Unit == 1 ? 0 : best * (independent - 1) / (independent + 1);
        return new(rate, Math.Min(rate, Limit(good, tail)), Math.Max(rate, Limit(bad, 1 - tail)));

        double Limit(double imagined, double p)
        {
            double share = 1 / (independent + 1), gap = imagined - rate, mean = rate + share * gap;
            double variance = (1 - share) * (spread + share * gap * gap) / (independent + 2);
            if (variance == 0)
                return mean;
            double weight = mean * (1 - mean) / variance - 1;
            return Quantiles.Beta(p, mean * weight, (1 - mean) * weight);
        }
    }

    public readonly void Write(BinaryWriter writer)
    {
        ReadOnlySpan<long> fields = [Draws, DrawsWithErrors, Errors, (long)(Squares >> 64), (long)Squares, Unit, Fewest, Most];
        foreach (long field in fields)
            writer.Write7BitEncodedInt64(field);
    }

    public static ErrorTally Read(BinaryReader reader) => new()
    {
        Draws = reader.Read7BitEncodedInt64(),
        DrawsWithErrors = reader.Read7BitEncodedInt64(),
        Errors = reader.Read7BitEncodedInt64(),
        Squares = new UInt128((ulong)reader.Read7BitEncodedInt64(), (ulong)reader.Read7BitEncodedInt64()),
        Unit = reader.Read7BitEncodedInt(),
        Fewest = reader.Read7BitEncodedInt(),
        Most = reader.Read7BitEncodedInt(),
    };
}
