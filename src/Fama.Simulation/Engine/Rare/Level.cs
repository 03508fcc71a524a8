using Fama.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>A random change to those of a draw's variates that have one role and one kind.</summary>
/// <param name="Role">What they shape.</param>
/// <param name="Kind">Their law.</param>
/// <param name="Size">From 0 to 1, where 1 moves them all as far as it can.</param>
internal readonly record struct Move(VariateRole Role, VariateKind Kind, double Size)
{
    /// <summary>
    /// Whether it moves every variate alike, whatever its role and kind. Such a move serves every way of failing, where the others
    /// are tuned for the way that the pilot met.
    /// </summary>
    public bool TakesAll { get; init; }

    /// <summary>Whether it moves a few uniform variates far, where the usual move takes them all a little way.</summary>
    public bool TakesFew { get; init; }

    /// <summary>How many such variates the pilot met in one draw.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Whether it only multiplies the variates by one number, so that the SINR goes up or down and all else stays.</summary>
    public bool Scales { get; init; }

    /// <summary>Whether it is for the Gaussian variates that the ceiling holds away from their usual size, or for the others.</summary>
    public bool ForHeld { get; init; }

    public bool Changes(Track track) => track.Role == Role && track.Kind == Kind;
}

/// <summary>The draws whose SINR is below a ceiling, and what the pilot has learnt about moving among them.</summary>
/// <param name="CeilingDb">The ceiling.</param>
/// <param name="MeanSlackDb">How far below it the SINR lies on average.</param>
/// <param name="Spreads">The sizes of the Gaussian variates among those draws.</param>
internal sealed record Level(double CeilingDb, double MeanSlackDb, Spreads Spreads)
{
    /// <summary>A chain takes these in turn, which mixes faster than taking them at random. A useful one comes more often.</summary>
    public Move[] Moves { get; init; } = [];
}
