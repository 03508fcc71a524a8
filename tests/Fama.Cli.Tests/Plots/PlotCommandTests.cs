namespace Fama.Cli.Tests.Plots;

public sealed class PlotCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public PlotCommandTests() => folder.Write("results.csv", string.Join('\n',
    [
        "users,method,rf_chains,metric,value,ci_low,ci_high,trials",
        .. from users in (int[])[4, 6, 8]
           from method in (string[])["ips", "ss"]
           from chains in (int[])[2, 4]
           select $"{users},{method},{chains},rate,0.{users},0.1,0.9,100",
    ]));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Other_axes_and_a_filter_are_drawn()
    {
        Tool.Run(folder, "plot", ".", "--x", "rf_chains", "--where", "users=4:6", "--where", "method=ss", "--out", "a/b.svg").Succeeded();
        string svg = File.ReadAllText(folder["a/b.svg"]);
        Assert.All([">RF chains<", ">4 users<", ">6 users<", ">0.5<"], text => Assert.Contains(text, svg));
        Assert.All([">8 users<", ">IPS<"], text => Assert.DoesNotContain(text, svg));
    }

    [Fact]
    public void Several_folders_go_into_one_plot_under_their_labels()
    {
        foreach (var (name, rate) in new[] { ("a", 1), ("b", 2) })
        {
            Directory.CreateDirectory(folder[name]);
            folder.Write($"{name}/results.csv", $"users,metric,value,ci_low,ci_high,trials\n4,rate,{rate}.5,,,9\n6,rate,{rate},,,9");
        }

        Tool.Run(folder, "plot", "b", "a", "--labels", "New,Old", "--out", "both.csv").Succeeded();
        Assert.Equal(["users,New,Old", "4,2.5,1.5", "6,2,1"], File.ReadAllLines(folder["both.csv"]));
        Tool.Run(folder, "plot", "a", "b").Refused("--out");
    }

    [Fact]
    public void A_filter_takes_names_as_the_legend_prints_them()
    {
        folder.Write(
            "results.csv",
            "modulation,metric,value,ci_low,ci_high,trials\nqpsk,ser,0.1,0.1,0.1,9\n16qam,ser,0.2,0.2,0.2,9\n64qam,ser,0.3,0.3,0.3,9");
        Tool.Run(folder, "plot", ".", "--where", "modulation=QPSK, 16-QAM", "--out", "a.svg").Succeeded();
        Assert.Contains(">16-QAM<", File.ReadAllText(folder["a.svg"]));
        Assert.DoesNotContain(">64-QAM<", File.ReadAllText(folder["a.svg"]));
    }

    [Theory]
    [InlineData("--x-scale")]
    [InlineData("--y-scale")]
    public void A_logarithmic_axis_takes_no_negative_values(string option)
    {
        folder.Write("results.csv", "snr_db,metric,value,ci_low,ci_high,trials\n-10,sinr_db_mean,-8,-9,-7,100\n10,sinr_db_mean,8,7,9,100");
        Tool.Run(folder, "plot", ".", option, "log").Refused($"{option} linear");
    }

    [Theory]
    [InlineData("--y", "ser", "Choose from rate")]
    [InlineData("--x", "chains", "Did you mean rf_chains?")]
    [InlineData("--where", "method=eps", "Choose from ips, ss")]
    [InlineData("--out", "plot.eps", ".png, .svg, .pdf, .tex, .csv or .json")]
    [InlineData("--out", "results.csv", "another name")]
    [InlineData("--legend", "eps=Optimum", "OLD is one of IPS;")]
    [InlineData("--labels", "a,b", "2 labels for 1 folder")]
    [InlineData("--size", "800x600", "inches")]
    [InlineData("--x-range", "9,4", "MIN below MAX")]
    public void A_wrong_option_is_refused_with_the_choices(string option, string value, string fix) =>
        Tool.Run(folder, "plot", ".", option, value).Refused(fix);
}
