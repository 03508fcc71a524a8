using System.Runtime.CompilerServices;

namespace Fama.Analysis;

/// <summary>The law of a random count, over the values whose chance is not negligible. Its memory is reused.</summary>
internal sealed class CountLaw
{
    private double[] memory = [];
    private Range kept;

    // The lowest value that is kept, and the sum of the weights.
    private int first;
    private double total;

    // The chances of first, first + 1 and so on, times the total.
    private Span<double> Weights => memory.AsSpan(kept);

    /// <summary>Becomes the Poisson law of this mean.</summary>
    public CountLaw Poisson(double mean) => Fill(mean, (int)mean, mean, 0);

    /// <summary>Becomes the law of the successes in so many tries, each with the chance odds/(1 + odds).</summary>
    public CountLaw Binomial(int tries, double odds)
    {
        double chance = odds / (1 + odds);
        return Fill(tries * chance, Math.Min(tries, (int)((tries + 1) * chance)), tries * odds, odds);
    }

    /// <summary>Becomes the law of the sum of two other counts, which are independent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountLaw Sum(CountLaw one, CountLaw other)
    {
        Span<double> a = one.Weights, b = other.Weights, sum = Reserve(a.Length + b.Length - 1);
        (first, total, kept) = (one.first + other.first, one.total * other.total, ..sum.Length);
        sum.Clear();
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++) sum[i + j] += a[i] * b[j];
        }

        return this;
    }

    /// <summary>The chance that another count, which is independent, is below this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChanceAbove(CountLaw other)
    {
        Span<double> own = Weights, others = other.Weights;
        double below = 0, sum = 0;
        for (int i = 0, j = 0, lead = first - other.first; i < own.Length; i++)
        {
            for (; j < others.Length && j < lead + i; j++) below += others[j];
            sum += own[i] * below;
        }

        return Math.Min(sum / (total * other.total), 1);
    }

    // In both laws P(k + 1)/P(k) = (start − k·slope)/(k + 1). Outward from the likeliest value, no term overflows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CountLaw Fill(double mean, int likeliest, double start, double slope)
    {
        // A count whose mean is tiny keeps the digits of its chance to be above 0. Neither law reaches further than this.
        double negligible = 1e-15 * Math.Min(1, mean), sum = 0;
        int reach = 40 + (int)(9 * Math.Sqrt(mean)), low = reach, high = reach;
        Span<double> weights = Reserve(2 * reach);
        for (double k = likeliest, term = 1; k > 0 && term > negligible; k--)
        {
            term *= k / (start - (k - 1) * slope);
            sum += weights[--low] = term;
        }

        for (double k = likeliest, term = 1; term > negligible; k++)
        {
            sum += weights[high++] = term;
            term *= (start - k * slope) / (k + 1);
        }

        (first, total, kept) = (likeliest - (reach - low), sum, low..high);
        return this;
    }

    private Span<double> Reserve(int length)
    {
        if (memory.Length < length) memory = new double[2 * length];
        return memory.AsSpan(0, length);
    }
}
