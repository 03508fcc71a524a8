using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>Fama's own figure of what is left of each method when ports are measured with pilots, and when the channel moves.</summary>
internal static class BuildableReceiver
{
    private const string Sounded = "Sounding", Delayed = "Delay at 20 Hz Doppler";

    private const string Caption =
        "IPS, multistart and CUMA on 6 GHz compact with 10 users and 8 chains. Sounding observes some of the 450 ports with 10 pilot "
        + "symbols a slot, and the net rate charges for them in 500 symbols. In the last panel every port is known, but the data is "
        + "sent after a delay, with weights from then.";

    public static Figure Create(Effort effort)
    {
        string trials = effort.Pick("stop.trials=50", "stop.trials=600");
        string[] keys = ["receiver.method=ips,multistart,cuma", "receiver.rf_chains=8", TenUsers, trials];
        string observed = effort.Pick("8,16,24,32,48,96", "8,16,24,32,40,48,64,96,128");
        string delays = effort.Pick("0,0.5,1,2,4", "0,0.1,0.25,0.5,1,1.5,2,3,4");
        string[] sounding = [.. keys, $"sounding.observed_ports={observed}", "link.coherence_symbols=500"];
        string[] ageing = [.. keys, "channel.doppler_hz=20", $"receiver.delay_ms={delays}"];
        return new("receiver", Caption)
        {
            // An estimated covariance cannot be sounded, and a file cannot be aged.
            GivesWay = true,
            Note = "The net rate is for a channel that holds for 500 symbols.",
            Parts =
            [
                effort.Part(Compact6, "sounding", (5, 85), sounding) with { Panel = Sounded },
                effort.Part(Compact6, "delay", (4, 85), ageing) with { Panel = Delayed },
            ],
            Plots =
            [
                Plot("sinr_db_mean", "observed_ports", Sounded),
                Plot("net_rate", "observed_ports", Sounded),
                Plot("sinr_db_mean", "delay_ms", Delayed),
            ],
        };
    }

    private static PlotOptions Plot(string metric, string x, string panel) =>
        Grid(metric, x) with { Where = [$"{Joins.PanelColumn}={panel}"], Panels = [Joins.PanelColumn] };
}
