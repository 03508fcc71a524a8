using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>The job of one statistic of a point, from independent draws.</summary>
/// <param name="measurements">Where trials are asked for.</param>
/// <param name="measurement">What is measured.</param>
/// <param name="stop">The rule.</param>
/// <param name="independent">How many of so many trials are independent.</param>
internal sealed class PlainJob(Measurements measurements, PlainMeasurement measurement, StopRule stop, Func<long, double> independent)
    : PointJob(measurements, measurement)
{
    private readonly Quantity quantity = measurement.Quantity;

    /// <summary>Whether a further trial would reuse a file's sample, and so narrow no interval.</summary>
    public bool OutOfSamples => independent(Tally.Done + 1) < Tally.Done + 0.5;

    /// <summary>Whether many draws have met so few errors that rare-event sampling would be far faster.</summary>
    public bool IsInFarTail => Tally.Errors is { Draws: >= 100_000 } errors && errors.DrawsWithErrors < 1e-5 * errors.Draws;

    protected override StopRule Stop => stop;

    protected override double Rate => Tally.Errors.Rate;

    public override IEnumerable<Evidence> EvidenceFor(Point point)
    {
        if (Tally.Done > 0 && !LeftOut)
        {
            yield return new Evidence(point, quantity.Statistic, Tally.Done)
            {
                Tally = Tally,
                Independent = independent(Tally.Done),
                ThresholdDb = quantity.ThresholdDb,
            };
        }
    }

    protected override Estimate RateEstimate() => Tally.Errors.Estimate(independent(Tally.Done));

    // An error rate is judged if there is one; otherwise the rate and the mean SINR, the latter as a power ratio.
    protected override double RelativeHalfWidth()
    {
        double n = independent(Tally.Done);
        Estimate judged = Tally.Errors.Draws > 0 ? Tally.Errors.Estimate(n) : Tally.Sinr.Rate(n);
        double width = judged.HalfWidth / judged.Value;
        return Tally.Errors.Draws > 0 ? width : Math.Max(width, Math.Pow(10, Tally.Sinr.MeanDb(n).HalfWidth / 10) - 1);
    }
}
