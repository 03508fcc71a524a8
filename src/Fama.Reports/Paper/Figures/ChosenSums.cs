using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>Fama's own figure of the users that are served when the sums of ports are chosen for their SINR.</summary>
internal static class ChosenSums
{
    private const string Caption =
        "Multiplexing gain of IPS, CUMA and greedy-sum at MCS 0, from decoded blocks, under finite scattering. "
        + "CUMA and greedy-sum have the same switches; CUMA needs to know only the wanted channel.";

    public static Figure Create(Effort effort)
    {
        string[] keys = [MostUsers, "link.mcs=0", effort.Pick("receiver.rf_chains=2,8", AllChains)];

        string[] rivals = ["receiver.method=ips,cuma", .. keys, .. effort.Stop((0.15, 160), (0.04, 1_500))];

        // A selection among the hundreds of users at 26 GHz takes greedy-sum tens of milliseconds, so it gets the fewest trials.
        string[] Chosen(int trials) => ["receiver.method=greedy-sum", .. keys, .. effort.Stop((0.2, 64), (0.04, trials))];
        return new("sums", Caption)
        {
            Parts =
            [
                effort.Part(Compact6, "", (3, 20), rivals),
                effort.Part(Compact6, "greedy-sum", (16, 80), Chosen(500)),
                effort.Part(Compact26, "", (3, 30), rivals),
                effort.Part(Compact26, "greedy-sum", (70, 380), Chosen(192)),
            ],
            Plots = [Grid("multiplexing_gain", "rf_chains") with { Panels = [Joins.PanelColumn], SharedY = Sharing.None }],
            Note = "Under finite scattering.",
        };
    }
}
