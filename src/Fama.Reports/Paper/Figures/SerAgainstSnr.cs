using Fama.Simulation;
using Fama.Simulation.Statistics;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 2.</summary>
internal static class SerAgainstSnr
{
    public static Figure Create(Effort effort)
    {
        string snrs = effort.Pick("link.snr_db=-10,-5,0,5,10,15,20,25,35", "link.snr_db=-10:2.5:40");
        string[] keys = [TenUsers, Qpsk, snrs, .. effort.Stop((0.1, 2_500), (0.02, 20_000))];
        string[] longer = effort.Stop((0.01, 20_000), (0.005, 100_000));
        return new("2", "SER against SNR at 6 GHz, with 10 users and QPSK.")
        {
            InPaper = true,
            Parts =
            [
                effort.Part(Sparse6, "", (10, 130), [AllMethods, AllChains, .. keys]),

                // The claims compare the methods here, where they lie close together or make few errors.
                effort.Part(Sparse6, "35db", (20, 100), [AllMethods, AllChains, TenUsers, Qpsk, .. longer]),
                .. effort.Compared(Compact6, (2, 30), (1, 10), keys),
            ],
            Plots = [Grid("ser", "snr_db") with { SharedY = Sharing.None }],
            Claims = results => Claims(results.With("snr_db", 35)),
        };
    }

    private static IEnumerable<Claim> Claims(Results at35)
    {
        var sparse = at35.Panel(Sparse6).Metric("ser");
        var compact = at35.Panel(Compact6).Metric("ser");
        var sinr = at35.Panel(Compact6).Metric("sinr_db_mean");
        var ahead = Band.Below(1);
        var toOthers = ((string[])["ips", "dps", "ss", "cuma"]).Select(other => Ratio(sparse, "eps", other, Chains));
        var gain = sinr.Of("ss", 8).One().Minus(sinr.Of("ss", 2).One());
        return
        [
            new("6 GHz sparse: EPS is best (largest ratio of its SER to another method's)", ahead, toOthers.Largest()),
            new("6 GHz sparse, 2 and 4 chains: IPS is ahead of DPS (larger SER ratio)", ahead, Ratio(sparse, "ips", "dps", 2, 4)),
            new("6 GHz sparse, 8 chains: DPS is ahead of IPS (SER ratio)", ahead, Ratio(sparse, "dps", "ips", 8)),
            new("6 GHz sparse: SS is ahead of CUMA (largest SER ratio)", ahead, Ratio(sparse, "ss", "cuma", Chains)),
            new("6 GHz compact: SS gains little from 2 to 8 chains (dB of mean SINR)", Band.Little, gain),
            new("6 GHz compact: IPS is ahead of CUMA (largest SER ratio)", ahead, Ratio(compact, "ips", "cuma", Chains)),
            new("6 GHz compact, 2 chains: SS about equals CUMA (SER ratio)", Band.About(1), Ratio(compact, "ss", "cuma", 2)),
        ];
    }

    private static Estimate Ratio(Results ser, string better, string worse, params int[] chains) =>
        chains.Select(n => ser.Of(better, n).One().Over(ser.Of(worse, n).One())).Largest();
}
