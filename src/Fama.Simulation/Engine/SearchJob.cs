using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Gives a <see cref="UserSearch"/> the trials that it asks for.</summary>
internal sealed class SearchJob : Job
{
    // About this many numbers of users end up with the full count of trials.
    private const int UsualProbes = 4;

    private readonly Dictionary<(Quantity, int), Measurement> measurements = [];
    private readonly Ledger ledger;
    private readonly Point point;
    private readonly StopRule stop;
    private readonly UserSearch search;
    private readonly int limit;
    private int? guess;
    private double seconds;

    public SearchJob(Ledger ledger, Point point, StopRule stop, int limit, Func<long, double> independent)
    {
        (this.ledger, this.point, this.stop, this.limit) = (ledger, point, stop, limit);
        search = new UserSearch(ErrorsAt, independent, point.Number(Keys.Target), stop, limit);
    }

    public SearchResult? Result { get; private set; }

    public override void Update()
    {
        guess ??= SearchGuide.Guess(point, limit, SinrAt);
        Result = guess is { } start ? search.Run(start, point.IsCoded) : null;
        Finished = Result is not null;
    }

    public override (double Trials, double Seconds) Remaining()
    {
        if (Finished)
            return (0, seconds);
        double done = 0, spent = 0, timed = 0;
        foreach (var ((quantity, _), measurement) in measurements)
        {
            long trials = quantity == Quantity.Probe ? measurement.Tally.Done : 0;
            (done, spent, timed) = (done + trials, spent + trials * measurement.Seconds, timed + (measurement.Seconds > 0 ? trials : 0));
        }
        seconds = timed > 0 ? spent / timed : 0;
        double level = stop.Precision is { } precision ? Math.Min(stop.Trials, Math.Max(1.5 * search.Level, 1.5 / (precision * precision))) : stop.Trials;
        return (Math.Max(UsualProbes * level - done, level / 2), seconds);
    }

    public override IEnumerable<Figure> Figures()
    {
        if (Result is null)
            yield break;
        yield return new("max_users", Result.MaxUsers, Result.Trials);
        if (point.IsCoded)
            yield return new("multiplexing_gain", Result.Gain, Result.Trials);
    }

    private SinrTally? SinrAt(int users)
    {
        var guide = Find(Quantity.Guide, users);
        if (guide.Tally.Done >= SearchGuide.Trials)
            return guide.Tally.Sinr;
        ledger.Want(guide, SearchGuide.Trials, this);
        return null;
    }

    // The search asks for a probe's counts in rising order and skips none, so each leaves its mark.
    private ErrorTally? ErrorsAt(int users, long trials)
    {
        var probe = Find(Quantity.Probe, users);
        int mark = probe.Tally.Marks.FindIndex(errors => errors.Draws == trials);
        if (mark >= 0)
            return probe.Tally.Marks[mark];
        ledger.Want(probe, trials, this);
        return null;
    }

    private Measurement Find(Quantity quantity, int users)
    {
        if (!measurements.TryGetValue((quantity, users), out var measurement))
            measurements[(quantity, users)] = measurement = ledger.Find(quantity, point.With(Keys.Users, Setting.Of(users)));
        return measurement;
    }
}
