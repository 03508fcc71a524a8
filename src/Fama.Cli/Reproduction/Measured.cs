using Fama.Cli.Plots;

namespace Fama.Cli.Reproduction;

/// <summary>
/// A number with its interval. Arithmetic takes the worst case of its operands' limits. That ignores the pairing of draws,
/// so a comparison's interval is wider than it need be.
/// </summary>
internal readonly record struct Measured(double Value, double Low, double High)
{
    /// <summary>What a lookup gives where the results hold no such point. It carries through arithmetic.</summary>
    public static Measured Missing => Exact(double.NaN);

    public static Measured Exact(double value) => new(value, value, value);

    /// <summary>A row's value. A limit that its trials could not give is infinite.</summary>
    public static Measured Of(ResultLine row) =>
        new(row.Value, double.IsNaN(row.Low) ? double.NegativeInfinity : row.Low, double.IsNaN(row.High) ? double.PositiveInfinity : row.High);

    public static Measured operator -(Measured a, Measured b) => new(a.Value - b.Value, a.Low - b.High, a.High - b.Low);

    /// <summary>The ratio of two numbers that cannot be negative. Two zeros count as equal.</summary>
    public static Measured operator /(Measured a, Measured b) =>
        new(a.Value == 0 && b.Value == 0 ? 1 : a.Value / b.Value, a.Low <= 0 ? 0 : a.Low / b.High, b.Low <= 0 ? double.PositiveInfinity : a.High / b.Low);

    public static Measured Max(IEnumerable<Measured> values) => Combine(values, numbers => numbers.Aggregate(Math.Max));

    public static Measured Min(IEnumerable<Measured> values) => Combine(values, numbers => numbers.Aggregate(Math.Min));

    public static Measured Mean(IEnumerable<Measured> values) => Combine(values, numbers => numbers.Average());

    /// <summary>
    /// Where an error rate that rises with X first reaches <paramref name="level"/>, between neighbouring points on a logarithmic axis.
    /// The limits are where the curves of its upper and its lower limits do.
    /// </summary>
    public static Measured Crossing(IEnumerable<(double X, Measured Y)> curve, double level)
    {
        var points = curve.OrderBy(point => point.X).ToList();
        double Find(Func<Measured, double> height, double before, double beyond)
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
        return new(value, Math.Min(value, Find(y => y.High, 0, points[^1].X)), Math.Max(value, Find(y => y.Low, points[0].X, double.PositiveInfinity)));
    }

    public Measured Abs() => new(Math.Abs(Value), Math.Max(0, Math.Max(Low, -High)), Math.Max(High, -Low));

    private static Measured Combine(IEnumerable<Measured> values, Func<IEnumerable<double>, double> rule)
    {
        var all = values.ToList();
        return all.Count == 0 ? Missing : new(rule(all.Select(m => m.Value)), rule(all.Select(m => m.Low)), rule(all.Select(m => m.High)));
    }
}
