using System.Globalization;
using System.Text;
using Fama.Reports.Charts;
using Fama.Reports.Drawing;
using static Fama.Reports.Export.TexText;

namespace Fama.Reports.Export;

/// <summary>A chart as pgfplots, laid out as its picture is. The file compiles alone, and can be input into a paper.</summary>
internal sealed class ChartTex(Chart chart)
{
    // TeX's lengths end at 16,384 points, so a value may lie only so many axis lengths outside its panel.
    private const double Farthest = 5;

    private readonly ChartLayout layout = new(chart);
    private readonly StringBuilder tex = new();

    public string Write()
    {
        string paper = $"paperwidth={Length(layout.Size.Width + 20)}, paperheight={Length(layout.Size.Height + 40)}";

        // LaTeX makes \@nodocument mean \relax once a document has begun.
        Add($$"""
            % A plot by Fama. Compile this file alone, or \input it into a document that has \usepackage{pgfplots}.
            \expandafter\ifx\csname @nodocument\endcsname\relax
              \def\famabegin{}\def\famaend{}%
            \else
              \documentclass{article}
              \usepackage[{{paper}}, margin=4bp]{geometry}
              \usepackage{pgfplots}
              \def\famabegin{\pagestyle{empty}\begin{document}\centering}\def\famaend{\end{document} }
            \fi
            \famabegin
            \begin{tikzpicture}[font={{Font(Frame.LabelSize)}}]
            {{Preamble}}
            \pgfplotsset{compat=1.16, every axis/.append style={
              scale only axis, anchor=north west, enlargelimits=false, grid=major, major grid style={black!16, very thin},
              tick align=outside, tick pos=left, major tick length={{Length(2.5)}}, minor tick length={{Length(1.3)}},
              tick label style={font={{Font(Frame.TickSize)}}, inner sep=2pt}, scaled ticks=false, label style={inner sep=2pt},
              title style={yshift=-7pt}, legend cell align=left, legend style={font={{Font(Frame.TickSize)}}, inner ysep=1pt} } }
            """);
        var styles = chart.Panels.SelectMany(panel => panel.Curves).Select(curve => curve.Style)
            .Concat(chart.Legend.SelectMany(group => group).Select(entry => entry.Style));
        foreach (var style in styles.DistinctBy(style => style.Colour))
            Add($$"""\definecolor{{{Colour(style)}}}{HTML}{{{style.Colour:X6}}}""");

        string middle = Length(layout.Size.Width / 2);
        AddParagraph(chart.Title, "south", $"{middle},{Length(-2 - layout.Title.Count * ChartLayout.TitleHeight)}", ChartLayout.TitleSize);
        for (int i = 0; i < chart.Panels.Count; i++)
            AddPanel(i);
        AddParagraph(chart.Note, "north", $"current bounding box.south -| {middle},0", Footer.NoteSize);
        Add(@"\end{tikzpicture}%");
        Add(@"\famaend");
        return tex.ToString();
    }

    private void AddParagraph(string text, string anchor, string place, double size)
    {
        string shape = $"align=flush center, inner sep=2pt, text width={Length(layout.Size.Width - 12)}, font={Font(size)}";
        if (text.Length > 0)
            Add($$"""\node[anchor={{anchor}}, {{shape}}] at ({{place}}) {{{Escape(text)}}};""");
    }

    private void AddPanel(int index)
    {
        var panel = chart.Panels[index];
        var box = layout.Frames[index].Box;
        Add($$"""\begin{axis}[at={{{Position(box.Left, box.Top)}}}, width={{Length(box.Width)}}, height={{Length(box.Height)}},""");
        Add($"  {AxisOptions('x', panel.X, chart.XLabelOf(index))},");
        Add($"  {AxisOptions('y', panel.Y, chart.YLabelOf(index))},");
        bool hasLegend = index == 0 && chart.LegendPlace != LegendPlace.None;
        Add($$"""  title={{{Escape(chart.TitleOf(index))}}}{{(hasLegend ? LegendOptions() : "")}}]""");

        foreach (var curve in panel.Curves)
            AddCurve(panel, curve);
        foreach (var entry in hasLegend ? chart.Legend.SelectMany(group => group) : [])
        {
            string line = entry.Style.Dash == Dash.None ? "only marks" : Line(entry.Style);
            Add($$"""\addlegendimage{{{line}}, {{Markers(entry.Style)}}} \addlegendentry{{{Escape(entry.Label)}}}""");
        }
        Add(@"\end{axis}");
    }

    private void AddCurve(Panel panel, Curve curve)
    {
        string At(double x, double y) => $"({Number(Near(x, panel.X.Scale))},{Number(Near(y, panel.Y.Scale))})";
        string Bar(Mark mark) => mark.HasInterval
            ? $" += (0,{Number(Near(mark.High, panel.Y.Scale) - mark.Y)}) -= (0,{Number(mark.Y - LowEnd(mark, panel.Y.Scale))})"
            : "";

        Add($"% {Escape(curve.Label)}".TrimEnd());
        foreach (var piece in panel.LinesOf(curve))
            AddPlot($"{Line(curve.Style)}, mark=none", piece.Select(mark => At(mark.X, mark.Y)));
        string markers = $"only marks, {Markers(curve.Style)}";
        var marks = panel.MarkersOf(curve).ToList();
        string bars = marks.Exists(mark => mark.HasInterval) ? ", error bars/.cd, y dir=both, y explicit, error mark=none" : "";
        if (marks.Count > 0)
            AddPlot(markers + bars, marks.Select(mark => At(mark.X, mark.Y) + Bar(mark)));
        foreach (var limit in panel.LimitsOf(curve))
        {
            AddPlot($"{Line(curve.Style.ToLimit)}, mark=none", [At(limit.FromX, limit.FromY), At(limit.X, limit.Y)]);
            string start = $"axis cs:{Number(limit.X)},{Number(limit.Y)}";
            Add($@"\draw[->, {Colour(curve.Style)}] ({start}) -- ([yshift={Length(limit.IsLower ? 8 : -8)}]{start});");
            AddPlot(markers, [At(limit.X, limit.Y)]);
        }
    }

    private void AddPlot(string options, IEnumerable<string> points) =>
        Add($"\\addplot[forget plot, {options}] coordinates {{\n  {string.Join("\n  ", points)}\n}};");

    private static string AxisOptions(char name, Axis axis, string label)
    {
        var scale = axis.Scale;
        var ticks = scale.Ticks.Where(tick => tick.Label.Length > 0).ToList();
        var words = ticks.Select(tick =>
            tick.Exponent.Length > 0 ? $"{{$10^{{{tick.Exponent.Replace('−', '-')}}}$}}" : $"{{{Escape(tick.Label)}}}");
        string minor = string.Join(',', scale.Ticks.Except(ticks).Select(tick => Number(tick.Value)));
        return $"{name}label={{{Escape(label)}}}, {name}mode={(scale.Log ? "log" : "normal")}, "
            + $"{name}min={Number(scale.Min)}, {name}max={Number(scale.Max)},\n  "
            + $"{name}tick={{{string.Join(',', ticks.Select(tick => Number(tick.Value)))}}}, {name}ticklabels={{{string.Join(',', words)}}}"
            + (minor.Length > 0 ? $",\n  minor {name}tick={{{minor}}}" : "");
    }

    private string LegendOptions()
    {
        if (chart.LegendPlace != LegendPlace.Below)
        {
            string side = chart.LegendPlace is LegendPlace.TopLeft or LegendPlace.BottomLeft ? "west" : "east";
            return $", legend pos={(chart.LegendPlace is LegendPlace.TopLeft or LegendPlace.TopRight ? "north" : "south")} {side}";
        }

        // The legend belongs to the first panel, and is placed in shares of that panel's sides.
        var box = layout.Frames[0].Box;
        string x = Number((layout.Size.Width / 2 - box.Left) / box.Width), y = Number((box.Bottom - layout.FooterTop) / box.Height);
        float widest = chart.Legend.SelectMany(group => group).Select(LegendBox.Width).DefaultIfEmpty().Max() * 1.1f + 10;
        int columns = Math.Max(1, (int)(layout.Size.Width / widest));
        return $",\n  legend columns={columns}, legend style={{at={{({x},{y})}}, anchor=north, draw=none, column sep=2pt}}";
    }

    private string Line(Style style)
    {
        var dashes = style.Pattern?.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {Length(length)}");
        return $"line width={Length(style.Width)}, color={Colour(style)}, "
            + (dashes is null ? "solid" : $"dash pattern={string.Join(' ', dashes)}");
    }

    private string Markers(Style style)
    {
        var (shape, turn) = style.Marker switch
        {
            Marker.None => ("none", 0),
            Marker.Circle => ("*", 0),
            Marker.Square => ("square*", 0),
            Marker.Diamond => ("square*", 45),
            Marker.Star => ("pentagon*", 0),
            Marker.TriangleLeft => ("triangle*", 90),
            Marker.TriangleDown => ("triangle*", 180),
            Marker.TriangleRight => ("triangle*", 270),
            _ => ("triangle*", 0),
        };
        string size = Length(shape == "triangle*" ? 2.6 : 1.9), fill = style.Filled ? Colour(style) : "white";
        return $"color={Colour(style)}, mark={shape}, mark size={size}, "
            + $"mark options={{solid, line width={Length(0.7)}, fill={fill}, rotate={turn}}}";
    }

    private static double Near(double value, Scale scale) => Math.Clamp(value, scale.At(-Farthest), scale.At(1 + Farthest));

    // On a logarithmic axis pgfplots subtracts with few digits, and drops a bar whose end then comes out as 0.
    private static double LowEnd(Mark mark, Scale scale) => Math.Max(Near(mark.Low, scale), scale.Log ? mark.Y / 1000 : double.MinValue);

    private static string Colour(Style style) => $"fama{style.Colour:X6}";

    private static string Number(double value) => (value + 0.0).ToString("g7", CultureInfo.InvariantCulture);

    private string Length(double length) => (length * layout.Zoom).ToString("0.##", CultureInfo.InvariantCulture) + "bp";

    private string Position(double right, double down) => $"({Length(right)},{Length(-down)})";

    private string Font(double size) => $@"\fontsize{{{Length(size)}}}{{{Length(1.2 * size)}}}\selectfont";

    private void Add(string line) => tex.Append(line.ReplaceLineEndings("\n")).Append('\n');
}
