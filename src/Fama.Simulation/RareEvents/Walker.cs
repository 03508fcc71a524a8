using System.Runtime.CompilerServices;
using Fama.Numerics;
using Fama.Simulation.Engine;
using Fama.Simulation.Trials;

namespace Fama.Simulation.RareEvents;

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
/// leaves the law of the draws below a ceiling as it is. One thread owns it.
/// </summary>
internal sealed class Walker
{
    private const double NepersInDb = 0.23025850929940458;

    // Each evaluation is a trial of its own, whose number keys the symbols that it sends. No plain trial has such a number.
    private const long FirstTrial = 1L << 62, TrialsInReplicate = 1 << 24;

    private readonly VariateSource source = new();
    private readonly Proposals proposals;
    private readonly Trial trial;
    private readonly BatchRunner batches;
    private Variates proposed = new();
    private Recipe recipe = null!, unsent = null!;
    private long seed, firstTrial;

    public Walker(Trial trial, BatchRunner batches) => (this.trial, this.batches, proposals) = (trial, batches, new Proposals(source));

    public Particle Here { get; } = new();

    /// <summary>The channels that have been evaluated since <see cref="Start"/>.</summary>
    public long Evaluations { get; private set; }

    /// <summary>The generator behind every random choice of a replicate.</summary>
    public ref RandomStream Random => ref source.Random;

    /// <summary>Begins a replicate, or with −1 the pilot. All that follows depends on the recipe and on this number alone.</summary>
    public void Start(Recipe point, long replicate)
    {
        (recipe, unsent) = (point, point with { Link = null });
        (seed, firstTrial, Evaluations) = (point.Channel.Point.Seed, FirstTrial + replicate * TrialsInReplicate, 0);
        source.Restart(new RandomStream(seed, replicate, 0, Purpose.RareMoves));
    }

    /// <summary>Goes to a plain draw.</summary>
    public void Draw()
    {
        proposed.Clear();
        Evaluate();
        Accept();
    }

    /// <summary>Proposes a move within a level, and tells whether it was taken.</summary>
    /// <param name="move">The move.</param>
    /// <param name="level">The level.</param>
    /// <param name="aim">A uniform number that does not depend on this chain's past. A move that scales aims by it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(in Move move, Level level, double aim)
    {
        proposed.CopyFrom(Here.Variates);
        bool taken = move.Scales
            ? TryScaling(move, level, aim)
            : Passes(proposals.Change(proposed, move, level)) && Evaluate() < level.CeilingDb;
        if (taken)
            Accept();
        return taken;
    }

    // Aims at a slack below the ceiling that is drawn afresh, as if the SINR followed the variates' power. It need not: the odds
    // hold the chance of aiming back from wherever the move lands.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryScaling(in Move move, Level level, double aim)
    {
        double aimDb = -level.MeanSlackDb * Math.Log(aim);
        double gainDb = level.CeilingDb - aimDb - Here.Outcome.SinrDb;
        if (!double.IsFinite(gainDb))
            return false;

        double logOdds = Proposals.Scale(proposed, move, level, NepersInDb * gainDb);
        double slackDb = level.CeilingDb - Evaluate(), aimBackDb = slackDb + gainDb;
        return slackDb > 0 && aimBackDb > 0 && Passes(logOdds + (aimDb - aimBackDb) / level.MeanSlackDb);
    }

    private bool Passes(double logOdds) => logOdds >= 0 || Math.Log(Random.NextDouble()) < logOdds;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate()
    {
        long number = firstTrial + Evaluations++;
        using VariateSource.Service serving = source.Serve(proposed, seed, number);
        trial.Start(number);
        if (unsent.ChoosesInBatches)
            batches.ChooseAlone(unsent, number);
        return trial.Run(unsent).SinrDb;
    }

    // Only a draw that is taken has its symbols or its block sent.
    private void Accept()
    {
        Here.Outcome = trial.Run(recipe);
        (Here.Variates, proposed) = (proposed, Here.Variates);
    }
}
