using Fama.Simulation.Engine;
using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.RareEvents;

/// <summary>Why a rate has no value.</summary>
internal enum Doubt
{
    OutOfReach,
    FewReplicates,
    NoErrors,
    Unsettled,
}

/// <summary>
/// The job of all the error rates of one point under rare-event sampling.
/// The pilot tells it how many replicates it can afford.
/// </summary>
/// <param name="measurements">Where replicates are asked for.</param>
/// <param name="measurement">What is measured.</param>
/// <param name="stop">The whole scenario's rule, which counts the channels that are evaluated.</param>
/// <param name="shard">The part of the replicates that falls to this plan.</param>
internal sealed class RareJob(Measurements measurements, RareMeasurement measurement, StopRule stop, Shard shard)
    : PointJob(measurements, measurement)
{
    // Stopping on the spread of fewer replicates would favour those that agree by chance.
    private const int FirstLookAtPrecision = 20;

    // Stopping still favours a spread that is too small. Without this factor about 94% of the intervals would cover.
    private const double WideningAtPrecision = 1.08;

    // No level leads to the noise of a link. Where errors need rare noise, the replicates meet few, and some agree by chance on a
    // value that is far too low. So a link's rate has settled only once its lower limit is at least this share of it.
    private const double LeastLowOfLink = 0.7;

    private readonly IReadOnlyList<Quantity> quantities = measurement.Quantities;

    /// <summary>The place of the quantity that the floor goes by.</summary>
    public int Judged { get; init; }

    /// <summary>The trials that would give enough replicates to settle, as a rule.</summary>
    public long TrialsToSettle => Tally.Rare!.TrialsFor(FirstLookAtPrecision);

    /// <summary>The reason for each of its rates that has no value.</summary>
    public IEnumerable<Doubt> Doubts => Enumerable.Range(0, quantities.Count)
        .Where(place => double.IsNaN(EstimateOf(place).Value))
        .Select(place => Tally.Rare! switch
        {
            var rare when rare.OutOfReach.Contains(place) => Doubt.OutOfReach,
            { Replicates: < ReplicateSums.FewestReplicates } => Doubt.FewReplicates,
            var rare => rare.MetErrors(place) ? Doubt.Unsettled : Doubt.NoErrors,
        });

    // The tally counts the pilot as its first trial, and each replicate as a further one.
    protected override StopRule Stop => stop with
    {
        Trials = 1 + (Tally.Rare is { } rare ? shard.Share(rare.ReplicatesWithin(stop.Trials)) : FirstLookAtPrecision),
        FirstLook = 1 + FirstLookAtPrecision,
    };

    protected override double Rate => Tally.Rare?.Replicates > 0 ? RateEstimate().Value : double.NaN;

    public override IEnumerable<Evidence> EvidenceFor(Point point) => Tally.Rare is not { Replicates: > 0 } rare || LeftOut
        ? []
        : quantities.Select((quantity, place) => new Evidence(point, quantity.Statistic, rare.Evaluations)
        {
            ThresholdDb = quantity.ThresholdDb,
            Weighted = EstimateOf(place),
        });

    protected override long NextLook(long done) => done == 0 ? 1 : base.NextLook(done);

    // What lies below the last level is below any floor.
    protected override Estimate RateEstimate() => Tally.Rare!.OutOfReach.Contains(Judged) ? Estimate.Exact(0) : EstimateOf(Judged);

    protected override double RelativeHalfWidth() => Enumerable.Range(0, quantities.Count)
        .Except(Tally.Rare!.OutOfReach)
        .Select(EstimateOf)
        .Aggregate(0.0, (widest, rate) => Math.Max(widest, rate.HalfWidth / rate.Value));

    private Estimate EstimateOf(int place)
    {
        Estimate rate = Tally.Rare!.Estimate(place, stop.Precision is null ? 1 : WideningAtPrecision);
        return quantities[place].Statistic.Sends && rate.Low < LeastLowOfLink * rate.Value ? ReplicateSums.NoValue : rate;
    }
}
