using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>The ports that each chain sums, as one strip a chain under a <see cref="PortMap"/>, with the map's first axis.</summary>
/// <param name="heading">The line above the strips.</param>
/// <param name="style">The method's.</param>
/// <param name="chains">Each chain's ports, counted from 0.</param>
/// <param name="grid">The antenna's N1 × N2 ports, the second axis running fastest.</param>
internal sealed class ChainStrips(string heading, Style style, IReadOnlyList<IReadOnlyList<int>> chains, (int N1, int N2) grid)
{
    // In points. Many chains share the greatest height, and a port stays visible however many there are.
    private const float HeadingHeight = 14, Gap = 3, GreatestHeight = 400, NarrowestPort = 0.5f;

    private static readonly SKColor Open = 0xffececec;

    private readonly float pitch = Math.Min(Math.Clamp(2.5f * grid.N2, 8, 36) + Gap, GreatestHeight / chains.Count);

    public float Height => HeadingHeight + pitch * chains.Count + Gap;

    public void Draw(ICanvas canvas, float left, float right, float top)
    {
        Frame.DrawLabel(canvas, heading, new SKPoint((left + right) / 2, top + 10), right - left);
        int labelEvery = (int)MathF.Ceiling(Frame.TickSize / pitch);
        for (int chain = 0; chain < chains.Count; chain++)
        {
            var strip = SKRect.Create(left, top + HeadingHeight + chain * pitch, right - left, Math.Max(pitch - Gap, pitch / 2));
            canvas.Box(strip, Open);
            foreach (int port in chains[chain])
                canvas.Box(Cell(strip, port), style.Ink());
            if (chain % labelEvery == 0)
                canvas.Text($"{chain + 1}", new SKPoint(left - 4.5f, strip.MidY + 2.6f), Frame.TickSize, Anchor.End);
        }
    }

    private SKRect Cell(SKRect strip, int port)
    {
        float width = strip.Width / grid.N1, height = strip.Height / grid.N2;
        var (column, row) = Math.DivRem(port, grid.N2);
        float left = strip.Left + column * width, top = strip.Bottom - (row + 1) * height;
        return SKRect.Create(left, top, Math.Max(width, NarrowestPort), Math.Max(height, NarrowestPort));
    }
}
