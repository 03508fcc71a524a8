namespace Fama.Tests.Reference;

/// <summary>The mean of independent values, and its standard error.</summary>
internal readonly record struct Sample(double Mean, double Error)
{
    public static Sample Of(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return new Sample(mean, Math.Sqrt(all.Sum(value => (value - mean) * (value - mean)) / (all.Length - 1) / all.Length));
    }

    /// <summary>Within four standard errors, counting both.</summary>
    public void AssertAgrees(Sample other, string what = "The mean") =>
        Assert.True(
            Math.Abs(Mean - other.Mean) <= 4 * double.Hypot(Error, other.Error),
            $"{what} is {Mean:G5} ± {Error:G2}, against {other.Mean:G5} ± {other.Error:G2}.");
}
