using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Independent trials, with room for the outcome of each recipe in each.</summary>
internal sealed class PlainChunk(Shard shard) : Chunk(shard)
{
    // Sorting a chunk's SINRs costs as much as comparing them with so many thresholds.
    private const int ThresholdsWorthSorting = 24;

    private Outcome[] outcomes = [];
    private double[] sortedSinrsDb = [];

    /// <summary>Whether its members have so many outage thresholds that <see cref="Outages"/> serves them.</summary>
    public bool IsSorted { get; private set; }

    // A call of a user's function may take long however few its trials are, as a neural network's does.
    public override int LeastLength => UsesBatches ? 256 : 1;

    private bool UsesBatches => Recipes.Exists(static recipe => recipe.UsesBatches);

    public Span<Outcome> Outcomes => outcomes.AsSpan(0, Length * Recipes.Count);

    /// <summary>The recipes' outcomes in one of the chunk's trials.</summary>
    public Span<Outcome> this[int index] => outcomes.AsSpan(index * Recipes.Count, Recipes.Count);

    /// <summary>The number that one of its trials has in the whole run.</summary>
    public long NumberOf(int index) => Shard.Item(Start + index);

    public override void Cover(long start, int length)
    {
        base.Cover(start, length);
        if (outcomes.Length < length * Recipes.Count)
            outcomes = new Outcome[2 * length * Recipes.Count];
    }

    public override void Compute(Worker worker)
    {
        if (UsesBatches)
            worker.Keep(static owner => new BatchRunner(owner)).Run(this);
        else if (!worker.Keep(static owner => new SideBySideRunner(owner.Trial, owner.Cancellation)).TryRun(this))
            RunOneByOne(worker);
        IsSorted = Members.Count > ThresholdsWorthSorting * Recipes.Count;
        if (IsSorted)
            SortSinrs();
    }

    /// <summary>The trials in which one recipe's SINR is below a threshold.</summary>
    public int Outages(int place, double thresholdDb) =>
        ~sortedSinrsDb.AsSpan(place * Length, Length).BinarySearch(new Threshold(thresholdDb));

    protected override void Count(Measurement member, int[] places) => ((PlainMeasurement)member).Count(this, places);

    private void SortSinrs()
    {
        if (sortedSinrsDb.Length < outcomes.Length)
            sortedSinrsDb = new double[outcomes.Length];
        for (int place = 0; place < Recipes.Count; place++)
        {
            Span<double> sinrsDb = sortedSinrsDb.AsSpan(place * Length, Length);
            for (int index = 0; index < Length; index++)
                sinrsDb[index] = this[index][place].SinrDb;
            sinrsDb.Sort();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunOneByOne(Worker worker)
    {
        (Trial trial, ScratchLimit scratch) = (worker.Trial, worker.Scratch);
        for (int index = 0; index < Length; index++)
        {
            // The last trial is timed, as the one least disturbed by setting up.
            bool timed = index == Length - 1;
            long clock = timed ? Stopwatch.GetTimestamp() : 0;
            Span<Outcome> ofTrial = this[index];
            trial.Start(NumberOf(index));
            for (int place = 0; place < ofTrial.Length; place++)
            {
                scratch.Before(this, index, place);
                ofTrial[place] = trial.Run(worker.Current = Recipes[place]);
                if (timed)
                    Seconds[place] = Stopwatch.GetElapsedTime(clock, clock = Stopwatch.GetTimestamp()).TotalSeconds;
            }
        }
    }

    // It equals no SINR, so a search ends before the first one that is not below it.
    private readonly struct Threshold(double db) : IComparable<double>
    {
        public int CompareTo(double sinrDb) => sinrDb < db ? 1 : -1;
    }
}
