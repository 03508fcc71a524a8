using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Simulation.Engine;

/// <summary>Says beforehand how long the exhaustive searches of a run will take.</summary>
internal static class LongSearch
{
    private const double LongSeconds = 10;

    // A search for the most users runs about this many numbers of them, of about this size.
    private const int UsualProbes = 4, UsualUsers = 16;

    /// <summary>The notice, or null if the searches are soon over. <paramref name="share"/> is the part of the run that lies ahead.</summary>
    public static string? Notice(Scenario scenario, double share, int threads)
    {
        double trial = scenario.Points.Where(point => point.Method == "eps").DistinctBy(point => point.Identity(Stage.Selection)).Sum(point =>
        {
            int subcarriers = scenario.FileOf(point)?.Subcarriers ?? (point.IsTapped ? ((WidebandModel)scenario.ModelOf(point)).ProbeCount(point.SeeksMaxUsers ? UsualUsers : point.Users, point.RfChains) : 1);
            double seconds = ((ExhaustiveSelector)scenario.SelectorOf(point)).EstimateSeconds(scenario.PortsOf(point), point.SeeksMaxUsers ? UsualUsers : point.Users, subcarriers);
            return point.SeeksMaxUsers ? UsualProbes * seconds : seconds;
        });
        double total = trial * scenario.Stop.Trials * share / threads;
        return total < LongSeconds ? null
            : $"The exhaustive search will take {(scenario.ShardsByTrial ? "about" : "at most about")} {Durations.Describe(total)} on {Plural.Of(threads, "thread")}. "
            + "Ctrl-C keeps the trials that are done; multistart comes close in a fraction of the time.";
    }
}
