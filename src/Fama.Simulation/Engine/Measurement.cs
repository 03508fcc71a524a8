using Fama.Simulation.Metrics;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>Trials 0, 1, 2 and so on of one point, and their tally. The scheduler's lock guards all that changes.</summary>
internal abstract class Measurement(Tally tally)
{
    public Tally Tally { get; } = tally;

    public required Recipe Recipe { get; init; }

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

    private long Timings { get; set; }

    /// <summary>Tallies its trials in a chunk, of which it is this member.</summary>
    public abstract void Add(Chunk chunk, int member);

    /// <summary>Notes a trial's time. Early times include compilation, so the mean forgets: quickly at first, then slowly.</summary>
    public void AddTime(double seconds)
    {
        double weight = Math.Clamp(4.0 / ++Timings, 0.02, 1);
        Seconds += weight * (Math.Max(seconds, 1e-8) - Seconds);
    }
}

/// <summary>Independent draws, and one statistic of them.</summary>
internal sealed class PlainMeasurement(Quantity quantity, Tally tally) : Measurement(tally)
{
    public Quantity Quantity => quantity;

    public override void Add(Chunk chunk, int member)
    {
        for (int trial = 0; trial < chunk.Length; trial++)
            quantity.Statistic.Count(Tally, chunk[trial][member], quantity.ThresholdDb.GetValueOrDefault());
        if (quantity.Statistic.KeepsMarks && Tally.Done == Wanted)
            Tally.Marks.Add(Tally.Errors);
    }
}
