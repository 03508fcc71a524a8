using Fama.Simulation.Measuring;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Trials 0, 1, 2 and so on of one or more recipes, and their tally. Each way of sampling derives from this, and brings its own
/// kind of tally, chunk and job. The scheduler's lock guards all that changes.
/// </summary>
internal abstract class Measurement(Tally tally)
{
    private long timings;

    public virtual Tally Tally { get; } = tally;

    /// <summary>What each trial runs: one recipe, or several that are compared on the same draw.</summary>
    public required Recipe[] Recipes { get; init; }

    /// <summary>What is counted of the outcomes.</summary>
    public required Quantity[] Quantities { get; init; }

    public required DrawGroup Group { get; init; }

    /// <summary>The same for those of a group that run together. It is null until their scratch has proved too large.</summary>
    public object? Turn { get; set; }

    /// <summary>The trials that have been handed to workers.</summary>
    public long Issued { get; set; } = tally.Done;

    public long Wanted { get; set; }

    /// <summary>The jobs to update once the wanted trials are tallied.</summary>
    public List<Job> Waiting { get; } = [];

    /// <summary>The time a trial has lately taken beyond the work shared with others; 0 until one has run.</summary>
    public double Seconds { get; private set; }

    /// <summary>The job that decides how many trials it needs.</summary>
    public abstract PointJob NewJob(Measurements measurements);

    /// <summary>A chunk of its kind: the spare one if that will do.</summary>
    public abstract Chunk NewChunk(Chunk? spare, Shard shard);

    /// <summary>Notes a trial's time. Early times include compilation, so the mean forgets: quickly at first, then slowly.</summary>
    public void AddTime(double seconds)
    {
        double weight = Math.Clamp(4.0 / ++timings, 0.02, 1);
        Seconds += weight * (Math.Max(seconds, 1e-8) - Seconds);
    }
}
