using Fama.Simulation.Statistics;

namespace Fama.Reports.Paper;

/// <summary>
/// Arithmetic on estimates, which takes the worst case of their limits. That ignores the pairing of draws, so a comparison's
/// interval is wider than it need be.
/// </summary>
internal static class Intervals
{
    /// <summary>What a lookup gives where the results hold no such point. It carries through arithmetic.</summary>
    public static Estimate Missing => Estimate.Exact(double.NaN);

    /// <summary>The same estimate, with infinity for a limit that its trials could not give.</summary>
    public static Estimate Bounded(this Estimate a) =>
        new(a.Value, double.IsNaN(a.Low) ? double.NegativeInfinity : a.Low, double.IsNaN(a.High) ? double.PositiveInfinity : a.High);

    public static Estimate Minus(this Estimate a, Estimate b) => new(a.Value - b.Value, a.Low - b.High, a.High - b.Low);

    /// <summary>The ratio of two numbers that cannot be negative. Two zeros count as equal.</summary>
    public static Estimate Over(this Estimate a, Estimate b) => new(
        a.Value == 0 && b.Value == 0 ? 1 : a.Value / b.Value,
        a.Low <= 0 ? 0 : a.Low / b.High,
        b.Low <= 0 ? double.PositiveInfinity : a.High / b.Low);

    public static Estimate Abs(this Estimate a) => new(Math.Abs(a.Value), Math.Max(0, Math.Max(a.Low, -a.High)), Math.Max(a.High, -a.Low));

    public static Estimate Largest(this IEnumerable<Estimate> estimates) => Combine([.. estimates], Math.Max);

    public static Estimate Smallest(this IEnumerable<Estimate> estimates) => Combine([.. estimates], Math.Min);

    /// <summary>
    /// Where an error rate that rises with X first reaches <paramref name="level"/>, between neighbouring points on a logarithmic axis.
    /// The limits are where the curves of its upper and its lower limits do.
    /// </summary>
    public static Estimate Crossing(this IEnumerable<(double X, Estimate Y)> curve, double level)
    {
        var points = curve.OrderBy(point => point.X).ToList();
        double Find(Func<Estimate, double> height, double before, double beyond)
        {
            int i = points.FindIndex(point => height(point.Y) >= level);
            if (i <= 0)
                return i == 0 ? before : beyond;
            double from = height(points[i - 1].Y), to = height(points[i].Y);
            double share = from > 0 ? Math.Log(level / from) / Math.Log(to / from) : level / to;
            return points[i - 1].X + share * (points[i].X - points[i - 1].X);
        }

        if (points.Count < 2)
            return Missing;
        double value = Find(y => y.Value, points[0].X, points[^1].X);
        double low = Find(y => y.High, 0, points[^1].X);
        double high = Find(y => y.Low, points[0].X, double.PositiveInfinity);
        return new(value, Math.Min(value, low), Math.Max(value, high));
    }

    private static Estimate Combine(List<Estimate> all, Func<double, double, double> pick) =>
        all.Count == 0 ? Missing : all.Aggregate((a, b) => new(pick(a.Value, b.Value), pick(a.Low, b.Low), pick(a.High, b.High)));
}
