using System.Runtime.CompilerServices;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Simulation.Measuring;

/// <summary>
/// What is counted of each trial. Its rules get one outcome for each recipe of their measurement. Each statistic of a point has
/// a tally of its own, and stops by itself.
/// </summary>
/// <param name="name">Checkpoints store the tally under this name, so it must never change.</param>
internal sealed class Statistic(string name)
{
    public delegate (double SinrDb, double Rate) SinrRule(ReadOnlySpan<Outcome> outcomes);

    public delegate (int Wrong, int Of) ErrorRule(ReadOnlySpan<Outcome> outcomes, double thresholdDb);

    /// <summary>The SINR alone, which tells a search where to start.</summary>
    public static Statistic Guide { get; } = new("guide") { Sinr = outcomes => (outcomes[0].SinrDb, outcomes[0].Rate) };

    /// <summary>The errors with one number of users, for the search for the most.</summary>
    public static Statistic Search { get; } =
        new("probe") { Errors = (outcomes, _) => (outcomes[0].Link.Errors, outcomes[0].Link.Sent), Sends = true, KeepsMarks = true };

    /// <summary>What every point with a given number of users keeps: the SINR, and the errors if it has a link.</summary>
    public static Statistic Point { get; } = new("point") { Sinr = Guide.Sinr, Errors = Search.Errors, Sends = true };

    public string Name => name;

    /// <summary>The values of a trial whose distribution is kept, if any.</summary>
    public SinrRule? Sinr { get; init; }

    /// <summary>How many things went wrong in a trial, and out of how many, if it counts that. Both may differ between trials.</summary>
    public ErrorRule? Errors { get; init; }

    /// <summary>Whether its errors are those of a link. It then has the symbols or the block sent, if there is a link.</summary>
    public bool Sends { get; init; }

    /// <summary>Whether there is one for each value of <c>measure.outage_db</c>.</summary>
    public bool HasThreshold { get; init; }

    /// <summary>Whether the errors are noted at each count that is asked for: see <see cref="PlainTally.Marks"/>.</summary>
    public bool KeepsMarks { get; init; }
}

/// <summary>A statistic, with its SINR threshold in dB if it has one.</summary>
internal readonly record struct Quantity(Statistic Statistic, double? ThresholdDb = null)
{
    /// <summary>Its part of a stored tally's name.</summary>
    public string Name => Statistic.Name + (ThresholdDb is { } db ? $"={NumberList.Format(db)}" : "");

    /// <summary>The share of one draw that went wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ErrorShare(in Outcome outcome)
    {
        (int wrong, int of) = Statistic.Errors!(new ReadOnlySpan<Outcome>(in outcome), ThresholdDb.GetValueOrDefault());
        return (double)wrong / of;
    }
}
