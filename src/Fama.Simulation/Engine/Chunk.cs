using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Consecutive trials of measurements that share their draws. A worker computes it, and then the scheduler has it tallied.
/// Each way of sampling has its own kind, with room for its results. Chunks are used again and again.
/// </summary>
/// <param name="shard">The part of each measurement's trials that the chunks count.</param>
internal abstract class Chunk(Shard shard)
{
    private double[] seconds = [];

    public List<Measurement> Members { get; } = [];

    /// <summary>The members' recipes, each once, in <see cref="Recipe.BySharedWork"/>.</summary>
    public List<Recipe> Recipes { get; } = [];

    public DrawGroup Group => Members[0].Group;

    public Shard Shard => shard;

    /// <summary>The first trial, counted among the shard's own.</summary>
    public long Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>The trials that are worth running together, however long they take.</summary>
    public virtual int LeastLength => 1;

    /// <summary>The places of the recipes whose scratch found no room beside that of the recipes before them.</summary>
    public HashSet<int> TurnStarts { get; } = [];

    public bool Computed { get; set; }

    /// <summary>The time that each recipe took in the last trial.</summary>
    public Span<double> Seconds => seconds.AsSpan(0, Recipes.Count);

    public int PlaceOf(Recipe recipe) => Recipes.BinarySearch(recipe, Recipe.BySharedWork);

    public void Add(Measurement member)
    {
        Members.Add(member);
        foreach (Recipe recipe in member.Recipes)
        {
            // Members come in order, so most recipes go at the end.
            if (Recipes.Count == 0 || Recipe.BySharedWork.Compare(Recipes[^1], recipe) < 0)
                Recipes.Add(recipe);
            else if (PlaceOf(recipe) is < 0 and var missing)
                Recipes.Insert(~missing, recipe);
        }
    }

    public virtual void Cover(long start, int length)
    {
        (Start, Length, Computed) = (start, length, false);
        if (seconds.Length < Recipes.Count)
            seconds = new double[2 * Recipes.Count];
    }

    /// <summary>Runs the trials, outside the scheduler's lock.</summary>
    public abstract void Compute(Worker worker);

    /// <summary>Adds the results and the time to a member, under that lock. A shared recipe's time goes to its first reader.</summary>
    public void Tally(Measurement member)
    {
        int[] places = Array.ConvertAll(member.Recipes, PlaceOf);
        Count(member, places);
        double spent = 0;
        foreach (int place in places)
            (spent, seconds[place]) = (spent + seconds[place], 0);
        member.AddTime(spent);
    }

    /// <summary>Adds the results of the recipes at these places to a member's tally.</summary>
    protected abstract void Count(Measurement member, int[] places);
}
