namespace Fama.Simulation.Statistics;

/// <summary>A value with its 95% interval. A limit that the trials cannot give is NaN.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>The chance that the true value lies beyond one limit.</summary>
    public const double Tail = 0.025;

    /// <summary>Fewer independent draws than this give no interval.</summary>
    public const double FewestDraws = 1.5;

    public double HalfWidth => (High - Low) / 2;

    public static Estimate Exact(double value) => new(value, value, value);

    public static Estimate WithoutInterval(double value) => new(value, double.NaN, double.NaN);
}
