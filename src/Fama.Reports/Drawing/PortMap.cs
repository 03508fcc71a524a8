using Fama.Reports.Charts;
using Fama.Simulation.Scenarios;
using SkiaSharp;
using static System.FormattableString;

namespace Fama.Reports.Drawing;

/// <summary>A method's name, the SINR that it achieves, and the ports of each of its chains, counted from 0.</summary>
internal sealed record MappedChoice(string Method, double SinrDb, IReadOnlyList<IReadOnlyList<int>> Chains)
{
    public bool HasSums => Chains.Any(chain => chain.Count > 1);

    public string Label => Invariant($"{Labels.Bare(Keys.Method.Column, Method)}: {SinrDb:F1} dB");
}

/// <summary>The ports that several methods chose, on a map of each port's own SINR: a curve for a line, shades for a grid.</summary>
/// <remarks>Sums of ports would cover the map, so they stand under it, as <see cref="ChainStrips"/>.</remarks>
internal sealed class PortMap : IPicture
{
    private const float Width = (float)Chart.PageWidth, BodyHeight = 180, KeyWidth = 52;
    private const string SinrLabel = "SINR of the port alone (dB)";

    private readonly double[] sinrDb;
    private readonly int rows;
    private readonly int indexBase;
    private readonly string title;
    private readonly (Style Style, int[] Ports)[] chosen;
    private readonly ChainStrips[] strips;
    private readonly Footer footer;

    /// <param name="sinrDb">Each port's own SINR.</param>
    /// <param name="rows">N2 of an N1 × N2 grid, whose second axis runs fastest; 1 for a line or an unknown layout.</param>
    /// <param name="choices">What each method chose.</param>
    /// <param name="title">The line above the map.</param>
    /// <param name="indexBase">What the axes count from.</param>
    public PortMap(double[] sinrDb, int rows, IReadOnlyList<MappedChoice> choices, string title, int indexBase = 1)
    {
        if (rows < 1 || sinrDb.Length % rows != 0)
            throw new InputException($"{sinrDb.Length} ports do not fill a grid whose second axis has {rows}.");
        (this.sinrDb, this.rows, this.title, this.indexBase) = (sinrDb, rows, title, indexBase);
        var styles = Style.OfMethods(choices.Select(choice => choice.Method))
            .Select(style => style with { Dash = Dash.None, Filled = false });
        var bySums = choices.Zip(styles, (choice, style) => (Choice: choice, Style: style)).ToLookup(each => each.Choice.HasSums);
        chosen = [.. bySums[false].Select(each => (each.Style, each.Choice.Chains.Select(chain => chain[0]).Distinct().ToArray()))];
        footer = new Footer([[.. bySums[false].Select(each => new LegendEntry(each.Choice.Label, each.Style))]], "", Width);
        var grid = (sinrDb.Length / rows, rows);
        strips =
        [
            .. bySums[true].Select(each =>
                new ChainStrips($"{each.Choice.Label}. The ports that each chain sums", each.Style, each.Choice.Chains, grid)),
        ];
    }

    public SKSize Size => new(Width, MathF.Ceiling(BodyHeight + footer.Height + strips.Sum(each => each.Height)));

    public void Draw(ICanvas canvas)
    {
        Frame.DrawLabel(canvas, title, new SKPoint(Width / 2, 10), Width - 12);
        var level = Scale.Fit(sinrDb);
        SKRect box = rows == 1 ? Box(level, Width - 10) : Box(Count(rows), Width - KeyWidth - 10);
        var place = rows == 1 ? DrawLine(canvas, box, level) : DrawGrid(canvas, box, level);

        // Methods often agree on a port, so their markers nest: the first is the smallest.
        for (int i = chosen.Length - 1; i >= 0; i--)
        {
            foreach (int port in chosen[i].Ports)
            {
                var outline = chosen[i].Style.Outline(place(port), 2.4f + 2 * chosen.Take(i).Count(other => other.Ports.Contains(port)));
                canvas.Polygon(outline, SKColors.White, new Pen(SKColors.White, 2));
                canvas.Polygon(outline, SKColors.Transparent, new Pen(chosen[i].Style.Ink(), 1));
            }
        }
        footer.Draw(canvas, BodyHeight);

        float top = BodyHeight + footer.Height;
        foreach (var method in strips)
        {
            method.Draw(canvas, box.Left, box.Right, top);
            top += method.Height;
        }
    }

    private Func<int, SKPoint> DrawLine(ICanvas canvas, SKRect box, Scale level)
    {
        var frame = new Frame(box, Count(sinrDb.Length), level);
        SKPoint Place(int port) => frame.At(port + indexBase, Shown(port, level));
        frame.DrawGrid(canvas);
        frame.DrawAxes(canvas, "Port", SinrLabel);
        canvas.Line([.. Enumerable.Range(0, sinrDb.Length).Select(Place)], Style.Plain.Pen());
        return Place;
    }

    private Func<int, SKPoint> DrawGrid(ICanvas canvas, SKRect box, Scale level)
    {
        var frame = new Frame(box, Count(sinrDb.Length / rows), Count(rows));
        SKPoint Place(int port, double shift) => frame.At(port / rows + indexBase + shift, port % rows + indexBase - shift);
        for (int port = 0; port < sinrDb.Length; port++)
        {
            SKPoint from = Place(port, -0.5), to = Place(port, 0.5);
            canvas.Box(new SKRect(from.X, from.Y, to.X, to.Y), Shade(level.Place(Shown(port, level))));
        }
        frame.DrawAxes(canvas, "Port along the first axis", "Port along the second axis");

        const int steps = 64;
        var key = new Frame(frame.Box with { Left = Width - 14, Right = Width - 6 }, new Scale(0, 1, false, []), level);
        for (int i = 0; i < steps; i++)
            canvas.Box(key.Box with { Bottom = key.Box.Bottom - key.Box.Height * i / steps }, Shade((i + 0.5f) / steps));
        key.DrawAxes(canvas, "", SinrLabel);
        return port => Place(port, 0);
    }

    // A dead port has an SINR of minus infinity, and is drawn at the bottom of the scale.
    private double Shown(int port, Scale level) => double.IsFinite(sinrDb[port]) ? sinrDb[port] : level.Min;

    private Scale Count(int ports) => Scale.Fit([indexBase], min: indexBase - 0.5, max: indexBase + ports - 0.5);

    private static SKRect Box(Scale vertical, float right) => new(Frame.Beside(vertical), 16, right, BodyHeight - Frame.Below());

    // From dark blue to pale yellow, with rising lightness.
    private static SKColor Shade(float t) => new((byte)(20 + 233 * t), (byte)(40 + 200 * t), (byte)(95 + 65 * t));
}
