using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Measurements that are run together on each channel draw, and their chunks in flight. Where <see cref="ScratchLimit"/> finds
/// their scratch too large, they are split into turns, which run one after another.
/// </summary>
/// <param name="order">The group's place in the queue.</param>
internal sealed class DrawGroup(int order)
{
    // Long enough to hide the lock, short enough to answer Ctrl-C and to share out evenly.
    private const double ShortestSeconds = 0.001, LongestSeconds = 0.03;
    private const int MostOutcomes = 1 << 14;

    // A sweep with more kinds of scratch makes further groups, so that handing out a chunk stays quick.
    private const int MostKinds = 256;

    private readonly HashSet<int> kinds = [];
    private readonly List<Measurement> ready = [];
    private bool sorted, hasRun;

    public int Order => order;

    /// <summary>Whether its next chunk goes ahead of the queue.</summary>
    public bool GoesFirst { get; set; }

    public bool HasWork => ready.Count > 0;

    /// <summary>Whether its first chunk is under way. Another would only wait for the same set-up.</summary>
    public bool IsSettingUp => !hasRun && InFlight.Count > 0;

    /// <summary>Holds the shared model while there are trials to run, whatever the workers turn to meanwhile.</summary>
    public ChannelModel? Model { get; set; }

    /// <summary>Chunks in the order of their issue, which is the order in which they are tallied.</summary>
    public Queue<Chunk> InFlight { get; } = new();

    /// <summary>Takes in a measurement's recipes, unless the group is full and they need further kinds of scratch.</summary>
    public bool TryAdmit(Recipe[] recipes)
    {
        int[] needed = [.. recipes.SelectMany(recipe => new[] { recipe.Acquisition.Kind, recipe.Selection.Kind, recipe.Link?.Kind ?? -1 })];
        if (kinds.Count >= MostKinds && !needed.All(kinds.Contains))
            return false;
        kinds.UnionWith(needed);
        return true;
    }

    public void Want(Measurement measurement, long trials)
    {
        if (measurement.Issued >= measurement.Wanted && trials > measurement.Issued)
        {
            ready.Add(measurement);
            sorted = false;
        }

        measurement.Wanted = Math.Max(measurement.Wanted, trials);
    }

    /// <summary>
    /// Fills a chunk with those of the first turn that are furthest behind, so that they catch up and then share the others' draws.
    /// </summary>
    public Chunk Issue(Chunk? spare, Shard shard, int threads)
    {
        if (!sorted)
            ready.Sort(static (a, b) => Recipe.BySharedWork.Compare(a.Recipes[0], b.Recipes[0]));
        sorted = true;

        long start = long.MaxValue, end = long.MaxValue;
        object? turn = ready[0].Turn;
        foreach (Measurement measurement in ready)
        {
            if (measurement.Turn == turn)
                start = Math.Min(start, measurement.Issued);
        }

        double seconds = 0;
        Chunk chunk = ready[0].NewChunk(spare, shard);
        chunk.Members.Clear();
        chunk.Recipes.Clear();
        foreach (Measurement measurement in ready)
        {
            if (measurement.Turn != turn)
                continue;
            end = Math.Min(end, measurement.Issued == start ? measurement.Wanted : measurement.Issued);
            if (measurement.Issued == start)
            {
                chunk.Add(measurement);
                seconds += measurement.Seconds > 0 ? measurement.Seconds : LongestSeconds;
            }
        }

        double length = Math.Clamp((double)(end - start) / threads, ShortestSeconds / seconds, LongestSeconds / seconds);
        length = Math.Max(length, Math.Min(chunk.LeastLength, Math.Ceiling((double)(end - start) / threads)));
        chunk.Cover(start, (int)Math.Clamp(Math.Min(length, MostOutcomes / chunk.Recipes.Count), 1, end - start));
        foreach (Measurement member in chunk.Members)
            member.Issued += chunk.Length;
        ready.RemoveAll(static measurement => measurement.Issued >= measurement.Wanted);
        InFlight.Enqueue(chunk);
        return chunk;
    }

    /// <summary>Takes note of a chunk whose trials have been tallied, and whose jobs have asked for any more.</summary>
    public void Close(Chunk chunk)
    {
        hasRun = true;
        if (!HasWork && InFlight.Count == 0)
            Model = null;

        if (chunk.TurnStarts.Count == 0)
            return;
        foreach (var turn in chunk.Members.GroupBy(member => chunk.TurnStarts.Count(start => start <= chunk.PlaceOf(member.Recipes[0]))))
        {
            foreach (Measurement member in turn)
                member.Turn = turn;
        }
    }
}
