using Fama.Simulation;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 4.</summary>
internal static class SerAgainstUsers
{
    public static Figure Create(Effort effort)
    {
        string[] keys = [Qpsk, .. effort.Stop((0.1, 4_000), (0.05, 20_000)), effort.Floor(1e-3, 2e-4)];
        string at6 = effort.Pick("link.users=3:10,12,14,15,16,20,24,30", "link.users=2:20,22:2:30");
        string at26 = effort.Pick("link.users=4,6,8,12,16,20,30,40,60", "link.users=2:2:20,25:5:40,50,60");
        return new("4", "SER against users for the four presets, with QPSK at 35 dB.")
        {
            InPaper = true,
            Parts =
            [
                effort.Part(Sparse6, "", (10, 100), [AllMethods, AllChains, at6, .. keys]),
                .. effort.Compared(Compact6, (3, 30), (3, 25), [at6, .. keys]),
                .. effort.Compared(Sparse26, (2, 25), (1, 10), [at26, .. keys]),
                .. effort.Compared(Compact26, (4, 40), (9, 70), [at26, .. keys]),
            ],
            Plots = [Grid("ser", "users")],
            Claims = Claims,
        };
    }

    private static IEnumerable<Claim> Claims(Results results)
    {
        var ser = results.Metric("ser");
        foreach (var (n, paper) in Chains.Zip([5, 9, 15]))
        {
            var users = ser.Panel(Compact6).Of("ips", n).Along("users").Crossing(0.01);
            yield return new($"6 GHz compact, IPS, {n} chains: users at SER 0.01", Band.About(paper), users);
        }

        var sinr = results.Metric("sinr_db_mean").With("users", 20);
        var changes =
            from method in (string[])["ips", "ss", "cuma"]
            from n in Chains
            select sinr.Panel(Compact26).Of(method, n).One().Minus(sinr.Panel(Sparse26).Of(method, n).One()).Abs();
        var largest = changes.Largest();
        yield return new("26 GHz, 20 users: denser ports change little (largest change in dB of mean SINR)", Band.Little, largest);

        var ratios =
            from panel in (string[])[Sparse26, Compact26]
            from n in Chains
            let many = ser.With("users", 60).Panel(panel)
            select many.Of("cuma", n).One().Over(many.Of("ips", n).One());
        yield return new("26 GHz, 60 users: CUMA is ahead of IPS (largest SER ratio)", Band.Below(1), ratios.Largest());
    }
}
