using Fama.Numerics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Engine;

/// <summary>What a user is told where memory runs out. Each worker has scratch of its own, so they then leave one by one.</summary>
internal static class OutOfMemory
{
    private static string Memory => Invariant($"{MemoryLimit.Bytes / 1e9:0.0#} GB of memory here");

    public static string Note(int threads, int left) => $"The {Memory} do not hold the work of {threads} threads, "
        + $"so the run goes on with {Plural.Of(left, "thread")}. The results do not depend on that.";

    /// <summary>The refusal of a point for which one worker alone has no room.</summary>
    public static InputException Refusal(Scenario scenario, Point point, Exception cause)
    {
        string which = point.Describe(new[] { Keys.Model, Keys.Ports, Keys.Users, Keys.Method, Keys.RfChains }.Union(scenario.Varying));
        return new InputException(
            $"{scenario.Settings.Name}: the point with {which} needs more than the {Memory}, even on one thread. "
            + "Use fewer ports, users or subcarriers, or a machine with more memory.",
            cause);
    }
}
