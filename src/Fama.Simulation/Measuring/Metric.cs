using Fama.Components;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Metrics;

/// <summary>How readily tables and plots show a metric.</summary>
internal enum Prominence
{
    /// <summary>What a scenario that has it is about.</summary>
    Headline,
    Main,

    /// <summary>Shown where there is room, or nothing else.</summary>
    Supporting,

    /// <summary>Left to results.csv.</summary>
    Detail,
}

/// <summary>The declaration of a metric: what it is read from, at which points, and how.</summary>
internal sealed class Metric(string name, string label, string summary) : Component(name, label, summary)
{
    /// <summary>What must be counted in each trial. A point whose users are searched for has only <see cref="Statistic.Search"/>.</summary>
    public required IReadOnlyList<Statistic> Sources { get; init; }

    /// <summary>The value and its interval.</summary>
    public required Func<Evidence, Estimate> Estimate { get; init; }

    /// <summary>Why a point does not have it, as words that follow "there is no …"; null if it does.</summary>
    public Func<Point, string?> Obstacle { get; init; } = _ => null;

    /// <summary>The same for one threshold in dB, at a point that has no other obstacle.</summary>
    public Func<Point, double, string?> ObstacleAtThreshold { get; init; } = (_, _) => null;

    /// <summary>Whether it is reported only where <c>measure.extra</c> names it.</summary>
    public bool IsExtra { get; init; }

    public string? Unit { get; init; }

    /// <summary>Whether it is a probability, and so drawn on a logarithmic axis.</summary>
    public bool Logarithmic { get; init; }

    public Prominence Prominence { get; init; } = Prominence.Main;

    /// <summary>Whether it is the same whatever is sent, so that a sweep of the MCS or the modulation gives it only one point.</summary>
    public bool IgnoresLink { get; init; }

    /// <summary>Whether it reads no more of its evidence than the error rate, which is all that rare-event sampling gives.</summary>
    public bool UnderRareSampling { get; init; }

    /// <summary>The metric of which this is the closed form. Plots draw it as a line through that one's points.</summary>
    public Metric? TheoryOf { get; init; }

    /// <summary>Whether it has a row for this evidence of a point that reports it.</summary>
    public bool Reads(Evidence evidence) => Sources.Contains(evidence.Source)
        && (evidence.ThresholdDb is not { } thresholdDb || ObstacleAtThreshold(evidence.Point, thresholdDb) is null);

    /// <summary>Why a point of this scenario does not have it; null if it does.</summary>
    public string? ObstacleAt(Scenario scenario, Point point)
    {
        if (Switch is not null && !point.Has(Switch))
            return $"without {Switch}";
        if (point.IsRare && !UnderRareSampling)
            return "under rare-event sampling";
        if (!Sources.Any(source => source == Statistic.Search == point.SeeksMaxUsers))
            return point.SeeksMaxUsers ? "under users = \"max\"" : "for a given number of users";
        if (!point.SeeksMaxUsers && Sources.Any(source => source.HasThreshold) && !scenario.ThresholdsDb.Any())
            return "without measure.outage_db";
        return Obstacle(point);
    }
}

/// <summary>What a metric is estimated from.</summary>
/// <param name="Point">The settings.</param>
/// <param name="Source">Which of the metric's sources this is.</param>
/// <param name="Trials">The draws behind it.</param>
internal sealed record Evidence(Point Point, Statistic Source, long Trials)
{
    public Tally Tally { get; init; } = new();

    /// <summary>How many of the trials are independent: fewer than all where a file's samples are reused or correlated.</summary>
    public double Independent { get; init; }

    /// <summary>The SINR threshold in dB, of a statistic that has one or of a search by the outage.</summary>
    public double? ThresholdDb { get; init; }

    /// <summary>What the search for the most users found.</summary>
    public SearchResult? Search { get; init; }

    /// <summary>The error rate from weighted draws, under rare-event sampling.</summary>
    public Estimate? Weighted { get; init; }

    /// <summary>The rate of what the statistic counts as errors.</summary>
    public Estimate ErrorRate => Weighted ?? (Trials > 1 && Independent < Estimate.FewestDraws
        ? Estimate.WithoutInterval(Tally.Errors.Rate)
        : Tally.Errors.Estimate(Independent));
}

/// <summary>The most users that stay below the target, the largest U·(1 − error rate) up to them, and the trials at that number.</summary>
internal sealed record SearchResult(Estimate MaxUsers, Estimate Gain, long Trials);
