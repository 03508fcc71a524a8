using System.Runtime.CompilerServices;
using Fama.Numerics;
using Fama.Simulation.Measuring;

namespace Fama.Simulation.Engine;

/// <summary>One draw: its variates, and what they gave.</summary>
internal sealed class Particle
{
    public Variates Variates { get; set; } = new();

    public Outcome Outcome { get; set; }

    public void CopyFrom(Particle other)
    {
        Variates.CopyFrom(other.Variates);
        Outcome = other.Outcome;
    }
}

/// <summary>
/// A Metropolis–Hastings chain over the draws of one point. It knows nothing of them but their variates and their SINR, and each step
/// leaves the law of the draws below a ceiling as it is. A <see cref="MarkovSampler"/> finds the SINR of what it proposes.
/// </summary>
internal sealed class MarkovChain(VariateSource source)
{
    private const double NepersInDb = 0.23025850929940458;

    private readonly Proposals proposals = new(source);
    private (double AimDb, double GainDb, double LogOdds)? scaling;

    public Particle Here { get; } = new();

    public Variates Proposed { get; private set; } = new();

    /// <summary>Proposes a move within a level. Returns false if it is refused whatever its SINR.</summary>
    /// <param name="move">The move.</param>
    /// <param name="level">The level.</param>
    /// <param name="aim">A uniform number that does not depend on this chain's past. A move that scales aims by it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propose(in Move move, Level level, double aim)
    {
        Proposed.CopyFrom(Here.Variates);
        scaling = null;
        if (!move.Scales)
            return Passes(proposals.Change(Proposed, move, level));

        // It aims at a slack below the ceiling that is drawn afresh, as if the SINR followed the variates' power.
        double aimDb = -level.MeanSlackDb * Math.Log(aim);
        double gainDb = level.CeilingDb - aimDb - Here.Outcome.SinrDb;
        if (!double.IsFinite(gainDb))
            return false;
        scaling = (aimDb, gainDb, Proposals.Scale(Proposed, move, level, NepersInDb * gainDb));
        return true;
    }

    /// <summary>Whether the proposal is to be taken, now that its SINR is known. Without a level any draw is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Takes(double sinrDb, Level? level)
    {
        if (level is null)
            return true;
        if (scaling is not var (aimDb, gainDb, logOdds))
            return sinrDb < level.CeilingDb;

        // The SINR need not follow the power: the odds hold the chance of aiming back from wherever the move has landed.
        double slackDb = level.CeilingDb - sinrDb, aimBackDb = slackDb + gainDb;
        return slackDb > 0 && aimBackDb > 0 && Passes(logOdds + (aimDb - aimBackDb) / level.MeanSlackDb);
    }

    public void Accept(Outcome outcome) => (Here.Outcome, Here.Variates, Proposed) = (outcome, Proposed, Here.Variates);

    private bool Passes(double logOdds) => logOdds >= 0 || Math.Log(source.Random.NextDouble()) < logOdds;
}
