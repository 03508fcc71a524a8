using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Runs one measurement until the stop rule is met, or until its curve has ended before it.</summary>
internal sealed class PointJob(Ledger ledger, Measurement measurement, Quantity quantity, StopRule stop, Func<long, double> independent) : Job
{
    private (bool Ends, bool Pauses) inherited;
    private long lookedAt;
    private double shortfall = 8;

    /// <summary>The next point on the curve, under <see cref="StopRule.Floor"/>.</summary>
    public PointJob? Next { get; set; }

    /// <summary>Whether an earlier point of the curve finished below the floor.</summary>
    public bool LeftOut => inherited.Ends;

    public bool Imprecise => stop.Precision is not null && shortfall > 1;

    /// <summary>Whether a further trial would reuse a file's sample, and so narrow no interval.</summary>
    public bool OutOfSamples => independent(Tally.Done + 1) < Tally.Done + 0.5;

    private Tally Tally => measurement.Tally;

    public override void Update()
    {
        for (var job = this; job is not null; job = job.Next)
        {
            job.Decide();

            // A point that is below the floor for now holds back the later ones, which it may yet make needless.
            bool below = job.Tally.Errors.Rate < stop.Floor;
            var passedOn = (job.inherited.Ends || (below && job.Finished), job.inherited.Pauses || below);
            if (job.Next is null || job.Next.inherited == passedOn)
                return;
            job.Next.inherited = passedOn;
        }
    }

    public override (double Trials, double Seconds) Remaining()
    {
        double expected = stop.Precision is null ? stop.Trials : Math.Clamp(Math.Max(lookedAt, 128) * shortfall, stop.NextLook(Tally.Done), stop.Trials);
        return (Finished || inherited.Pauses ? 0 : expected - Tally.Done, measurement.Seconds);
    }

    public override IEnumerable<Figure> Figures()
    {
        long trials = Tally.Done;
        if (trials == 0 || LeftOut)
            yield break;

        double n = independent(trials);
        if (quantity == Quantity.Outage)
        {
            yield return new("outage", Tally.Errors.Estimate(n), trials, measurement.OutageDb);
            yield break;
        }
        yield return new("sinr_db_mean", Tally.Sinr.MeanDb(n), trials);
        yield return new("sinr_db_median", Tally.Sinr.QuantileDb(0.5, n), trials);
        yield return new("sinr_db_p10", Tally.Sinr.QuantileDb(0.1, n), trials);
        yield return new("rate", Tally.Sinr.Rate(n), trials);
        if (measurement.Link is { } link)
            yield return new(link.Point.IsCoded ? "bler" : "ser", Tally.Errors.Estimate(n), trials);
    }

    private void Decide()
    {
        long done = Tally.Done;
        if (stop.Precision is { } precision && done != lookedAt && stop.LooksAt(done))
            (lookedAt, shortfall) = (done, Math.Pow(RelativeHalfWidth(independent(done)) / precision, 2));

        Finished = LeftOut || done >= stop.Trials || (done == lookedAt && shortfall <= 1);
        if (!Finished && !inherited.Pauses && done >= measurement.Wanted)
            ledger.Want(measurement, stop.NextLook(done), this);
        else if (!Finished && done < measurement.Wanted)
            ledger.Want(measurement, measurement.Wanted, this);
    }

    // An error rate is judged if there is one; otherwise the rate and the mean SINR, the latter as a power ratio.
    private double RelativeHalfWidth(double n)
    {
        var judged = Tally.Errors.Draws > 0 ? Tally.Errors.Estimate(n) : Tally.Sinr.Rate(n);
        double width = judged.HalfWidth / judged.Value;
        if (Tally.Errors.Draws == 0)
            width = Math.Max(width, Math.Pow(10, Tally.Sinr.MeanDb(n).HalfWidth / 10) - 1);
        return double.IsNaN(width) ? double.PositiveInfinity : width;
    }
}
