using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Runs one measurement until the stop rule is met, or until its curve has ended before it.</summary>
internal abstract class PointJob(Measurements measurements, Measurement measurement) : Job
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

    /// <summary>The quantity whose error rate the floor goes by, in a job that leads a point on a curve.</summary>
    public Quantity Judged { get; set; }

    /// <summary>The other jobs of the same point on a curve. They wait and end with this one.</summary>
    public IReadOnlyList<PointJob> Followers { get; set; } = [];

    /// <summary>Whether an earlier point of the curve finished below the floor.</summary>
    public bool LeftOut => curve == CurveState.Ended;

    public virtual bool Imprecise => Stop.Precision is not null && shortfall > 1;

    /// <summary>The rule, in the units that the tally counts.</summary>
    protected abstract StopRule Stop { get; }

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
        StopRule stop = Stop;
        double expected = stop.Precision is null
            ? stop.Trials
            : Math.Clamp(Math.Max(lookedAt, stop.FirstLook) * shortfall, stop.NextLook(measurement.Tally.Done), stop.Trials);
        return (Finished || curve != CurveState.Open ? 0 : expected - measurement.Tally.Done, measurement.Seconds);
    }

    /// <summary>The error rate that the floor is held against.</summary>
    protected abstract Estimate RateEstimate();

    /// <summary>What the precision is held against; NaN without an interval.</summary>
    protected abstract double RelativeHalfWidth();

    private CurveState StateAfter()
    {
        if (LeftOut || measurement.Tally.Done == 0 || (RateEstimate() is var rate && !(rate.Value < Stop.Floor)))
            return curve;
        return !Finished ? CurveState.Waiting : Stop.IsBelowFloor(rate) ? CurveState.Ended : curve;
    }

    private void Decide()
    {
        (long done, StopRule stop) = (measurement.Tally.Done, Stop);
        if (stop.Precision is { } precision && done != lookedAt && stop.LooksAt(done))
        {
            double width = RelativeHalfWidth();
            (lookedAt, shortfall) = (done, double.IsNaN(width) ? double.PositiveInfinity : Math.Pow(width / precision, 2));
        }

        Finished = LeftOut || done >= stop.Trials || (done == lookedAt && shortfall <= 1);

        // Trials that another job has asked for are waited for, even where the curve waits.
        if (!Finished && (done < measurement.Wanted || curve == CurveState.Open))
            measurements.Want(measurement, done < measurement.Wanted ? measurement.Wanted : stop.NextLook(done), this);
    }
}
