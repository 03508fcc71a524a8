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
            var search = (ExhaustiveSelector)scenario.SelectorOf(point);
            int users = point.SeeksMaxUsers ? UsualUsers : point.Users;
            double seconds = search.EstimateSeconds(scenario.PortsOf(point), users, Subcarriers(scenario, point, users, search.Objective));
            return point.SeeksMaxUsers ? UsualProbes * seconds : seconds;
        });
        double total = trial * scenario.Stop.Trials * share / threads;
        return total < LongSeconds ? null
            : $"The exhaustive search will take {(scenario.ShardsByTrial ? "about" : "at most about")} {Durations.Describe(total)} on {Plural.Of(threads, "thread")}. "
            + "Ctrl-C keeps the trials that are done; multistart comes close in a fraction of the time.";
    }

    // Those that selection looks at: one for each PRB of an estimate, and else all of a file's or the model's probes.
    private static int Subcarriers(Scenario scenario, Point point, int users, Objective objective)
    {
        var model = point.IsTapped ? (WidebandModel)scenario.ModelOf(point) : null;
        int all = scenario.FileOf(point)?.Subcarriers ?? model?.Carrier.Subcarriers ?? 1;
        return point[Keys.TrainingSymbols] is null ? model?.ProbeCount(users, point.RfChains, objective) ?? all
            : (all + OfdmCarrier.SubcarriersPerPrb - 1) / OfdmCarrier.SubcarriersPerPrb;
    }
}
