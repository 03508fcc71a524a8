using Fama.Simulation.Metrics;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Trials 0, 1, 2 and so on of one point, and the tally of one statistic. The scheduler's lock guards all that changes.</summary>
internal sealed class Measurement(Statistic statistic, Tally tally)
{
    public Statistic Statistic => statistic;

    public Tally Tally => tally;

    public required Recipe Recipe { get; init; }

    public required DrawGroup Group { get; init; }

    /// <summary>In dB, for a statistic that has one.</summary>
    public double? ThresholdDb { get; init; }

    /// <summary>The trials that have been handed to workers.</summary>
    public long Issued { get; set; } = tally.Done;

    public long Wanted { get; set; }

    /// <summary>The jobs to update once the wanted trials are tallied.</summary>
    public List<Job> Waiting { get; } = [];

    /// <summary>The time a trial has lately taken beyond the work shared with others; 0 until one has run.</summary>
    public double Seconds { get; private set; }

    private long Timings { get; set; }

    public void Add(in Outcome outcome)
    {
        statistic.Count(tally, outcome, ThresholdDb.GetValueOrDefault());
        if (statistic.KeepsMarks && tally.Done == Wanted)
            tally.Marks.Add(tally.Errors);
    }

    /// <summary>Notes a trial's time. Early times include compilation, so the mean forgets: quickly at first, then slowly.</summary>
    public void AddTime(double seconds)
    {
        double weight = Math.Clamp(4.0 / ++Timings, 0.02, 1);
        Seconds += weight * (Math.Max(seconds, 1e-8) - Seconds);
    }
}
