using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Simulation.Engine;

/// <summary>Says beforehand how long the searches of a run will take, for methods that give an estimate.</summary>
internal static class LongSearch
{
    private const double LongSeconds = 10;

    // A search for the most users tries numbers of about this size.
    private const int UsualUsers = 16;

    /// <summary>Null if the searches are soon over. <paramref name="share"/> is the part of the run that lies ahead.</summary>
    public static string? Notice(Scenario scenario, double share, int threads)
    {
        double trial = scenario.Points
            .Where(point => point.Method is Component<PortSelector>)
            .DistinctBy(point => point.Identity(Stage.Selection))
            .Sum(point => SecondsEach(scenario, point));
        double total = trial * scenario.Stop.Trials * share / threads;
        string about = scenario.ShardsByTrial ? "about" : "at most about";
        return total < LongSeconds ? null
            : $"The exhaustive search will take {about} {Durations.Describe(total)} on {Plural.Of(threads, "thread")}. "
            + "A results folder keeps the trials that are done after Ctrl-C; multistart comes close in a fraction of the time.";
    }

    private static double SecondsEach(Scenario scenario, Point point)
    {
        int users = point.SeeksMaxUsers ? UsualUsers : point.Users;
        var model = point.Has(Feature.Wideband) ? scenario.ModelOf(point) as WidebandModel : null;
        int all = scenario.FileOf(point)?.Subcarriers ?? model?.Carrier.Subcarriers ?? 1;

        // Selection looks at one subcarrier a PRB after training or sounding, at all of a file's or under a CSI error, and else at some.
        int subcarriers = point.Has(Feature.EstimatedCovariance) || (model is not null && point.Has(Feature.Sounding))
            ? (all + OfdmCarrier.SubcarriersPerPrb - 1) / OfdmCarrier.SubcarriersPerPrb
            : model is null || point.Has(Feature.CsiError) ? all : model.CombSize(users, point.RfChains, point.Objective());
        double seconds = point.Create<PortSelector>().EstimateSeconds(scenario.CandidatesOf(point), users, subcarriers);
        return point.SeeksMaxUsers ? SearchJob.UsualProbes * seconds : seconds;
    }
}
