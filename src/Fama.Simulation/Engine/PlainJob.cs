using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>The job of one statistic of a point, from independent draws.</summary>
/// <param name="measurements">Where trials are asked for.</param>
/// <param name="measurement">What is measured.</param>
/// <param name="stop">The rule.</param>
/// <param name="file">The user's samples that the trials take, if they do.</param>
internal sealed class PlainJob(Measurements measurements, PlainMeasurement measurement, StopRule stop, FileFacts? file)
    : PointJob(measurements, measurement)
{
    private readonly Quantity quantity = measurement.Quantity;

    /// <summary>Whether a further trial would reuse a file's sample, and so narrow no interval.</summary>
    public bool OutOfSamples => Tally.Done >= file?.Samples;

    public override bool Imprecise => base.Imprecise || (OutOfSamples && stop.Precision is { } wanted && !(Width(Independent) <= wanted));

    /// <summary>Whether many draws have met so few errors that rare-event sampling would be far faster.</summary>
    public bool IsInFarTail => Tally.Errors is { Draws: >= 100_000 } errors && errors.DrawsWithErrors < 1e-5 * errors.Draws;

    protected override StopRule Stop => stop;

    protected override double Rate => Tally.Errors.Rate;

    private double Independent => file?.Independent(Tally.Done) ?? Tally.Done;

    public override IEnumerable<Evidence> EvidenceFor(Point point)
    {
        if (Tally.Done > 0 && !LeftOut)
        {
            yield return new Evidence(point, quantity.Statistic, Tally.Done)
            {
                Tally = Tally,
                Independent = Independent,
                ThresholdDb = quantity.ThresholdDb,
            };
        }
    }

    protected override Estimate RateEstimate() => Tally.Errors.Estimate(Independent);

    // Once the samples are used up, further trials only average over symbols and noise. They go on until that error is small enough.
    protected override double RelativeHalfWidth() => Width(OutOfSamples ? Tally.Done : Independent);

    // An error rate is judged if there is one; otherwise the rate and the mean SINR, the latter as a power ratio unless it is −∞.
    private double Width(double draws)
    {
        Estimate judged = Tally.Errors.Draws > 0 ? Tally.Errors.Estimate(draws) : Tally.Sinr.Rate(draws);
        double width = judged.HalfWidth / judged.Value;
        return Tally.Errors.Draws > 0 || Tally.Sinr.HasZero
            ? width
            : Math.Max(width, Math.Pow(10, Tally.Sinr.MeanDb(draws).HalfWidth / 10) - 1);
    }
}
