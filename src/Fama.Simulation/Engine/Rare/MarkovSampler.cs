using System.Runtime.CompilerServices;
using Fama.Components;
using Fama.FastPaths;
using Fama.Numerics;
using Fama.Receivers;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Moves Markov chains, by running the trials that they propose. One thread owns it.</summary>
internal sealed class MarkovSampler(Trial trial, BatchRunner batches)
{
    // Each evaluation is a trial of its own, whose number keys the symbols that it sends. No plain trial has such a number.
    private const long FirstTrial = 1L << 62, TrialsInReplicate = 1 << 24;

    private readonly VariateSource source = new();
    private readonly MarkovChain[] waiting = new MarkovChain[SideBySideDraws.Count];
    private BestPortTrials? sideBySide;
    private Recipe recipe = null!, unsent = null!;
    private long seed, firstTrial;
    private bool byWeakestSubcarrier;

    /// <summary>The channels that have been evaluated since <see cref="Start"/>.</summary>
    public long Evaluations { get; private set; }

    /// <summary>The generator behind every random choice of a replicate.</summary>
    public ref RandomStream Random => ref source.Random;

    /// <summary>Whether several chains step sooner together than one after the other.</summary>
    public bool StepsTogether => sideBySide is not null;

    public MarkovChain NewChain() => new(source);

    /// <summary>Begins a replicate, or with −1 the pilot. All that follows depends on these arguments alone.</summary>
    public void Start(Recipe point, Quantity[] quantities, long replicate)
    {
        // Uncoded symbols fail where one subcarrier fades, which the band's SINR hardly shows. An outage needs the band's SINR, though.
        byWeakestSubcarrier = point.Link is { } link && link.Point.Has(Feature.UncodedLink)
            && Array.TrueForAll(quantities, quantity => quantity.ThresholdDb is null);
        (recipe, unsent) = (point, point with { Link = null });
        (seed, firstTrial, Evaluations) = (point.Channel.Point.Seed, FirstTrial + replicate * TrialsInReplicate, 0);
        source.Restart(new RandomStream(seed, replicate, 0, Purpose.RareMoves));

        LowRankFactor? factor = trial.RealizationFor(point).LowRank;
        if (trial.SideBySideReceiverOf(point) is not SlowFamaReceiver { TakesBestPort: true })
            sideBySide = null;
        else if (sideBySide?.Draws.Factor != factor)
            sideBySide = new BestPortTrials(new SideBySideDraws(factor!));
    }

    /// <summary>Puts each chain at a plain draw.</summary>
    public void Draw(params ReadOnlySpan<MarkovChain> chains)
    {
        foreach (MarkovChain chain in chains)
            chain.Proposed.Clear();
        for (int first = 0; first < chains.Length; first += waiting.Length)
            Decide(chains.Slice(first, Math.Min(waiting.Length, chains.Length - first)), level: null);
    }

    /// <summary>Proposes a move, as <see cref="MarkovChain.Propose"/> does, and tells whether it was taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(MarkovChain chain, in Move move, Level level, double aim) => chain.Propose(move, level, aim) && Decide(chain, level);

    /// <summary>The same for several chains, each with its own aim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<MarkovChain> chains, in Move move, Level level, ReadOnlySpan<double> aims)
    {
        int count = 0;
        for (int i = 0; i < chains.Length; i++)
        {
            if (chains[i].Propose(move, level, aims[i]))
                waiting[count++] = chains[i];
            if (count == waiting.Length || (count > 0 && i == chains.Length - 1))
            {
                Decide(waiting.AsSpan(0, count), level);
                count = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(ReadOnlySpan<MarkovChain> chains, Level? level)
    {
        Span<double> sinrs = stackalloc double[SideBySideDraws.Count];
        sinrs.Fill(double.NaN);
        if (sideBySide is not null && chains.Length > 1)
        {
            ReadOnlySpan<double> linkPowers = trial.RealizationFor(recipe).PowersOf(recipe.Users);
            for (int i = 0; i < chains.Length; i++)
                sideBySide.Draws.Set(i, chains[i].Proposed, source, linkPowers);
            FastPath.SideBySide.NoteRun();
            sideBySide.Restart();
            sideBySide.Receive(recipe.Users, recipe.NoisePower, sinrs);
        }

        for (int i = 0; i < chains.Length; i++)
        {
            if (double.IsNaN(sinrs[i]))
            {
                Decide(chains[i], level);
                continue;
            }

            Evaluations++;
            var outcome = Outcome.Of(sinrs[i], rate: double.NaN);
            if (chains[i].Takes(outcome.SinrDb, level))
                chains[i].Accept(outcome);
        }
    }

    // Only a draw that is taken has its symbols or its block sent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Decide(MarkovChain chain, Level? level)
    {
        double sinrDb = Evaluate(chain);
        bool taken = chain.Takes(sinrDb, level);
        if (taken)
            chain.Accept(trial.Run(recipe) with { SinrDb = sinrDb });
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(MarkovChain chain)
    {
        long number = firstTrial + Evaluations++;
        using VariateSource.Service serving = source.Serve(chain.Proposed, seed, number);
        trial.Start(number);
        if (unsent.ChoosesInBatches)
            batches.ChooseAlone(unsent, number);
        double sinrDb = trial.Run(unsent).SinrDb;
        return byWeakestSubcarrier && trial.Reception.Subcarriers > 1 ? WeakestDb(trial.Reception.Sinr) : sinrDb;
    }

    private static double WeakestDb(ReadOnlySpan<double> sinrs)
    {
        double weakest = double.PositiveInfinity;
        foreach (double sinr in sinrs)
            weakest = Math.Min(weakest, sinr);
        return 10 * Math.Log10(weakest);
    }
}
