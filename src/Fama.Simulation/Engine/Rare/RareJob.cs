using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Why a rate has no value.</summary>
internal enum Doubt
{
    OutOfReach,
    FewReplicates,
    NoErrors,
    Unsettled,
}

/// <summary>The job of all the error rates of one point. The pilot tells it how many replicates it can afford.</summary>
internal sealed class RareJob(Measurements measurements, RareMeasurement measurement) : PointJob(measurements, measurement)
{
    // Stopping on the spread of fewer replicates would favour those that agree by chance.
    private const int FirstLookAtPrecision = 20;

    // Stopping still favours a spread that is too small. Without this factor about 94% of the intervals would cover.
    private const double WideningAtPrecision = 1.08;

    // No level leads to the noise of a link. Where errors need rare noise, the replicates meet few, and some agree by chance on a
    // value that is far too low. So a link's rate has settled only once its lower limit is at least this share of it.
    private const double LeastLowOfLink = 0.7;

    // The whole scenario's rule, which counts the channels that are evaluated.
    private readonly StopRule stop = measurements.Scenario.Stop;
    private readonly Shard shard = measurements.Shard;
    private readonly Quantity[] quantities = measurement.Quantities;
    private readonly RareTally tally = measurement.Tally;

    /// <summary>The trials that would give enough replicates to settle, as a rule.</summary>
    public long TrialsToSettle => tally.TrialsFor(FirstLookAtPrecision);

    /// <summary>The reason for each of its rates that has no value.</summary>
    public IEnumerable<Doubt> Doubts => Enumerable.Range(0, quantities.Length)
        .Where(place => double.IsNaN(EstimateOf(place).Value))
        .Select(place => tally.OutOfReach.Contains(place) ? Doubt.OutOfReach
            : tally.Replicates < ReplicateSums.FewestReplicates ? Doubt.FewReplicates
            : tally.MetErrors(place) ? Doubt.Unsettled
            : Doubt.NoErrors);

    // The tally counts the pilot as its first trial, and each replicate as a further one.
    protected override StopRule Stop => stop with
    {
        Trials = tally.Done == 0 ? 1 : 1 + shard.Share(tally.ReplicatesWithin(stop.Trials)),
        FirstLook = 1 + FirstLookAtPrecision,
    };

    public override IEnumerable<Evidence> EvidenceFor(Point point) => tally.Replicates == 0 || LeftOut
        ? []
        : quantities.Select((quantity, place) => new Evidence(point, quantity, tally.Evaluations) { ErrorRate = EstimateOf(place) });

    // What lies below the last level is below any floor.
    protected override Estimate RateEstimate() =>
        Array.IndexOf(quantities, Judged) is var place && tally.OutOfReach.Contains(place) ? Estimate.Exact(0) : EstimateOf(place);

    protected override double RelativeHalfWidth() => Enumerable.Range(0, quantities.Length)
        .Except(tally.OutOfReach)
        .Select(EstimateOf)
        .Aggregate(0.0, (widest, rate) => Math.Max(widest, rate.HalfWidth / rate.Value));

    private Estimate EstimateOf(int place)
    {
        Estimate rate = tally.Estimate(place, stop.Precision is null ? 1 : WideningAtPrecision);
        return quantities[place].Statistic.Sends && rate.Low < LeastLowOfLink * rate.Value ? ReplicateSums.NoValue : rate;
    }
}
