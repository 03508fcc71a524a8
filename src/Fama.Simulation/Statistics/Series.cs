using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Numerics;

namespace Fama.Simulation.Statistics;

/// <summary>
/// One number for each sample, in their order. It tells whether neighbours depend on each other, and how many independent samples
/// the series is worth. Both go by batch means: the share of the variance that lies between runs of consecutive samples.
/// </summary>
internal sealed class Series
{
    /// <summary>The chance that one test takes independent samples for dependent ones.</summary>
    public const double FalseAlarm = 1e-4;

    // A longer series is kept as the sums of neighbours.
    private const int MostBins = 1 << 16;

    // Fewer batches give too uncertain a variance.
    private const int FewestBatches = 8;

    // A random walk, whose mean no length of it shows, nearly always seems to be worth fewer samples than this in so many batches.
    private const int DriftBatches = 32, DriftWorth = 5;

    private const int LongestLag = 1024, LagWindow = 4 * LongestLag;

    private readonly double[] deviations;
    private readonly long binWidth;
    private readonly double squares;
    private int? period;

    private Series(double[] deviations, long binWidth, double squares) =>
        (this.deviations, this.binWidth, this.squares) = (deviations, binWidth, squares);

    /// <summary>Whether the samples differ more between batches, or less between neighbours, than independent ones would.</summary>
    public bool IsDependent => NeighboursAreAlike() || Period > 0 || BatchCounts().Any(BatchesDiffer);

    /// <summary>
    /// The independent samples that would give as good a mean. It is the least that any length of batch gives, since a correlation may
    /// last for any time. That errs on the safe side by about as much as so few batches leave uncertain.
    /// </summary>
    public double Worth => BatchCounts().Select(WorthIn).Append(Samples).Min();

    /// <summary>Whether it changes so slowly that its spread says nothing of how far its mean is off.</summary>
    public bool Drifts => BatchCounts().Where(batches => batches <= DriftBatches).Take(1).Any(batches => WorthIn(batches) < DriftWorth);

    /// <summary>The mean square of the step from one sample to the next.</summary>
    public double MeanSquareStep => deviations.Skip(1).Zip(deviations, (a, b) => (a - b) * (a - b)).Average();

    /// <summary>The correlation of neighbours, from von Neumann's ratio of successive differences (1941).</summary>
    public double NeighbourCorrelation => 1 - MeanSquareStep * (deviations.Length - 1) / (2 * Dot(deviations, deviations));

    /// <summary>The lag with the strongest correlation, or 0 if chance explains that.</summary>
    private int Period => period ??= FindPeriod();

    private double Samples => (double)deviations.Length * binWidth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Four lanes on every processor, so that all shards of a run agree.
        ReadOnlySpan<Vec256<double>> left = MemoryMarshal.Cast<double, Vec256<double>>(a);
        ReadOnlySpan<Vec256<double>> right = MemoryMarshal.Cast<double, Vec256<double>>(b);
        Vec256<double> lanes = default;
        for (int i = 0; i < left.Length; i++)
            lanes += left[i] * right[i];
        double sum = Vec256<double>.Sum(lanes);
        for (int i = 4 * left.Length; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    // Powers of two, from the most that hold two samples each.
    private IEnumerable<int> BatchCounts()
    {
        int most = 1 << int.Log2((int)Math.Min(deviations.Length, Samples / 2));
        for (int batches = most; batches >= Math.Clamp(most, 2, FewestBatches); batches /= 2)
            yield return batches;
    }

    // For independent normal samples the share has a beta law, as in the analysis of variance.
    private bool BatchesDiffer(int batches) =>
        ShareBetween(batches, stride: 1) > Quantiles.Beta(1 - FalseAlarm, (batches - 1) / 2.0, (Samples - batches) / 2);

    // For independent samples that correlation has the variance (n − 2)/(n² − 1), and nearly a beta law.
    private bool NeighboursAreAlike()
    {
        double n = deviations.Length, shape = ((n * n - 1) / (n - 2) - 1) / 2;
        return n > 2 && (1 + NeighbourCorrelation) / 2 > Quantiles.Beta(1 - FalseAlarm, shape, shape);
    }

    private double WorthIn(int batches)
    {
        // Several routes may take turns in an array, so each is also followed on its own.
        double share = Math.Min(1, Math.Max(ShareBetween(batches, stride: 1), Period > 1 ? ShareBetween(batches, Period) : 0));

        // Long batches are held against the variance within them, as in an F ratio, which allows for a correlation that outlasts them.
        // A smooth series has next to none within short ones, so those are held against the whole.
        return batches <= DriftBatches
            ? (1 + (batches - 1) * (1 - share) / share) * Samples / (Samples - batches + 1)
            : (batches - 1) / share;
    }

    /// <summary>The share of the variance between equal batches, with the series read in passes at a stride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ShareBetween(int batches, int stride)
    {
        double between = 0;
        for (int batch = 0, taken = 0, start = 0, at = 0; batch < batches; batch++)
        {
            int length = (int)((batch + 1L) * deviations.Length / batches) - taken;
            double sum = 0;
            for (int i = 0; i < length; i++, taken++)
            {
                sum += deviations[at];
                at = at + stride < deviations.Length ? at + stride : ++start;
            }
            between += sum * sum / ((double)length * binWidth);
        }
        return between / squares;
    }

    private int FindPeriod()
    {
        double[] window = deviations[..Math.Min(deviations.Length, LagWindow)];
        int lags = window.Length / 4;
        if (lags == 0)
            return 0;
        double Product(int lag) => Math.Abs(Dot(window.AsSpan(lag), window));
        int best = Enumerable.Range(1, lags).MaxBy(Product);

        // Two outliers alone make a large product, so its own terms bound its variance from below.
        double[] powers = Array.ConvertAll(window, value => value * value);
        double variance = Math.Max(Math.Pow(Dot(window, window), 2) / window.Length, Dot(powers.AsSpan(best), powers));
        return Product(best) > -Quantiles.Normal(FalseAlarm / lags) * Math.Sqrt(variance) ? best : 0;
    }

    /// <summary>Takes the numbers one by one, in bounded memory.</summary>
    /// <param name="most">There will be no more than so many.</param>
    /// <param name="unit">Differences that are tiny against this and against the numbers themselves are rounding errors.</param>
    public sealed class Recorder(long most, double unit)
    {
        private const double Rounding = 1e-10;

        private readonly long binWidth = (most + MostBins - 1) / MostBins;
        private readonly List<(double Sum, long Count)> bins = [];
        private double origin = double.NaN, squares;
        private long room;

        /// <summary>A number that is not finite keeps its place, and counts as the mean.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(double value)
        {
            if (room-- == 0)
            {
                bins.Add(default);
                room = binWidth - 1;
            }
            if (!double.IsFinite(value))
                return;

            // Sums about the first number keep their digits.
            origin = double.IsNaN(origin) ? value : origin;
            double offset = value - origin;
            ref var bin = ref CollectionsMarshal.AsSpan(bins)[^1];
            bin = (bin.Sum + offset, bin.Count + 1);
            squares += offset * offset;
        }

        /// <summary>The series, or null if it does not vary.</summary>
        public Series? ToSeries()
        {
            double count = bins.Sum(bin => bin.Count), mean = bins.Sum(bin => bin.Sum) / count, spread = squares - count * mean * mean;
            return spread > Rounding * count * (origin * origin + unit * unit)
                ? new Series([.. bins.Select(bin => bin.Sum - bin.Count * mean)], binWidth, spread)
                : null;
        }
    }
}
