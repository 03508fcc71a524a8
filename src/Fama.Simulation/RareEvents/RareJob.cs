using Fama.Simulation.Engine;
using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.RareEvents;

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

    private readonly IReadOnlyList<Quantity> quantities = measurement.Quantities;

    /// <summary>The place of the quantity that the floor goes by.</summary>
    public int Judged { get; init; }

    /// <summary>The trials that would give some interval, where the replicates so far are too few for one.</summary>
    public long? TrialsForInterval => Tally.Rare is { Replicates: < ReplicateSums.FewestReplicates } rare
        ? rare.TrialsFor(ReplicateSums.FewestReplicates)
        : null;

    /// <summary>Whether any of its rates has no interval.</summary>
    public bool LacksInterval => double.IsNaN(RelativeHalfWidth());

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
            Weighted = rare.Estimate(place),
        });

    protected override long NextLook(long done) => done == 0 ? 1 : base.NextLook(done);

    protected override Estimate RateEstimate() => Tally.Rare!.Estimate(Judged);

    protected override double RelativeHalfWidth() => Enumerable.Range(0, quantities.Count)
        .Select(Tally.Rare!.Estimate)
        .Aggregate(0.0, (widest, rate) => Math.Max(widest, rate.HalfWidth / rate.Value));
}
