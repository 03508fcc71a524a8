using Fama.Simulation.RareEvents;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>A run of trials for measurements that share their draws, with room for the outcomes. Chunks are used again and again.</summary>
internal sealed class Chunk
{
    private Outcome[] outcomes = [];
    private double[] seconds = [];

    /// <summary>The measurements, ordered so that those which share an estimate or a selection follow each other.</summary>
    public List<Measurement> Members { get; } = [];

    public DrawGroup Group => Members[0].Group;

    /// <inheritdoc cref="Recipe.UsesBatches"/>
    public bool UsesBatches => Members.Exists(static member => member.Recipe.UsesBatches);

    /// <summary>The first trial, counted among the shard's own.</summary>
    public long Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>In place of the outcomes, under rare-event sampling.</summary>
    public List<Replicate> Replicates { get; } = [];

    /// <summary>The members whose scratch found no room beside that of the members before them.</summary>
    public HashSet<int> TurnStarts { get; } = [];

    public bool Computed { get; set; }

    /// <summary>The time that each member took in the last trial.</summary>
    public Span<double> Seconds => seconds.AsSpan(0, Members.Count);

    /// <summary>The members' outcomes in one of the chunk's trials.</summary>
    public Span<Outcome> this[int trial] => outcomes.AsSpan(trial * Members.Count, Members.Count);

    public void Cover(long start, int length)
    {
        (Start, Length, Computed) = (start, length, false);
        if (outcomes.Length < length * Members.Count)
            outcomes = new Outcome[2 * length * Members.Count];
        if (seconds.Length < Members.Count)
            seconds = new double[2 * Members.Count];
    }
}
