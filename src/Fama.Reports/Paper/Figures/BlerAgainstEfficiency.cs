using Fama.Simulation;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 5.</summary>
internal static class BlerAgainstEfficiency
{
    public static Figure Create(Effort effort)
    {
        string mcs = effort.Pick("link.mcs=0,1,2,3,4,6,8,11,14,18,22,24,26,28", "link.mcs=0:28");
        string[] keys = [TenUsers, mcs, .. effort.Stop((0.3, 600), (0.15, 8_000)), effort.Floor(7e-3, 2e-3)];
        return new("5", "BLER against spectral efficiency from MCS 0 to 28, with 10 users.")
        {
            InPaper = true,
            Parts = [.. effort.Compared(Compact6, (20, 200), (3, 25), keys), .. effort.Compared(Compact26, (20, 240), (3, 35), keys)],
            Plots = [Grid("bler", Declared.Efficiency)],
            Claims = Claims,
        };
    }

    private static IEnumerable<Claim> Claims(Results results)
    {
        foreach (var (n, paper) in Chains.Zip([0.4, 1.0, 3.8]))
        {
            var efficiency = results.Panel(Compact6).Of("ips", n).AlongEfficiency("bler").Crossing(0.01);
            yield return new($"6 GHz compact, IPS, {n} chains: bit/s/Hz at BLER 0.01", Band.About(paper), efficiency);
        }
    }
}
