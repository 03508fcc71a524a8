using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>One replicate's estimate of each quantity, and the channels that it evaluated.</summary>
internal sealed record Replicate(double[] Rates, long Evaluations);

/// <summary>
/// One unbiased estimate of some error rates, by splitting on fixed levels (Botev and Kroese, 2012) in which every step of every
/// chain counts (Dau and Chopin, 2022). One thread owns it.
/// </summary>
/// <remarks>
/// The plain draws come first, as a level that holds all. Draws above the next ceiling are counted, with the weight P(level) / draws.
/// The others give P(next level) / P(level), and some of them start the next level's chains.
/// Wherever it can, it spaces its choices evenly from a random offset. That leaves each choice its law, and lowers the variance.
/// </remarks>
internal sealed class Splitting(MarkovSampler sampler)
{
    // One in so many of a chain's draws below the next ceiling is kept, and stands for them all. Of plain draws each is kept.
    private const int ChainThinning = 4;

    // Steps of this size spread any number of points evenly round a circle.
    private const double GoldenRatio = 0.6180339887498949;

    private readonly double[] aims = new double[Ladder.ChainLength];
    private readonly List<MarkovChain> pool = [];
    private List<Particle> starts = [], survivors = [];
    private int startCount, survivorCount, thinning, untilKept;

    public MarkovSampler MarkovSampler => sampler;

    public Replicate Run(Recipe recipe, Ladder ladder, long replicate, Quantity[] quantities)
    {
        sampler.Start(recipe, quantities, replicate);
        double[] rates = new double[quantities.Length], sums = new double[quantities.Length];
        double probability = 1;
        for (int depth = 0; depth <= ladder.Levels.Count && probability > 0; depth++)
        {
            Array.Clear(sums);
            int draws = depth == 0 ? ladder.PlainDraws : ladder.DrawsOnLevel;
            Walk(ladder, depth, draws / ladder.Chains, quantities, sums);
            for (int i = 0; i < rates.Length; i++)
                rates[i] += probability * sums[i] / draws;
            probability *= (double)survivorCount * thinning / draws;
            (starts, survivors, startCount) = (survivors, starts, survivorCount);
        }

        return new Replicate(rates, sampler.Evaluations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Ladder ladder, int depth, int steps, Quantity[] quantities, double[] sums)
    {
        Level? level = depth > 0 ? ladder.Levels[depth - 1] : null;
        double nextDb = depth < ladder.Levels.Count ? ladder.Levels[depth].CeilingDb : double.NegativeInfinity;
        thinning = level is null ? 1 : ChainThinning;
        untilKept = sampler.Random.NextBelow(thinning);
        survivorCount = 0;

        // With this offset, every start has the same number of chains on average.
        long offset = level is null ? 0 : sampler.Random.NextBelow(startCount);
        int firstMove = level is null ? 0 : sampler.Random.NextBelow(level.Moves.Length);
        foreach (ref double aim in aims.AsSpan())
            aim = sampler.Random.NextDouble();

        int together = sampler.StepsTogether ? ladder.Chains : 1;
        while (pool.Count < together)
            pool.Add(sampler.NewChain());
        ReadOnlySpan<MarkovChain> chains = CollectionsMarshal.AsSpan(pool)[..together];
        Span<double> aimsOfStep = stackalloc double[together];
        for (int first = 0; first < ladder.Chains; first += together)
        {
            for (int i = 0; i < together && level is not null; i++)
                chains[i].Here.CopyFrom(starts[(int)((offset + (long)(first + i) * startCount) / ladder.Chains)]);
            for (int step = 0; step < steps; step++)
            {
                if (level is null)
                {
                    sampler.Draw(chains);
                }
                else
                {
                    foreach (ref double aim in aimsOfStep)
                        aim = NextAim(step);
                    sampler.Step(chains, level.Moves[(firstMove + step) % level.Moves.Length], level, aimsOfStep);
                }

                foreach (MarkovChain chain in chains)
                    Count(chain.Here, nextDb, quantities, sums);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Particle draw, double nextDb, Quantity[] quantities, double[] sums)
    {
        Outcome outcome = draw.Outcome;
        for (int i = 0; i < sums.Length && outcome.SinrDb >= nextDb; i++)
            sums[i] += quantities[i].ErrorShare(outcome);
        if (outcome.SinrDb < nextDb && untilKept-- == 0)
        {
            Keep(draw);
            untilKept = thinning - 1;
        }
    }

    // Along one chain the aims are independent. Across the chains, those of one step cover the range evenly.
    private double NextAim(int step)
    {
        double aim = aims[step] + GoldenRatio;
        return aims[step] = aim - Math.Floor(aim);
    }

    private void Keep(Particle draw)
    {
        if (survivorCount == survivors.Count)
            survivors.Add(new Particle());
        survivors[survivorCount++].CopyFrom(draw);
    }
}
