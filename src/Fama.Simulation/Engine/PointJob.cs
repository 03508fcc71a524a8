using Fama.Simulation.Metrics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Runs one measurement until the stop rule is met, or until its curve has ended before it.</summary>
/// <param name="measurements">Where trials are asked for.</param>
/// <param name="measurement">What is measured.</param>
/// <param name="stop">The rule.</param>
/// <param name="independent">How many of so many trials are independent.</param>
internal sealed class PointJob(Measurements measurements, Measurement measurement, StopRule stop, Func<long, double> independent) : Job
{
    private CurveState curve;
    private long lookedAt;

    // The trials that the precision needs, over those at the last look.
    private double shortfall = 8;

    /// <summary>What the earlier points of a curve mean for a later one.</summary>
    private enum CurveState
    {
        Open,

        /// <summary>An earlier point is below the floor so far, and may yet make this one needless.</summary>
        Waiting,
        Ended,
    }

    /// <summary>The job of the next point on the curve, under <see cref="StopRule.Floor"/>.</summary>
    public PointJob? Next { get; set; }

    /// <summary>The other jobs of the same point on a curve. They wait and end with this one.</summary>
    public IReadOnlyList<PointJob> Followers { get; set; } = [];

    /// <summary>Whether an earlier point of the curve finished below the floor.</summary>
    public bool LeftOut => curve == CurveState.Ended;

    public bool Imprecise => stop.Precision is not null && shortfall > 1;

    /// <summary>Whether a further trial would reuse a file's sample, and so narrow no interval.</summary>
    public bool OutOfSamples => independent(Tally.Done + 1) < Tally.Done + 0.5;

    private Tally Tally => measurement.Tally;

    public override void Update()
    {
        for (PointJob job = this; ; job = job.Next)
        {
            job.Decide();
            foreach (PointJob follower in job.Followers)
            {
                follower.curve = job.curve;
                follower.Decide();
            }

            if (job.Next is null || job.StateAfter() is var state && job.Next.curve == state)
                return;
            job.Next.curve = state;
        }
    }

    public override (double Trials, double Seconds) Remaining()
    {
        double expected = stop.Precision is null
            ? stop.Trials
            : Math.Clamp(Math.Max(lookedAt, 128) * shortfall, stop.NextLook(Tally.Done), stop.Trials);
        return (Finished || curve != CurveState.Open ? 0 : expected - Tally.Done, measurement.Seconds);
    }

    public override Evidence? EvidenceFor(Point point) => Tally.Done == 0 || LeftOut ? null : new(point, measurement.Statistic, Tally.Done)
    {
        Tally = Tally,
        Independent = independent(Tally.Done),
        ThresholdDb = measurement.ThresholdDb,
    };

    private CurveState StateAfter()
    {
        if (LeftOut || !(Tally.Errors.Rate < stop.Floor))
            return curve;
        if (!Finished)
            return CurveState.Waiting;
        return stop.IsBelowFloor(Tally.Errors.Estimate(independent(Tally.Done))) ? CurveState.Ended : curve;
    }

    private void Decide()
    {
        long done = Tally.Done;
        if (stop.Precision is { } precision && done != lookedAt && stop.LooksAt(done))
            (lookedAt, shortfall) = (done, Math.Pow(RelativeHalfWidth(independent(done)) / precision, 2));

        Finished = LeftOut || done >= stop.Trials || (done == lookedAt && shortfall <= 1);
        if (Finished)
            return;
        if (done < measurement.Wanted)
            measurements.Want(measurement, measurement.Wanted, this);
        else if (curve == CurveState.Open)
            measurements.Want(measurement, stop.NextLook(done), this);
    }

    // An error rate is judged if there is one; otherwise the rate and the mean SINR, the latter as a power ratio.
    private double RelativeHalfWidth(double n)
    {
        Estimate judged = Tally.Errors.Draws > 0 ? Tally.Errors.Estimate(n) : Tally.Sinr.Rate(n);
        double width = judged.HalfWidth / judged.Value;
        if (Tally.Errors.Draws == 0)
            width = Math.Max(width, Math.Pow(10, Tally.Sinr.MeanDb(n).HalfWidth / 10) - 1);
        return double.IsNaN(width) ? double.PositiveInfinity : width;
    }
}
