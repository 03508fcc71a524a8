using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Engine;

/// <summary>
/// Decides how many trials some rows of the results need. It decides from the tallies alone and only at fixed counts, so it holds
/// no state that a checkpoint would have to keep.
/// </summary>
internal abstract class Job
{
    public bool Finished { get; protected set; }

    /// <summary>Looks at the tallies, and either finishes or asks for more trials.</summary>
    public abstract void Update();

    /// <summary>A guess at the trials still to come, and the time that each takes (0 if none has been timed).</summary>
    public abstract (double Trials, double Seconds) Remaining();

    /// <summary>What a point's metrics are estimated from; nothing while there is nothing to report.</summary>
    public abstract IEnumerable<Evidence> EvidenceFor(Point point);
}
