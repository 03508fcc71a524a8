using Fama.Numerics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Engine;

/// <summary>Counts a run's workers. Each has scratch of its own, so where memory runs out they leave one by one.</summary>
/// <param name="threads">The workers at the start.</param>
internal sealed class WorkerCount(int threads)
{
    private readonly int atStart = threads;
    private int told = threads;

    public int Count { get; private set; } = threads;

    /// <summary>Lets a worker leave, unless it is the last.</summary>
    public bool TryLeave()
    {
        if (Count == 1)
            return false;
        Count--;
        return true;
    }

    /// <summary>A line for the user, if workers have left since the last one.</summary>
    public string? News()
    {
        if (told == Count)
            return null;
        told = Count;
        return Invariant($"The {MemoryLimit.Bytes / 1e9:0.0#} GB of memory here do not hold the work of {atStart} threads, ")
            + $"so the run goes on with {Plural.Of(Count, "thread")}. The results do not depend on that.";
    }

    /// <summary>The refusal of a point for which one worker alone has no room.</summary>
    public static InputException Refusal(Scenario scenario, Point point, Exception cause)
    {
        string which = point.Describe(new[] { Keys.Model, Keys.Ports, Keys.Users, Keys.Method, Keys.RfChains }.Union(scenario.Varying));
        return new InputException(
            $"{scenario.Settings.Name}: the point with {which} "
            + Invariant($"needs more than the {MemoryLimit.Bytes / 1e9:0.0#} GB of memory here, ")
            + "even on one thread. Use fewer ports, users or subcarriers, or a machine with more memory.",
            cause);
    }
}
