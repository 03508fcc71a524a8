using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>Gives a <see cref="UserSearch"/> the trials that it asks for: of the link's errors, or of the one outage.</summary>
internal sealed class SearchJob(Measurements measurements, Point point) : Job
{
    /// <summary>About this many numbers of users end up with the full count of trials.</summary>
    public const int UsualProbes = 4;

    private readonly Dictionary<int, PlainMeasurement> guides = [], probes = [];
    private readonly StopRule stop = measurements.Stop;
    private readonly FileFacts? file = measurements.Scenario.FileOf(point);
    private readonly double? outageDb = measurements.Scenario.OutageTargetDb(point);
    private int? guess, limit;
    private double seconds;

    public SearchResult? Result { get; private set; }

    // Each user needs a link in the file and a pilot symbol of its own, and adds to what leaks past the cyclic prefix.
    private int Limit => limit ??= (int)Math.Min(
        Math.Min(measurements.Scenario.Prefix.MostUsers(point), file?.Users ?? Limits.Users), point.Sounding?.PilotSymbols ?? Limits.Users);

    private UserSearch Search =>
        field ??= new(ErrorsAt, trials => file?.Independent(trials) ?? trials, point.Number(Keys.Target), stop, Limit);

    public override void Update()
    {
        guess ??= SearchGuide.Guess(point, outageDb, Limit, SinrAt);
        Result = guess is { } start ? Search.Run(start, wantsGain: point.IsCoded || outageDb is not null) : null;
        Finished = Result is not null;
    }

    public override (double Trials, double Seconds) Remaining()
    {
        if (Finished)
            return (0, seconds);

        var timed = probes.Values.Where(probe => probe.Seconds > 0).ToList();
        double done = probes.Values.Sum(probe => probe.Tally.Done);
        seconds = timed.Sum(probe => probe.Tally.Done * probe.Seconds) / Math.Max(1, timed.Sum(probe => probe.Tally.Done));
        double level = stop.Precision is { } precision
            ? Math.Min(stop.Trials, Math.Max(1.5 * Search.Level, 1.5 / (precision * precision)))
            : stop.Trials;
        return (Math.Max(UsualProbes * level - done, level / 2), seconds);
    }

    public override IEnumerable<Evidence> EvidenceFor(Point point) =>
        Result is null ? [] : [new(point, new(Statistic.Search, outageDb), Result.Trials) { Search = Result }];

    private SinrTally? SinrAt(int users)
    {
        PlainMeasurement guide = Find(guides, new(Statistic.Guide), users);
        if (guide.Tally.Done >= SearchGuide.Trials)
            return guide.Tally.Sinr;
        measurements.Want(guide, SearchGuide.Trials, this);
        return null;
    }

    // The search asks for a probe's counts in rising order and skips none, so each leaves its mark.
    private ErrorTally? ErrorsAt(int users, long trials)
    {
        PlainMeasurement probe = Find(probes, new(outageDb is null ? Statistic.Search : OutageMetric.SearchOutages, outageDb), users);
        int mark = probe.Tally.Marks.FindIndex(errors => errors.Draws == trials);
        if (mark >= 0)
            return probe.Tally.Marks[mark];
        measurements.Want(probe, trials, this);
        return null;
    }

    private PlainMeasurement Find(Dictionary<int, PlainMeasurement> known, Quantity quantity, int users) => known.GetValueOrDefault(users)
        ?? (known[users] = PlainMeasurement.Find(measurements, quantity, point.With(Keys.Users, Setting.Of(users))));
}
