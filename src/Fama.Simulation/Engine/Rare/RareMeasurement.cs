using System.Diagnostics;
using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Rare-event sampling: a point's pilot, as its trial 0, and then its replicates. Every shard runs the same pilot.</summary>
internal sealed class RareMeasurement(RareTally tally) : Measurement(tally)
{
    // After a resume several workers may run the pilot at once. They find the same.
    private volatile Ladder? ladder;

    public override RareTally Tally => (RareTally)base.Tally;

    /// <summary>The measurement of all of a point's quantities. Its levels depend on them all, and no other shares its draws.</summary>
    public static RareMeasurement Find(Measurements all, Quantity[] quantities, Point point)
    {
        string name = $"{point.Identity(Stage.Link)}rare {string.Join(' ', quantities.Select(quantity => quantity.Name))}";
        Recipe recipe = all.Recipes.For(point, sends: true);
        var tally = all.TallyOf<RareTally>(name, Revisions.Of(point, Stage.None, all.Scenario.MetricsOf(point)));
        return all.Find(name, () =>
            new RareMeasurement(tally) { Recipes = [recipe], Quantities = quantities, Group = all.NewGroup(recipe) });
    }

    public override PointJob NewJob(Measurements measurements) => new RareJob(measurements, this);

    public override Chunk NewChunk(Chunk? spare, Shard shard) => new RareChunk(this, shard);

    private sealed class RareChunk(RareMeasurement of, Shard shard) : Chunk(shard)
    {
        private readonly List<Replicate> replicates = [];

        public override void Compute(Worker worker)
        {
            long started = Stopwatch.GetTimestamp();
            Splitting splitting = worker.Keep(static owner => new Splitting(new MarkovSampler(owner.Trial, new BatchRunner(owner))));
            Ladder levels = of.ladder ??= PilotRun.Run(splitting.MarkovSampler, Recipes[0], of.Quantities);
            replicates.Clear();
            for (long trial = Math.Max(1, Start); trial < Start + Length; trial++)
                replicates.Add(splitting.Run(Recipes[0], levels, Shard.Item(trial - 1), of.Quantities));
            Seconds[0] = Stopwatch.GetElapsedTime(started).TotalSeconds / Length;
        }

        protected override void Count(Measurement member, int[] places)
        {
            Ladder levels = of.ladder!;
            of.Tally.AddPilot(levels.Evaluations, levels.Cost, levels.PlainDraws, of.Quantities.Length, levels.OutOfReach);
            foreach (Replicate replicate in replicates)
                of.Tally.AddReplicate(replicate.Rates, replicate.Evaluations);
        }
    }
}
