using Fama.Numerics;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;
using Fama.Threading;

namespace Fama.Simulation.Engine;

/// <summary>
/// Finds the levels and their moves by one run of subset simulation (Au and Beck, 2001). None of its draws is counted in a result:
/// levels that are set from the draws that they count would bias it.
/// </summary>
internal sealed class PilotRun
{
    /// <summary>With a quarter kept on each, these reach 5e-20.</summary>
    public const int MostLevels = 32;

    private const int Draws = 1024;

    // One draw in so many is kept whole, to start a chain of the next level.
    private const int Thinning = 8;

    private readonly MoveTuner tuner = new();
    private readonly Outcome[] outcomes = new Outcome[Draws];
    private readonly MarkovSampler sampler;
    private readonly MarkovChain chain;
    private readonly Quantity[] quantities;
    private Particle[] kept = [];

    private PilotRun(MarkovSampler sampler, Quantity[] quantities) =>
        (this.sampler, chain, this.quantities) = (sampler, sampler.NewChain(), quantities);

    /// <param name="sampler">Any sampler.</param>
    /// <param name="recipe">The point.</param>
    /// <param name="quantities">The rates that the levels are to lead to.</param>
    public static Ladder Run(MarkovSampler sampler, Recipe recipe, Quantity[] quantities)
    {
        sampler.Start(recipe, quantities, replicate: -1);
        var pilot = new PilotRun(sampler, quantities);
        List<Level> levels = pilot.Descend();

        // Where the SINR falls no further, noise may still bring a link's errors.
        bool IsOutOfReach(Quantity rate) => !pilot.Meets(rate) && (rate.ThresholdDb is not null || levels.Count == MostLevels);
        int[] outOfReach = [.. Enumerable.Range(0, quantities.Length).Where(place => IsOutOfReach(quantities[place]))];

        // The other rates need fewer levels.
        if (outOfReach.Length > 0)
            levels = new PilotRun(sampler, Array.FindAll(quantities, rate => !IsOutOfReach(rate))).Descend();
        return Ladder.On(levels) with { Evaluations = sampler.Evaluations, OutOfReach = outOfReach };
    }

    private List<Level> Descend()
    {
        using var step = new LongStep("finding the levels of SINR");
        var levels = new List<Level>();
        var spreads = new Variates();
        Walk(_ => sampler.Draw(chain));
        while (levels.Count < MostLevels)
        {
            // The number of levels is not known beforehand.
            step.Report(1 - Math.Pow(0.85, levels.Count + 1));
            double ceilingDb = outcomes[Draws / 4].SinrDb;
            Particle[] seeds = Array.FindAll(kept, particle => particle.Outcome.SinrDb < ceilingDb);
            if (seeds.Length == 0 || Array.TrueForAll(quantities, IsDeepEnough))
                break;

            // The slack is about exponential. Its median stands for the mean, which one SINR of 0 would make endless.
            double slackDb = (ceilingDb - outcomes[Draws / 8].SinrDb) / Math.Log(2);
            var level = new Level(ceilingDb, Math.Clamp(slackDb, 1e-6, 100), new Spreads(spreads, spreads));
            Variates tuned = spreads;
            tuner.Begin(seeds[0].Variates);
            spreads = Walk(draw =>
            {
                if (draw == 0 || draw * seeds.Length / Draws != (draw - 1) * seeds.Length / Draws)
                    chain.Here.CopyFrom(seeds[draw * seeds.Length / Draws]);
                tuner.Step(sampler, chain, level);
            });
            levels.Add(level with { Spreads = new Spreads(spreads, tuned), Moves = tuner.Menu() });
        }

        return levels;
    }

    // Leaves the outcomes in the order of their SINR, and returns the spreads of the variates.
    private Variates Walk(Action<int> step)
    {
        var meter = new SpreadMeter();
        kept = new Particle[Draws / Thinning];
        for (int draw = 0; draw < Draws; draw++)
        {
            step(draw);
            outcomes[draw] = chain.Here.Outcome;
            meter.Add(chain.Here.Variates);
            if (draw % Thinning == Thinning - 1)
                (kept[draw / Thinning] = new Particle()).CopyFrom(chain.Here);
        }

        Array.Sort(outcomes, (a, b) => a.SinrDb.CompareTo(b.SinrDb));
        return meter.Spreads();
    }

    private bool Meets(Quantity rate) => Array.Exists(outcomes, outcome => rate.ErrorShare(outcome) > 0);

    private bool IsDeepEnough(Quantity rate) => rate.ThresholdDb is { } threshold ? outcomes[Draws / 8].SinrDb < threshold : SeesErrors();

    // A further level is of use while nearly all of this one's errors lie in its lowest quarter.
    private bool SeesErrors()
    {
        double all = outcomes.Sum(outcome => (double)outcome.Link.Errors);
        double lowest = outcomes.Take(Draws / 4).Sum(outcome => (double)outcome.Link.Errors);
        return outcomes.Count(outcome => outcome.Link.Errors > 0) > Draws / 16 && lowest < 0.75 * all;
    }
}
