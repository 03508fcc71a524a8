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

        // A selection among hundreds of users takes greedy-sum tens of milliseconds, so it gets fewer trials.
        string[] rivals = ["receiver.method=ips,cuma", .. keys, .. effort.Stop((0.15, 160), (0.04, 1_500))];
        string[] chosen = ["receiver.method=greedy-sum", .. keys, .. effort.Stop((0.2, 64), (0.04, 500))];
        return new("sums", Caption)
        {
            Parts =
            [
                effort.Part(Compact6, "", (2, 20), rivals),
                effort.Part(Compact6, "greedy-sum", (5, 40), chosen),
                effort.Part(Compact26, "", (4, 50), rivals),
                effort.Part(Compact26, "greedy-sum", (40, 280), chosen),
            ],
            Plots = [Grid("multiplexing_gain", "rf_chains") with { Panels = [Joins.PanelColumn], SharedY = Sharing.None }],
            Note = "Under finite scattering.",
        };
    }
}
