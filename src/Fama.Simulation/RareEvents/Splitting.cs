using System.Runtime.CompilerServices;
using Fama.Simulation.Metrics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.RareEvents;

/// <summary>
/// One unbiased estimate of some error rates, by splitting on fixed levels (Botev and Kroese, 2012) in which every step of every
/// chain counts (Dau and Chopin, 2022). One thread owns it.
/// </summary>
/// <remarks>
/// Each level has the same number of draws. Those above the next ceiling are counted, with the weight P(level) / draws.
/// The others give P(next level) / P(level), and some of them start the next level's chains.
/// </remarks>
internal sealed class Splitting(Walker walker)
{
    private List<Particle> starts = [], survivors = [];
    private int startCount, survivorCount;

    public Walker Walker => walker;

    public Replicate Run(Recipe recipe, Ladder ladder, long replicate, Quantity[] quantities)
    {
        while (starts.Count < ladder.Chains)
        {
            starts.Add(new Particle());
            survivors.Add(new Particle());
        }

        walker.Start(recipe, replicate);
        double[] rates = new double[quantities.Length], sums = new double[quantities.Length];
        double probability = 1;
        for (int depth = 0; depth <= ladder.Levels.Count && probability > 0; depth++)
        {
            Array.Clear(sums);
            Walk(ladder, depth, quantities, sums);
            for (int i = 0; i < rates.Length; i++)
                rates[i] += probability * sums[i] / ladder.DrawsOnLevel;
            probability *= (double)survivorCount / ladder.DrawsOnLevel;
            (starts, survivors, startCount) = (survivors, starts, Math.Min(survivorCount, ladder.Chains));
        }

        return new Replicate(rates, walker.Evaluations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Ladder ladder, int depth, Quantity[] quantities, double[] sums)
    {
        Level? level = depth > 0 ? ladder.Levels[depth - 1] : null;
        double nextDb = depth < ladder.Levels.Count ? ladder.Levels[depth].CeilingDb : double.NegativeInfinity;

        // Where there are fewer starts than chains, the offset gives each start the same number of chains on average.
        int offset = level is null ? 0 : walker.Random.NextBelow(startCount);
        survivorCount = 0;
        for (int draw = 0; draw < ladder.DrawsOnLevel; draw++)
        {
            if (level is null)
            {
                walker.Draw();
            }
            else
            {
                if (draw % Ladder.ChainLength == 0)
                    walker.Here.CopyFrom(starts[(offset + draw / Ladder.ChainLength) % startCount]);
                walker.Step(level.Moves[walker.Random.NextBelow(level.Moves.Length)], level);
            }

            Outcome outcome = walker.Here.Outcome;
            if (outcome.SinrDb < nextDb)
                Keep(ladder.Chains);
            for (int i = 0; i < sums.Length && outcome.SinrDb >= nextDb; i++)
                sums[i] += quantities[i].ErrorShare(outcome);
        }
    }

    // Reservoir sampling: every survivor has the same chance of a place.
    private void Keep(int places)
    {
        int place = survivorCount < places ? survivorCount : walker.Random.NextBelow(survivorCount + 1);
        survivorCount++;
        if (place < places)
            survivors[place].CopyFrom(walker.Here);
    }
}
