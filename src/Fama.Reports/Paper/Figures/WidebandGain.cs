using Fama.Simulation;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 7.</summary>
internal static class WidebandGain
{
    public static Figure Create(Effort effort)
    {
        string mcs = effort.Pick("link.mcs=0,4,14,28", "link.mcs=0,1,2,4,6,9,14,20,28");
        string[] keys = [MostUsers, mcs, .. effort.Stop((0.2, 48), (0.05, 300))];
        string[] fewer = effort.Stop((0.2, 48), (0.08, 96));
        return new("7", "Multiplexing gain against spectral efficiency, under CDL-C at 6 GHz and CDL-E at 26 GHz.")
        {
            InPaper = true,
            Parts =
            [
                .. effort.Compared(Compact6, (33, 400), (18, 80), ["channel.model=cdl-c", "channel.delay_spread_ns=30", .. keys], fewer),
                .. effort.Compared(Compact26, (63, 760), (78, 330), ["channel.model=cdl-e", "channel.delay_spread_ns=20", .. keys], fewer),
            ],
            Plots = [Grid("multiplexing_gain", Declared.Efficiency) with { SharedY = Sharing.Row }],
            Note = "Under CDL-C at 6 GHz and CDL-E at 26 GHz.",
            Claims = Claims,
        };
    }

    private static IEnumerable<Claim> Claims(Results results)
    {
        var lowest = results.Metric("multiplexing_gain").Panel(Compact26).With("mcs", 0);
        foreach (var (n, paper) in (IEnumerable<(int, int)>)[(2, 20), (8, 80)])
            yield return new($"CDL, 26 GHz, IPS, {n} chains, MCS 0: gain", Band.Above(paper), lowest.Of("ips", n).One());

        // Users, not gain: where two methods carry the same users, their gains differ only by chance.
        foreach (string panel in (string[])[Compact6, Compact26])
        {
            var users = results.Metric("max_users").Panel(panel);
            var leads =
                from row in users.Rows
                where row["method"] is "ips" or "eps"
                let cuma = users.Of("cuma", (int)row.Number("rf_chains")).With("mcs", row["mcs"]).One()
                select row.Estimate.Bounded().Minus(cuma);
            yield return new(
                $"CDL, {Labels.Value(Joins.PanelColumn, panel)}: IPS and EPS are nowhere behind CUMA (smallest lead in users)",
                Band.AtLeast(0),
                leads.Smallest());
        }

        var gains =
            from panel in (string[])[Compact6, Compact26]
            from n in Chains
            from point in results.Panel(panel).Of("ips", n).AlongEfficiency("multiplexing_gain")
            where point.X > 2
            select point.Y;
        yield return new("CDL, IPS, beyond 2 bit/s/Hz: largest gain", Band.Below(2), gains.Largest());
    }
}
