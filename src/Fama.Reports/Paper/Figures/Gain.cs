using Fama.Simulation;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 6.</summary>
internal static class Gain
{
    public static Figure Create(Effort effort)
    {
        string mcs = effort.Pick("link.mcs=0,2,4,9,14,20,28", "link.mcs=0:9,12:2:28");
        string[] keys = [MostUsers, mcs, .. effort.Stop((0.15, 160), (0.06, 600))];

        // The claims are about MCS 0, where CUMA's BLER rises so slowly with the users that its gain needs many trials.
        string[] lowest = [FastMethods, AllChains, MostUsers, "link.mcs=0", .. effort.Stop((0.08, 500), (0.03, 4_000))];
        return new("6", "Multiplexing gain against spectral efficiency, under finite scattering.")
        {
            InPaper = true,
            Parts =
            [
                .. effort.Compared(Compact6, (13, 160), (3, 30), keys),
                effort.Part(Compact6, "mcs-0", (8, 60), lowest),
                .. effort.Compared(Compact26, (27, 300), (4, 45), keys),
                effort.Part(Compact26, "mcs-0", (15, 140), lowest),
            ],
            Plots = [Grid("multiplexing_gain", Declared.Efficiency) with { SharedY = Sharing.Row }],
            Note = "Under finite scattering.",
            Claims = results => Claims(results.Metric("multiplexing_gain").With("mcs", 0)),
        };
    }

    private static IEnumerable<Claim> Claims(Results gain)
    {
        Results at6 = gain.Panel(Compact6), at26 = gain.Panel(Compact26);
        yield return new("6 GHz compact, IPS, 8 chains, MCS 0: gain", Band.Above(40), at6.Of("ips", 8).One());
        yield return new("6 GHz compact, IPS, 2 chains, MCS 0: gain", Band.Above(10), at6.Of("ips", 2).One());
        foreach (var (n, paper) in Chains.Zip([20, 34, 64]))
            yield return new($"26 GHz compact, IPS, {n} chains, MCS 0: gain", Band.About(paper), at26.Of("ips", n).One());
        foreach (var (n, paper) in Chains.Zip([Band.Above(60), Band.About(72), Band.About(77)]))
            yield return new($"26 GHz compact, CUMA, {n} chains, MCS 0: gain", paper, at26.Of("cuma", n).One());
    }
}
