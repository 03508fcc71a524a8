using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Metrics;

/// <summary>What is kept of each trial. Each statistic of a point has a tally of its own, and stops by itself.</summary>
/// <param name="name">Checkpoints store the tally under this name, so it must never change.</param>
/// <param name="count">Adds one trial to the tally.</param>
internal sealed class Statistic(string name, Statistic.Counter count)
{
    public delegate void Counter(Tally tally, in Outcome outcome, double thresholdDb);

    public delegate double Share(in Outcome outcome, double thresholdDb);

    /// <summary>What every point with a given number of users keeps: the SINR, and the errors if it has a link.</summary>
    public static Statistic Point { get; } = new("point", CountPoint)
    {
        Sends = true,
        ErrorShare = static (in outcome, _) => (double)outcome.Link.Errors / outcome.Link.Sent,
    };

    /// <summary>The errors with one number of users, for the search for the most.</summary>
    public static Statistic Search { get; } = new("probe", CountErrors) { Sends = true, KeepsMarks = true };

    /// <summary>The SINR alone, which tells a search where to start.</summary>
    public static Statistic Guide { get; } = new("guide", static (tally, in outcome, _) => tally.Sinr.Add(outcome.SinrDb, outcome.Rate));

    public string Name => name;

    public Counter Count => count;

    /// <summary>The share of one draw that it counts as errors, which rare-event sampling weights.</summary>
    public Share? ErrorShare { get; init; }

    /// <summary>Whether it needs the symbols or the block to be sent, where the point has a link.</summary>
    public bool Sends { get; init; }

    /// <summary>Whether there is one for each value of <c>measure.outage_db</c>.</summary>
    public bool HasThreshold { get; init; }

    /// <summary>Whether the errors are noted at each count that is asked for: see <see cref="Tally.Marks"/>.</summary>
    public bool KeepsMarks { get; init; }

    private static void CountPoint(Tally tally, in Outcome outcome, double thresholdDb)
    {
        tally.Sinr.Add(outcome.SinrDb, outcome.Rate);
        if (outcome.Link.Sent > 0)
            CountErrors(tally, outcome, thresholdDb);
    }

    private static void CountErrors(Tally tally, in Outcome outcome, double _) => tally.Errors.Add(outcome.Link.Errors, outcome.Link.Sent);
}

/// <summary>A statistic, with its SINR threshold in dB if it has one.</summary>
internal readonly record struct Quantity(Statistic Statistic, double? ThresholdDb = null)
{
    /// <summary>Its part of a stored tally's name.</summary>
    public string Name => Statistic.Name + (ThresholdDb is { } db ? $"={NumberList.Format(db)}" : "");

    public double ErrorShare(in Outcome outcome) => Statistic.ErrorShare!(outcome, ThresholdDb.GetValueOrDefault());
}
