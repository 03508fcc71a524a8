using System.Runtime.InteropServices;

namespace Fama.Analysis;

/// <summary>The law of a random count, over the values whose chance is not negligible. Its memory is reused.</summary>
internal sealed class CountLaw
{
    private readonly List<double> chances = [];

    /// <summary>The lowest value that is kept.</summary>
    public int First { get; private set; }

    /// <summary>The chances of <see cref="First"/>, First + 1, and so on.</summary>
    public Span<double> Chances => CollectionsMarshal.AsSpan(chances);

    /// <summary>Becomes the Poisson law of this mean.</summary>
    public CountLaw Poisson(double mean) => Fill(mean, (int)mean, mean, 0);

    /// <summary>Becomes the law of the successes in so many tries, each with the chance odds/(1 + odds).</summary>
    public CountLaw Binomial(int tries, double odds)
    {
        double chance = odds / (1 + odds);
        return Fill(tries * chance, Math.Min(tries, (int)((tries + 1) * chance)), tries * odds, odds);
    }

    /// <summary>Becomes the law of the sum of two other counts, which are independent.</summary>
    public CountLaw Sum(CountLaw one, CountLaw other)
    {
        First = one.First + other.First;
        CollectionsMarshal.SetCount(chances, one.chances.Count + other.chances.Count - 1);
        Span<double> sum = Chances, first = one.Chances, second = other.Chances;
        sum.Clear();
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = 0; j < second.Length; j++) sum[i + j] += first[i] * second[j];
        }

        return this;
    }

    /// <summary>The chance that another count, which is independent, is below this one.</summary>
    public double ChanceAbove(CountLaw other)
    {
        Span<double> own = Chances, others = other.Chances;
        double below = 0, total = 0;
        for (int i = 0, j = 0; i < own.Length; i++)
        {
            for (; j < others.Length && other.First + j < First + i; j++) below += others[j];
            total += own[i] * below;
        }

        return Math.Min(total, 1);
    }

    // In both laws P(k + 1)/P(k) = (start − k·slope)/(k + 1). Outward from the likeliest value, no term overflows.
    private CountLaw Fill(double mean, int likeliest, double start, double slope)
    {
        // A count whose mean is tiny keeps the digits of its chance to be above 0.
        double negligible = 1e-15 * Math.Min(1, mean), term = 1, total = 0;
        chances.Clear();
        for (First = likeliest; First > 0 && term > negligible; First--) chances.Add(term *= First / (start - (First - 1) * slope));
        chances.Reverse();
        term = 1;
        for (int k = likeliest; term > negligible; k++)
        {
            chances.Add(term);
            term *= (start - k * slope) / (k + 1);
        }

        foreach (double chance in Chances) total += chance;
        double scale = 1 / total;
        foreach (ref double chance in Chances) chance *= scale;
        return this;
    }
}
