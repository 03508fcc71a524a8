using System.Xml.Linq;
using Fama.Reports.Charts;
using Fama.Reports.Drawing;
using Fama.Simulation;
using SkiaSharp;

namespace Fama.Reports.Tests;

public sealed class PictureTests : IDisposable
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_folder_gets_three_formats_and_says_when_it_is_partial()
    {
        Made.Sweep(["ips", "ss"], [2]).WriteCsv(folder["results.csv"]);
        List<string> Draw() => Report.PlotInto(Results.Read(folder.Path), folder.Path, new());
        Assert.Equal(["ser.png", "ser.svg", "ser.pdf"], Draw().Select(Path.GetFileName));
        Assert.DoesNotContain(Labels.Partial, File.ReadAllText(folder["ser.svg"]));
        Assert.Contains("FamaSans", File.ReadAllText(folder["ser.pdf"]));

        // Only the axis label lies in the leftmost strip, so ink there shows that text is drawn.
        using var png = SKBitmap.Decode(folder["ser.png"]);
        Assert.Contains(Enumerable.Range(0, png.Height * 2 / 3), y => png.GetPixel(32, y).Red < 100);

        folder.Write("run.json", """{"complete": false}""");
        Draw();
        Assert.Contains(Labels.Partial, File.ReadAllText(folder["ser.svg"]));
    }

    [Fact]
    public void A_users_text_stays_text()
    {
        var results = Made.Results("path", "\"<b>&,\u0001\",rate,1,1,1,9", "λ,rate,2,2,2,9");
        var svg = Drawn(results, new() { Title = "</text><script/>" });

        Assert.Contains("</text><script/>", Texts(svg));
        Assert.Contains("<b>&, ", Texts(svg));
    }

    [Fact]
    public void The_size_and_the_font_size_are_those_asked_for()
    {
        var svg = Drawn(Made.Sweep(["ips", "ss"], [2]), new() { Size = (5, 4), FontSize = 12 }).Root!;
        Assert.Equal(("360pt", "288pt"), (svg.Attribute("width")!.Value, svg.Attribute("height")!.Value));

        double pointsPerUnit = 360 / ResultRow.NumberIn(svg.Attribute("viewBox")!.Value.Split(' ')[2]);
        Assert.Equal(12, (double)svg.Elements(Svg + "text").Single(text => text.Value == "Users").Attribute("font-size")! * pointsPerUnit);
    }

    [Theory]
    [InlineData(LegendPlace.TopLeft, true, true)]
    [InlineData(LegendPlace.TopRight, false, true)]
    [InlineData(LegendPlace.BottomLeft, true, false)]
    [InlineData(LegendPlace.BottomRight, false, false)]
    public void The_legend_stands_in_the_corner_asked_for(LegendPlace place, bool left, bool top)
    {
        var svg = Drawn(Made.Sweep(["ips", "ss"], [2]), new() { LegendPlace = place, Size = (4, 4) });
        var entry = svg.Descendants(Svg + "text").Single(text => text.Value == "IPS");
        Assert.Equal((left, top), ((double)entry.Attribute("x")! < 144, (double)entry.Attribute("y")! < 144));
    }

    [Theory]
    [InlineData(false, 0, 0)]
    [InlineData(false, -300, 1e-9)]
    [InlineData(false, 25.0001, 25.0002)]
    [InlineData(true, 1, 1)]
    [InlineData(true, 0.31, 0.33)]
    [InlineData(true, 1e-300, 1e40)]
    public void Any_range_gets_labelled_ticks_around_its_data(bool log, double min, double max)
    {
        var scale = Scale.Fit([min, max, double.NaN], log);
        var labels = scale.Ticks.Select(tick => tick.Label + tick.Exponent).Where(label => label.Length > 0);
        Assert.InRange(labels.Distinct().Count(), 2, 12);
        Assert.All([min, max], value => Assert.InRange(scale.Place(value), 0, 1));
    }

    [Fact]
    public void The_port_map_marks_a_port_in_its_own_cell()
    {
        // Port 5 of a 3 × 2 grid, counted from 0, is the last on both axes.
        var map = new PortMap([0, 1, 2, 3, double.NegativeInfinity, 5], rows: 2, [new("ips", 5.0, [[5]])], "");
        var svg = XDocument.Parse(SvgCanvas.Render(map));
        var cell = svg.Root!.Elements(Svg + "rect").ElementAt(1 + 5);
        var corners = svg.Root.Elements(Svg + "polygon").First(shape => shape.Attribute("stroke")!.Value == "#0072b2")
            .Attribute("points")!.Value.Split(' ').Select(corner => corner.Split(',').Select(ResultRow.NumberIn).ToArray()).ToList();

        Assert.Equal((double)cell.Attribute("x")! + (double)cell.Attribute("width")! / 2, corners.Average(corner => corner[0]), 0.1);
        Assert.Equal((double)cell.Attribute("y")! + (double)cell.Attribute("height")! / 2, corners.Average(corner => corner[1]), 0.1);
        Assert.Equal(16, (double)cell.Attribute("y")!, 0.1);
    }

    [Fact]
    public void The_port_map_gives_each_sum_a_strip_under_the_maps_columns()
    {
        var map = new PortMap([0, 1, 2, 3, 4, 5], rows: 2, [new("cuma", 5.0, [[0, 3], [3, 4]])], "");
        var svg = XDocument.Parse(SvgCanvas.Render(map));
        var boxes = svg.Root!.Elements(Svg + "rect").ToList();
        var closed = boxes.Where(box => box.Attribute("fill")!.Value == "#009e73").ToList();

        Assert.Contains("CUMA: 5.0 dB. The ports that each chain sums", Texts(svg));
        Assert.Equal(4, closed.Count);
        Assert.All(closed.Zip([0, 3, 3, 4]), pair =>
            Assert.Equal((double)boxes[1 + pair.Second].Attribute("x")!, (double)pair.First.Attribute("x")!, 0.1));

        // Down the page: the first chain's upper row and its lower one, then the second chain's.
        Assert.Equal([1, 0, 2, 3], Enumerable.Range(0, 4).OrderBy(i => (double)closed[i].Attribute("y")!));
    }

    private static string[] Texts(XDocument svg) => [.. svg.Descendants(Svg + "text").Select(text => text.Value)];

    private XDocument Drawn(Results results, PlotOptions options)
    {
        Report.Plot(results, folder["plot.svg"], options);
        return XDocument.Load(folder["plot.svg"]);
    }
}
