using System.Xml.Linq;
using Fama.Cli.Plots;
using Fama.Cli.Plots.Drawing;
using SkiaSharp;

namespace Fama.Cli.Tests.Plots;

public sealed class PlotTests : IDisposable
{
    private const string Keys = "users,snr_db,method,rf_chains,modulation,mcs,outage_db";
    private const string Measures = "metric,value,ci_low,ci_high,trials";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Users_run_along_the_axis_with_methods_and_chains_as_curves()
    {
        var chart = Build("ser", UserSweep());

        Assert.Equal(("Users", "Symbol error rate", true), (chart.X.Label, chart.Y.Label, chart.Y.Log));
        Assert.Equal([["IPS", "SS"], ["2 RF chains", "4 RF chains"]], chart.Legend.Select(group => group.Select(entry => entry.Label).ToArray()));
        var curves = Assert.Single(chart.Panels).Curves;
        Assert.All(curves, curve => Assert.Equal([4, 6, 10], curve.Marks.Select(mark => mark.X)));

        // Without colour, the four still differ.
        Assert.Equal(4, curves.Select(curve => (curve.Style.Marker, curve.Style.Dash)).Distinct().Count());
    }

    [Fact]
    public void A_gain_is_one_curve_against_spectral_efficiency_though_users_and_modulation_change()
    {
        var chart = Build("multiplexing_gain", $"""
            {Keys},{Measures}
            18,35,ips,2,qpsk,0,,max_users,18,17,19,100
            18,35,ips,2,qpsk,0,,multiplexing_gain,16,15,17,100
            18,35,ips,2,qpsk,0,,spectral_efficiency,0.19,0.19,0.19,100
            5,35,ips,2,16qam,12,,max_users,5,5,5,100
            5,35,ips,2,16qam,12,,multiplexing_gain,4.8,4.5,5,100
            5,35,ips,2,16qam,12,,spectral_efficiency,1.4,1.4,1.4,100
            """);

        Assert.Equal([new Mark(0.19, 16, 15, 17), new Mark(1.4, 4.8, 4.5, 5)], Assert.Single(Assert.Single(chart.Panels).Curves).Marks);
    }

    [Fact]
    public void No_line_runs_to_a_point_without_errors()
    {
        var style = Style.Nth(0);
        Mark[] marks = [new(1, 0.1, 0.1, 0.1), new(2, 0.01, 0.01, 0.01), new(3, 0, 0, 0.003), new(4, 0.001, 0.001, 0.001)];
        var svg = XDocument.Parse(SvgCanvas.Render(new ChartPicture(new Chart(new Axis("x"), new Axis("y", Log: true), [new Panel("", [new Curve(style, marks)])], []))));

        var line = Assert.Single(svg.Descendants(Svg + "g").Elements(Svg + "polyline"));
        Assert.Equal(2, line.Attribute("points")!.Value.Split(' ').Length);
        Assert.Contains(Texts(svg), text => text.Contains("upper limit", StringComparison.Ordinal));
    }

    [Fact]
    public void A_folder_gets_three_formats_and_says_when_it_is_partial()
    {
        folder.Write("results.csv", UserSweep());
        Assert.Equal(["ser.png", "ser.svg", "ser.pdf"], ResultPlots.Draw(folder.Path).Select(Path.GetFileName));
        Assert.DoesNotContain(ResultPlots.PartialMark, File.ReadAllText(folder["ser.svg"]));
        Assert.Contains("FamaSans", File.ReadAllText(folder["ser.pdf"]));

        // Only the axis label lies in the leftmost strip, so ink there shows that text is drawn.
        using var png = SKBitmap.Decode(folder["ser.png"]);
        Assert.Contains(Enumerable.Range(0, png.Height * 2 / 3), y => png.GetPixel(32, y).Red < 100);

        folder.Write("run.json", """{"complete": false}""");
        ResultPlots.Draw(folder.Path);
        Assert.Contains(ResultPlots.PartialMark, File.ReadAllText(folder["ser.svg"]));
    }

    [Fact]
    public void A_users_text_stays_text()
    {
        var chart = Build("rate", $"path,{Measures}\n\"<b>&,\u0001\",rate,1,1,1,9\nλ,rate,2,2,2,9\n");
        var svg = XDocument.Parse(SvgCanvas.Render(new ChartPicture(chart with { Title = "</text><script/>" })));

        Assert.Contains("</text><script/>", Texts(svg));
        Assert.Contains("<b>&, ", Texts(svg));
    }

    [Theory]
    [InlineData("a,b\n1,2\n", "line 1")]
    [InlineData($"users,{Measures}\n1,ser,0.1,0,1,5\n2,ser,0.1\n", "line 3")]
    [InlineData($"users,{Measures}\n1,ser,often,0,1,5\n", "line 2")]
    public void A_damaged_table_is_refused_by_line(string text, string place) =>
        Assert.Contains(place, Assert.Throws<InputException>(() => Build("ser", text)).Message);

    [Theory]
    [InlineData(false, 0, 0)]
    [InlineData(false, -300, 1e-9)]
    [InlineData(false, 25.0001, 25.0002)]
    [InlineData(true, 1, 1)]
    [InlineData(true, 0.31, 0.33)]
    [InlineData(true, 1e-300, 1e40)]
    public void Any_range_gets_labelled_ticks_around_its_data(bool log, double min, double max)
    {
        var scale = Scale.Fit(new Axis("", log), [min, max, double.NaN]);
        Assert.InRange(scale.Ticks.Select(tick => tick.Label + tick.Exponent).Where(label => label.Length > 0).Distinct().Count(), 2, 10);
        Assert.All([min, max], value => Assert.InRange(scale.Place(value), 0, 1));
    }

    [Fact]
    public void The_port_map_marks_a_port_in_its_own_cell()
    {
        // Port 5 of a 3 × 2 grid, counted from 0, is the last on both axes.
        var svg = XDocument.Parse(SvgCanvas.Render(new PortMap([0, 1, 2, 3, double.NegativeInfinity, 5], rows: 2, [("IPS", [5])], "")));
        var cell = svg.Root!.Elements(Svg + "rect").ElementAt(1 + 5);
        var corners = svg.Root.Elements(Svg + "polygon").First(shape => shape.Attribute("stroke")!.Value == "#0072b2").Attribute("points")!.Value
            .Split(' ').Select(corner => corner.Split(',').Select(ResultTable.Number).ToArray()).ToList();

        Assert.Equal((double)cell.Attribute("x")! + (double)cell.Attribute("width")! / 2, corners.Average(corner => corner[0]), 0.1);
        Assert.Equal((double)cell.Attribute("y")! + (double)cell.Attribute("height")! / 2, corners.Average(corner => corner[1]), 0.1);
        Assert.Equal(16, (double)cell.Attribute("y")!, 0.1);
    }

    private static string[] Texts(XDocument svg) => [.. svg.Descendants(Svg + "text").Select(text => text.Value)];

    private static string UserSweep() => string.Join('\n',
    [
        $"{Keys},{Measures}",
        .. from users in (int[])[10, 4, 6] from method in (string[])["ips", "ss"] from chains in (int[])[2, 4] select $"{users},35,{method},{chains},qpsk,,,ser,0.{users},0.01,0.9,100",
    ]);

    private Chart Build(string metric, string csv) => ChartBuilder.Build(ResultTable.Read(folder.Write("results.csv", csv)), new PlotChoice(metric));
}
