using Fama.Components;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Measuring;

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
    public Func<Arguments, string?> Obstacle { get; init; } = _ => null;

    /// <summary>The same for one threshold in dB, at a point that has no other obstacle.</summary>
    public Func<Arguments, double, string?> ObstacleAtThreshold { get; init; } = (_, _) => null;

    /// <summary>Whether it is reported only where <c>measure.extra</c> names it.</summary>
    public bool IsExtra { get; init; }

    public string? Unit { get; init; }

    /// <summary>Whether it is a probability, and so drawn on a logarithmic axis.</summary>
    public bool Logarithmic { get; init; }

    public Prominence Prominence { get; init; } = Prominence.Main;

    /// <summary>Whether it is the same whatever is sent, so that a sweep of the MCS or the modulation gives it only one point.</summary>
    public bool IgnoresLink { get; init; }

    /// <summary>Whether it reads no <see cref="Evidence.Tally"/>, so that any way of sampling will do.</summary>
    public bool NeedsNoTally { get; init; }

    /// <summary>The metric of which this is the closed form. Plots draw it as a line through that one's points.</summary>
    public Metric? TheoryOf { get; init; }

    /// <summary>Whether it has a row for this evidence of a point that reports it.</summary>
    public bool Reads(Evidence evidence) => Sources.Contains(evidence.Source.Statistic)
        && (evidence.Source.ThresholdDb is not { } thresholdDb || ObstacleAtThreshold(evidence.Point, thresholdDb) is null);

    /// <summary>Why a point does not have it, with or without thresholds for the outage; null if it does.</summary>
    public string? ObstacleAt(Arguments point, bool hasThresholds)
    {
        if (Switch is not null && !point.Has(Switch))
            return $"without {Switch}";
        if (point.IsRare && !NeedsNoTally)
            return "under rare-event sampling";
        if (!Sources.Any(source => source == Statistic.Search == point.SeeksMaxUsers))
            return point.SeeksMaxUsers ? "under users = \"max\"" : "for a given number of users";
        if (!point.SeeksMaxUsers && Sources.Any(source => source.HasThreshold) && !hasThresholds)
            return "without measure.outage_db";
        return Obstacle(point);
    }
}

/// <summary>What a metric is estimated from.</summary>
/// <param name="Point">The settings.</param>
/// <param name="Source">Which of the metric's sources this is, and its threshold.</param>
/// <param name="Trials">The draws behind it.</param>
internal sealed record Evidence(Arguments Point, Quantity Source, long Trials)
{
    /// <summary>The rate of what the statistic counts as errors. Every way of sampling gives this.</summary>
    public Estimate ErrorRate { get; init; }

    /// <summary>All that was counted. Only plain sampling gives this.</summary>
    public PlainTally Tally { get; init; } = null!;

    /// <summary>How many of the trials are independent: fewer than all where a file's samples are reused or correlated.</summary>
    public double Independent { get; init; }

    /// <summary>What the search for the most users found.</summary>
    public SearchResult? Search { get; init; }
}

/// <summary>The most users that stay below the target, the largest U·(1 − error rate) up to them, and the trials at that number.</summary>
internal sealed record SearchResult(Estimate MaxUsers, Estimate Gain, long Trials);
