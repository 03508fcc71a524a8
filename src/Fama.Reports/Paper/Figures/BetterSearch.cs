using Fama.Simulation;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>Fama's own figure of what a better search adds to IPS.</summary>
internal static class BetterSearch
{
    private const string Methods = "receiver.method=ips,swap,multistart";

    private const string Caption =
        "What swap, multistart and exhaustive search add to IPS, with 10 users. Within a panel every method sees the same draws; "
        + "where EPS seems absent, multistart covers it.";

    public static Figure Create(Effort effort)
    {
        string trials = effort.Pick("stop.trials=200", "stop.trials=2000");

        // Exhaustive search goes beyond two chains on only a few draws.
        string[] few = [Methods + ",eps", "receiver.rf_chains=1:4", TenUsers, effort.Pick("stop.trials=10", "stop.trials=60")];
        return new("search", Caption)
        {
            Parts =
            [
                effort.Part(Sparse6, "", (4, 40), [Methods + ",eps", "receiver.rf_chains=1:8", TenUsers, trials]),
                effort.Part(Compact6, "", (15, 150), [Methods, "receiver.rf_chains=1:8", TenUsers, trials]),
                effort.Part(Compact6, "eps", (1, 2), [Eps, "receiver.rf_chains=1:2", TenUsers, trials]),
                effort.Part(Compact6, "few-draws", (17, 100), few) with { Panel = "6 GHz compact (few draws)" },
            ],
            Plots = [Grid("sinr_db_mean", "rf_chains") with { Panels = [Joins.PanelColumn], SharedY = Sharing.None }],
            Claims = results => Claims(results.Metric("sinr_db_mean").Panel(Compact6)),
        };
    }

    private static IEnumerable<Claim> Claims(Results sinr)
    {
        var behindEps = sinr.Of("eps", 2).One().Minus(sinr.Of("ips", 2).One());
        yield return new("450 ports, 2 chains: IPS is close to optimal (dB behind EPS)", Band.Close, behindEps);

        // The optimum may lie any distance above multistart, so these can differ but never agree.
        foreach (int n in (int[])[4, 8])
        {
            var behind = sinr.Of("multistart", n).One().Minus(sinr.Of("ips", n).One()) with { High = double.PositiveInfinity };
            string text = $"450 ports, {n} chains: IPS is close to optimal (dB behind multistart, so at least this)";
            yield return new(text, Band.Close, behind);
        }
    }
}
