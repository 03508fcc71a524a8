using System.Runtime.CompilerServices;

namespace Fama.Simulation.Statistics;

/// <summary>
/// Counts e errors out of n in each draw: wrong symbols out of those sent, or a failed block or an outage out of 1. The rate is
/// Σe / Σn, so n may differ from draw to draw.
/// </summary>
internal struct ErrorTally
{
    public long Draws, DrawsWithErrors;

    // Σe and Σn, and the least and the largest e/n.
    private long errors, sent;
    private double best, worst;

    // Σe(e − 1), Σe(n − 1) and Σn(n − 1). They stand for Σe², Σe·n and Σn², and cost a block or an outage nothing.
    private UInt128 errorPairs, mixedPairs, sentPairs;

    public readonly double Rate => (double)errors / sent;

    /// <summary>The fewest draws n that can show a rate below the target, by having no error: (1 − target)^n &lt; tail.</summary>
    public static long LeastDraws(double target) => (long)(Math.Log(Statistics.Estimate.Tail) / Math.Log(1 - target)) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int wrong, int of)
    {
        // A draw of one thing may be all right or all wrong, whatever has been seen.
        if (of == 1)
            (best, worst) = (0, 1);
        if (of > 1)
        {
            double share = (double)wrong / of;
            (best, worst) = (sent == 0 || share < best ? share : best, share > worst ? share : worst);
            errorPairs += (ulong)(wrong * (wrong - 1L));
            mixedPairs += (ulong)(wrong * (of - 1L));
            sentPairs += (ulong)(of * (of - 1L));
        }

        (Draws, DrawsWithErrors, errors, sent) = (Draws + 1, DrawsWithErrors + (wrong > 0 ? 1 : 0), errors + wrong, sent + of);
    }

    /// <summary>Adds so many draws of one thing each, of which <paramref name="wrong"/> failed.</summary>
    public void AddSingles(int wrong, int draws) =>
        Merge(new() { Draws = draws, DrawsWithErrors = wrong, errors = wrong, sent = draws, worst = 1 });

    public void Merge(in ErrorTally other)
    {
        best = sent == 0 ? other.best : other.sent == 0 ? best : Math.Min(best, other.best);
        worst = Math.Max(worst, other.worst);
        (Draws, DrawsWithErrors) = (Draws + other.Draws, DrawsWithErrors + other.DrawsWithErrors);
        (errors, sent) = (errors + other.errors, sent + other.sent);
        (errorPairs, mixedPairs, sentPairs) = (errorPairs + other.errorPairs, mixedPairs + other.mixedPairs, sentPairs + other.sentPairs);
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
        if (sent == 0)
            return Statistics.Estimate.WithoutInterval(double.NaN);
        double rate = Rate, bursts = DrawsWithErrors * (independent / Draws);

        // The spread of a ratio is Σ(e − rate·n)² / Σn². Unequal draws are worth (Σn)² / Σn² equal ones (Kish, 1965).
        double squares = (double)errorPairs + errors, products = (double)mixedPairs + errors, sentSquares = (double)sentPairs + sent;
        double spread = Math.Max(0, (squares - 2 * rate * products) / sentSquares + rate * rate);
        independent *= (double)sent / Draws / (sentSquares / sent);
        double bad = worst + (1 - worst) / (bursts + 1), good = best * Math.Max(0, independent - 1) / (independent + 1);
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
        foreach (UInt128 sum in (ReadOnlySpan<UInt128>)[errorPairs, mixedPairs, sentPairs])
        {
            writer.Write7BitEncodedInt64((long)(sum >> 64));
            writer.Write7BitEncodedInt64((long)sum);
        }

        foreach (long count in (ReadOnlySpan<long>)[Draws, DrawsWithErrors, errors, sent])
            writer.Write7BitEncodedInt64(count);
        writer.Write(best);
        writer.Write(worst);
    }

    public static ErrorTally Read(BinaryReader reader) => new()
    {
        errorPairs = Wide(reader),
        mixedPairs = Wide(reader),
        sentPairs = Wide(reader),
        Draws = Next(reader),
        DrawsWithErrors = Next(reader),
        errors = Next(reader),
        sent = Next(reader),
        best = reader.ReadDouble(),
        worst = reader.ReadDouble(),
    };

    /// <summary>Up to format 2, all draws had the same n.</summary>
    public static ErrorTally ReadFormat2(BinaryReader reader)
    {
        (long draws, long withErrors, long errors, UInt128 squares) = (Next(reader), Next(reader), Next(reader), Wide(reader));
        (long n, double fewest, double most) = (Math.Max(1, Next(reader)), Next(reader), Next(reader));
        return draws == 0 ? default : new()
        {
            Draws = draws,
            DrawsWithErrors = withErrors,
            errors = errors,
            sent = draws * n,
            best = n == 1 ? 0 : fewest / n,
            worst = n == 1 ? 1 : most / n,
            errorPairs = squares - (ulong)errors,
            mixedPairs = (UInt128)errors * (ulong)(n - 1),
            sentPairs = (UInt128)draws * (ulong)(n * (n - 1)),
        };
    }

    private static long Next(BinaryReader reader) => reader.Read7BitEncodedInt64();

    private static UInt128 Wide(BinaryReader reader) => new((ulong)Next(reader), (ulong)Next(reader));
}
