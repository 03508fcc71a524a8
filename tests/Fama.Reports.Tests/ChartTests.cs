using Fama.Reports.Charts;
using Fama.Simulation;

namespace Fama.Reports.Tests;

public class ChartTests
{
    private const string OnePort = """
        antenna.ports = 1
        channel.model = "independent"
        link.users = [2, 3, 4]
        receiver.rf_chains = 1
        measure.outage_db = 0
        stop.trials = 100
        """;

    [Fact]
    public void Users_run_along_the_axis_with_methods_and_chains_as_curves()
    {
        var chart = Build(Made.Sweep(["ips", "ss"], [1, 2, 4]));
        var panel = Assert.Single(chart.Panels);

        Assert.Equal(("Users", "Symbol error rate", true), (panel.X.Label, panel.Y.Label, panel.Y.Scale.Log));
        Assert.Equal(["IPS", "SS", "1 RF chain", "2 RF chains", "4 RF chains"], Legend(chart));
        Assert.All(panel.Curves, curve => Assert.Equal([4, 6, 8, 10], curve.Marks.Select(mark => mark.X)));

        // Without colour, the six still differ.
        Assert.Equal(6, panel.Curves.Select(curve => (curve.Style.Marker, curve.Style.Dash)).Distinct().Count());
    }

    [Fact]
    public void Curves_that_would_crowd_go_into_panels()
    {
        var chart = Build(Made.Sweep(["ips", "ss", "cuma"], [2, 4, 8]));
        Assert.Equal(["2 RF chains", "4 RF chains", "8 RF chains"], chart.Panels.Select(panel => panel.Title));
        Assert.All(chart.Panels, panel => Assert.Equal(["IPS", "SS", "CUMA"], panel.Curves.Select(curve => curve.Label)));
    }

    [Fact]
    public void A_method_has_one_style_and_one_place_in_every_legend()
    {
        var all = Build(Made.Sweep(["mine", .. Declared.MethodNames.Reverse()], [2])).Legend.Single();
        Assert.Equal([.. Selection.Methods.All.Select(method => method.Label), "Fast FAMA", "mine"], all.Select(entry => entry.Label));
        Assert.Equal(all.Count, all.DistinctBy(entry => (entry.Style.Marker, entry.Style.Filled)).Count());

        var two = Build(Made.Sweep(["cuma", "dps"], [2])).Legend.Single();
        Assert.Equal(all.Where(entry => entry.Label is "DPS" or "CUMA"), two);
    }

    [Fact]
    public void A_gain_is_one_curve_against_spectral_efficiency_though_users_and_modulation_change()
    {
        var chart = Build(Made.Results(
            "users,modulation,mcs,target",
            "18,qpsk,0,0.1,max_users,18,17,19,100",
            "18,qpsk,0,0.1,multiplexing_gain,16,15,17,100",
            "18,qpsk,0,0.1,spectral_efficiency,0.19,0.19,0.19,100",
            "5,16qam,12,0.1,max_users,5,5,5,100",
            "5,16qam,12,0.1,multiplexing_gain,4.8,4.5,5,100",
            "5,16qam,12,0.1,spectral_efficiency,1.4,1.4,1.4,100"));

        Assert.Equal([new Mark(0.19, 16, 15, 17), new Mark(1.4, 4.8, 4.5, 5)], chart.Panels.Single().Curves.Single().Marks);
        Assert.Contains("Target BLER 0.1", chart.Note);
    }

    [Fact]
    public void An_sinr_is_not_plotted_against_what_is_sent()
    {
        var results = Made.Run("""
            preset = "6ghz-sparse"
            link = { users = 3, mcs = [0, 5, 9] }
            carrier = { prbs = 1, bandwidth_mhz = 0.2 }
            receiver = { method = "ips", rf_chains = 2 }
            stop.trials = 4
            """);
        var chart = Assert.Single(ChartBuilder.BuildAll(results, new()));
        Assert.Equal(("bler", "spectral_efficiency"), (chart.Metric, chart.Panels[0].X.Name));
    }

    [Fact]
    public void The_gain_from_an_outage_is_one_curve_whether_the_users_are_given_or_searched_for()
    {
        const string scenario = """
            channel.model = "independent"
            antenna.ports = [4, 16, 64]
            receiver = { method = "ss", rf_chains = 1 }
            measure = { outage_db = 0, extra = "outage_gain" }
            stop.trials = 100
            """;
        Assert.All(["3", "'max'"], users =>
        {
            var panel = Build(Made.Run($"{scenario}\nlink.users = {users}"), new() { Y = "outage_gain" }).Panels.Single();
            Assert.Equal([4, 16, 64], panel.Curves.Single().Marks.Select(mark => mark.X));
            Assert.False(panel.Y.Scale.Log);
        });
    }

    [Fact]
    public void No_line_runs_through_a_point_without_errors()
    {
        var panel = Rates("ips,1,0.1,0.09,0.11", "ips,2,0.01,0.008,0.012", "ips,3,0,0,0.003", "ips,4,0.001,0.0005,0.002");
        Assert.Equal([1, 2], panel.LinesOf(panel.Curves[0]).Single().Select(mark => mark.X));
        Assert.Equal(new Limit(3, 0.003, 2, 0.01), panel.LimitsOf(panel.Curves[0]).Single());
    }

    [Fact]
    public void A_stray_error_does_not_stretch_the_axis_and_its_curve_still_shows()
    {
        var panel = Rates("ss,1,0.01,0.008,0.012", "ss,2,0.1,0.09,0.11", "ips,1,0,0,0.002", "ips,2,2e-6,5e-8,0.001");
        Assert.InRange(panel.Y.Scale.Min, 1e-4, 5e-4);
        Assert.Equal([0.002, 0.001], panel.LimitsOf(panel.Curves[0]).Select(limit => limit.Y));
    }

    [Fact]
    public void The_better_curves_arrow_does_not_float_above_a_worse_curve()
    {
        string[] better = ["ips,1,0,0,0.002", "ips,2,0.02,0.01,0.03"];
        Assert.Single(Rates([.. better, "ss,1,0.005,0.004,0.006"]).Curves[0].Limits);
        Assert.Empty(Rates([.. better, "ss,1,0.0005,0.0004,0.0009"]).Curves[0].Limits);
    }

    [Fact]
    public void One_failed_block_lies_clear_of_the_frame()
    {
        var panel = Rates("ips,1,0.02,0.0005,0.11", "ips,2,0.04,0.005,0.14", "ips,3,0.5,0.36,0.64");
        Assert.InRange(panel.Y.Scale.Place(0.02), 0.05, 0.5);
    }

    [Fact]
    public void A_closed_form_is_a_line_through_its_simulated_points()
    {
        var curves = Build(Made.Run($"{OnePort}\nreceiver.method = 'ss'\nmeasure.extra = 'outage_theory'")).Panels.Single().Curves;
        (Curve line, Curve points) = (curves.Single(curve => curve.IsFormula), curves.Single(curve => !curve.IsFormula));

        Assert.Equal((Marker.None, Dash.Solid, Dash.None), (line.Style.Marker, line.Style.Dash, points.Style.Dash));
        Assert.Equal([0.5, 0.75, 0.875], line.Marks.Select(mark => Math.Round(mark.Y, 3)));
        Assert.Equal(line.Marks.Select(mark => mark.X), points.Marks.Select(mark => mark.X));
    }

    [Theory]
    [InlineData("ss", 1)]
    [InlineData("fast", 2)]
    public void The_modulation_makes_curves_of_outage_only_where_it_changes_the_outage(string method, int curves)
    {
        var results = Made.Run($"{OnePort}\nreceiver.method = '{method}'\nlink.modulation = ['qpsk', '16qam']");
        Assert.Equal(curves, Build(results, new() { Y = "outage" }).Panels.Single().Curves.Count);
    }

    [Fact]
    public void Thresholds_make_a_cdf_without_a_wall_of_arrows()
    {
        var rows =
            from users in Enumerable.Range(2, 12)
            from threshold in Enumerable.Range(-5, 8)
            select $"{users},{threshold},outage," + (threshold < 0 ? "0,0,0.004,1000" : $"{threshold + 1}e-1,0.05,0.4,1000");
        var panel = Build(Made.Results("users,outage_db", rows)).Panels.Single();

        Assert.Equal(("SINR threshold (dB)", "Outage probability (CDF of the SINR)"), (panel.X.Label, panel.Y.Label));
        Assert.All(panel.Curves, curve => Assert.Equal(-1, panel.LimitsOf(curve).Single().X));
    }

    [Fact]
    public void Rare_outages_are_drawn_with_or_without_an_interval()
    {
        var chart = Build(Made.Results("ports", "5,outage,1e-2,9e-3,1.1e-2,900", "9,outage,1e-9,5e-10,2e-9,900", "14,outage,3e-15,,,900"));
        var panel = chart.Panels.Single();

        Assert.Equal([true, true, false], panel.MarkersOf(panel.Curves[0]).Select(mark => mark.HasInterval));
        Assert.InRange(panel.Y.Scale.Min, 1e-15, 3e-15);
        Assert.Contains("No interval is known for 1 point.", chart.Note);
    }

    [Fact]
    public void Runs_share_a_panel_under_their_labels_and_what_tells_them_apart_makes_no_more_curves()
    {
        static Results At(int snr) => Made.Sweep(["ips", "ss"], [2]).WithColumn("snr_db", $"{snr}");
        var panel = Build(Joins.Compare([("low", At(5)), ("high", At(35))])).Panels.Single();

        Assert.Equal(["IPS, low", "IPS, high", "SS, low", "SS, high"], panel.Curves.Select(curve => curve.Label));
        Assert.Throws<InputException>(() => Joins.Compare([("same", At(5)), ("same", At(35))]));
    }

    [Fact]
    public void The_users_choices_replace_the_defaults()
    {
        var options = new PlotOptions
        {
            XLabel = "U",
            YLabel = "SER",
            Legend = ["ips=Proposed, n=2"],
            XRange = (5, 9),
            Intervals = false,
            Footer = false,
        };
        var chart = Build(Made.Sweep(["ips", "ss"], [2]), options);
        var panel = chart.Panels.Single();

        Assert.Equal(("U", "SER", ""), (panel.X.Label, panel.Y.Label, chart.Note));
        Assert.Equal(["Proposed, n=2", "SS"], Legend(chart));
        Assert.Equal([(6, false), (8, false)], panel.MarkersOf(panel.Curves[0]).Select(mark => ((int)mark.X, mark.HasInterval)));
    }

    [Fact]
    public void Curves_that_do_not_fit_are_mentioned_even_without_the_footer()
    {
        var results = Made.Sweep([.. Enumerable.Range(0, 40).Select(i => $"m{i}")], [2]);
        Assert.Contains("did not fit", Build(results, new() { Footer = false }).Note);
    }

    [Theory]
    [InlineData("ports", "1", "1 port")]
    [InlineData("ports", "150x3", "150×3 ports")]
    [InlineData("modulation", "16qam", "16-QAM")]
    [InlineData("preset", "26ghz-sparse", "26 GHz sparse")]
    [InlineData("objective", "rate", "objective: rate")]
    [InlineData("method", "my_{0}", "my_{0}")]
    [InlineData("path", "2x2", "path: 2x2")]
    [InlineData("of_my.own", "3", "of my.own: 3")]
    public void A_value_is_named_as_its_key_declares(string column, string value, string words) =>
        Assert.Equal(words, Labels.Value(column, value));

    private static Chart Build(Results results, PlotOptions? options = null) => ChartBuilder.Build(results, options ?? new());

    private static string[] Legend(Chart chart) => [.. chart.Legend.SelectMany(group => group).Select(entry => entry.Label)];

    // Each row is method,users,value,low,high.
    private static Panel Rates(params string[] rows)
    {
        var lines = rows.Select(row => row.Split(',', 3)).Select(cells => $"{cells[0]},{cells[1]},ser,{cells[2]},1000");
        return Build(Made.Results("method,users", lines)).Panels.Single();
    }
}
