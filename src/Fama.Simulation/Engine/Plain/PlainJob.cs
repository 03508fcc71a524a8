using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>The job of one statistic of a point, from independent draws.</summary>
internal sealed class PlainJob(Measurements measurements, PlainMeasurement measurement) : PointJob(measurements, measurement)
{
    // The user's samples that the trials take, if they do.
    private readonly FileFacts? file = measurements.Scenario.FileOf(measurement.Recipes[0].Selection.Point);
    private readonly Quantity quantity = measurement.Quantities[0];
    private readonly PlainTally tally = measurement.Tally;

    /// <summary>Whether a further trial would reuse a file's sample, and so narrow no interval.</summary>
    public bool OutOfSamples => tally.Done >= file?.Samples;

    public override bool Imprecise => base.Imprecise || (OutOfSamples && Stop.Precision is { } wanted && !(Width(Independent) <= wanted));

    /// <summary>Whether many draws have met so few errors that rare-event sampling would be far faster.</summary>
    public bool IsInFarTail => tally.Errors is { Draws: >= 100_000 } errors && errors.DrawsWithErrors < 1e-5 * errors.Draws;

    protected override StopRule Stop { get; } = measurements.Stop;

    private double Independent => file?.Independent(tally.Done) ?? tally.Done;

    public override IEnumerable<Evidence> EvidenceFor(Point point)
    {
        if (tally.Done == 0 || LeftOut)
            return [];
        Estimate rate = tally.Done > 1 && Independent < Estimate.FewestDraws ? Estimate.WithoutInterval(tally.Errors.Rate) : RateEstimate();
        return [new Evidence(point, quantity, tally.Done) { ErrorRate = rate, Tally = tally, Independent = Independent }];
    }

    protected override Estimate RateEstimate() => tally.Errors.Estimate(Independent);

    // Once the samples are used up, further trials only average over symbols and noise. They go on until that error is small enough.
    protected override double RelativeHalfWidth() => Width(OutOfSamples ? tally.Done : Independent);

    // An error rate is judged if there is one; otherwise the rate and the mean SINR, the latter as a power ratio unless it is −∞.
    private double Width(double draws)
    {
        Estimate judged = tally.Errors.Draws > 0 ? tally.Errors.Estimate(draws) : tally.Sinr.Rate(draws);
        double width = judged.HalfWidth / judged.Value;
        return tally.Errors.Draws > 0 || tally.Sinr.HasZero
            ? width
            : Math.Max(width, Math.Pow(10, tally.Sinr.MeanDb(draws).HalfWidth / 10) - 1);
    }
}
