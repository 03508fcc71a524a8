using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>What a measurement keeps of each trial.</summary>
internal enum Quantity
{
    /// <summary>The SINR, and the errors if the point has a link.</summary>
    Point,

    /// <summary>Whether the SINR is below a threshold.</summary>
    Outage,

    /// <summary>The SINR, to guide a search.</summary>
    Guide,

    /// <summary>The errors, with marks, to decide a search.</summary>
    Probe,
}

/// <summary>One node of the work that measurements share. Equal work is the same object.</summary>
internal sealed class Step(int order, int tool, Point point)
{
    public int Order => order;

    /// <summary>The same for steps whose own stage has the same settings, so that one piece of a worker's scratch serves them all.</summary>
    public int Tool => tool;

    /// <summary>Some point that needs the step. Only its keys up to the step's stage may be read.</summary>
    public Point Point => point;
}

/// <summary>Trials 0, 1, 2 and so on of one point, and their tally. The scheduler's lock guards all that changes.</summary>
internal sealed class Measurement(Quantity quantity, Tally tally)
{
    public Tally Tally => tally;

    public required DrawGroup Group { get; init; }

    public required int Users { get; init; }

    public required double NoisePower { get; init; }

    public required Step Estimate { get; init; }

    public required Step Selection { get; init; }

    /// <summary>The link to send over, if errors are counted.</summary>
    public Step? Link { get; init; }

    public double OutageDb { get; init; }

    /// <summary>The trials that have been handed to workers.</summary>
    public long Issued { get; set; } = tally.Done;

    public long Wanted { get; set; }

    /// <summary>The jobs to update once the wanted trials are tallied.</summary>
    public List<Job> Waiting { get; } = [];

    /// <summary>The time a trial has lately taken beyond the work shared with others; 0 until one has run.</summary>
    public double Seconds { get; set; }

    public long Timings { get; set; }

    public void Add(in Outcome outcome)
    {
        if (quantity is Quantity.Point or Quantity.Guide)
            tally.Sinr.Add(outcome.SinrDb, outcome.Rate);
        if (quantity == Quantity.Outage)
            tally.Errors.Add(outcome.SinrDb < OutageDb ? 1 : 0, 1);
        else if (Link is not null)
            tally.Errors.Add(outcome.Errors, outcome.Sent);
        if (quantity == Quantity.Probe && tally.Done == Wanted)
            tally.Marks.Add(tally.Errors);
    }
}

/// <summary>One trial of one measurement. <paramref name="Sent"/> counts symbols, or is 1 for a block.</summary>
internal readonly record struct Outcome(double SinrDb, double Rate, int Errors = 0, int Sent = 0);
