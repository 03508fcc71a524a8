using System.Runtime.CompilerServices;
using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Plain sampling: independent draws, and one statistic of them.</summary>
internal sealed class PlainMeasurement(PlainTally tally) : Measurement(tally)
{
    public override PlainTally Tally => (PlainTally)base.Tally;

    /// <summary>Gets the number and the outcomes of each trial once, as it is tallied: in order, and under the scheduler's lock.</summary>
    public Action<long, ReadOnlySpan<Outcome>>? Sink { get; set; }

    /// <summary>The measurement of a quantity at one point, or at several that share their channel.</summary>
    public static PlainMeasurement Find(Measurements all, Quantity quantity, params Point[] points)
    {
        Stage Last(Point point) => quantity.Statistic.Sends && point.HasLink ? Stage.Link : Stage.Selection;
        IEnumerable<Metric> Readers(Point point) => all.Scenario.MetricsOf(point).Where(each => each.Sources.Contains(quantity.Statistic));

        string name = string.Join("beside\n", points.Select(point => point.Identity(Last(point)))) + quantity.Name;
        return all.Find(name, () =>
        {
            Recipe[] recipes = [.. points.Select(point => all.Recipes.For(point, quantity.Statistic.Sends))];
            var revisions = points.SelectMany(point => Revisions.Of(point, Last(point), Readers(point)));
            return new PlainMeasurement(all.TallyOf<PlainTally>(name, revisions))
            {
                Recipes = recipes,
                Quantities = [quantity],
                Group = all.SharedGroup(recipes),
            };
        });
    }

    public override PointJob NewJob(Measurements measurements) => new PlainJob(measurements, this);

    public override Chunk NewChunk(Chunk? spare, Shard shard) => spare as PlainChunk ?? new PlainChunk(shard);

    /// <summary>Tallies a chunk, in which its recipes have these places.</summary>
    public void Count(PlainChunk chunk, int[] places)
    {
        Statistic statistic = Quantities[0].Statistic;
        if (chunk.IsSorted && statistic.Errors == OutageMetric.Outages.Errors && statistic.Sinr is null && Sink is null)
            Tally.Errors.AddSingles(chunk.Outages(places[0], Quantities[0].ThresholdDb!.Value), chunk.Length);
        else
            CountEach(chunk, places);
        if (statistic.KeepsMarks && Tally.Done == Wanted)
            Tally.Marks.Add(Tally.Errors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEach(PlainChunk chunk, int[] places)
    {
        (Statistic statistic, double thresholdDb) = (Quantities[0].Statistic, Quantities[0].ThresholdDb ?? 0);
        (PlainTally tally, Statistic.ErrorRule? errors) = (Tally, statistic.Sends && Recipes[0].Link is null ? null : statistic.Errors);
        Span<Outcome> all = chunk.Outcomes, gathered = stackalloc Outcome[Recipes.Length];
        for (int index = 0, row = 0, width = chunk.Recipes.Count; row < all.Length; index++, row += width)
        {
            // One recipe's outcome is read where it lies. Those of several are gathered.
            for (int i = 0; places.Length > 1 && i < places.Length; i++)
                gathered[i] = all[row + places[i]];
            ReadOnlySpan<Outcome> outcomes = places.Length > 1 ? gathered : all.Slice(row + places[0], 1);
            if (statistic.Sinr is not null && statistic.Sinr(outcomes) is var (sinrDb, rate))
                tally.Sinr.Add(sinrDb, rate);
            if (errors is not null && errors(outcomes, thresholdDb) is var (wrong, of))
                tally.Errors.Add(wrong, of);
            Sink?.Invoke(chunk.NumberOf(index), outcomes);
        }
    }
}
