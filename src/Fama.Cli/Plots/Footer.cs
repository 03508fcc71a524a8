using Fama.Cli.Plots.Drawing;
using SkiaSharp;

namespace Fama.Cli.Plots;

/// <summary>The legend and the small print. They stand under the panels, where they can cover no data.</summary>
internal sealed class Footer
{
    private const float Sample = 21, Gap = 9, RowHeight = 10.5f, NoteSize = 6.5f, NoteHeight = 8;

    private readonly List<List<LegendEntry>> rows = [];
    private readonly List<string> notes;
    private readonly float width;

    public Footer(IEnumerable<IReadOnlyList<LegendEntry>> groups, string note, float width)
    {
        this.width = width;
        notes = PlotFont.Wrap(note, NoteSize, width - 12);
        foreach (var group in groups.Where(group => group.Count > 0))
        {
            var entries = group.Select(entry => entry with { Label = PlotFont.Fit(entry.Label, Frame.TickSize, width - Sample - 2 * Gap) }).ToList();
            int perRow = entries.Count;
            for (int count = 2; perRow > 1 && entries.Chunk(perRow).Any(row => row.Sum(Width) > width); count++)
                perRow = (entries.Count + count - 1) / count;
            rows.AddRange(entries.Chunk(perRow).Select(row => row.ToList()));
        }
    }

    public float Height => rows.Count * RowHeight + notes.Count * NoteHeight + 4;

    public void Draw(ICanvas canvas, float top)
    {
        float y = top + RowHeight / 2;
        foreach (var row in rows)
        {
            float x = (width - row.Sum(Width) + Gap) / 2;
            foreach (var entry in row)
            {
                if (entry.Style.Dash >= 0)
                    canvas.Line([new(x, y), new(x + Sample - 3, y)], entry.Style.Pen);
                entry.Style.DrawMarker(canvas, new SKPoint(x + (entry.Style.Dash >= 0 ? (Sample - 3) / 2 : Sample - 6), y));
                canvas.Text(entry.Label, new SKPoint(x + Sample, y + 2.6f), Frame.TickSize);
                x += Width(entry);
            }
            y += RowHeight;
        }
        foreach (string line in notes)
        {
            canvas.Text(line, new SKPoint(width / 2, y + 2), NoteSize, Anchor.Middle);
            y += NoteHeight;
        }
    }

    private static float Width(LegendEntry entry) => Sample + PlotFont.Width(entry.Label, Frame.TickSize) + Gap;
}
