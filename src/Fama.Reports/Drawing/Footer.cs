using Fama.Reports.Charts;
using SkiaSharp;

namespace Fama.Reports.Drawing;

/// <summary>The legend and the small print under the panels, where they can cover no data.</summary>
internal sealed class Footer
{
    public const float NoteSize = 6.5f;

    private const float Gap = 9, NoteHeight = 8;

    private readonly List<LegendEntry[]> rows = [];
    private readonly List<string> notes;
    private readonly float width;

    public Footer(IEnumerable<IReadOnlyList<LegendEntry>> groups, string note, float width)
    {
        this.width = width;
        notes = PlotFont.Wrap(note, NoteSize, width - 12);
        foreach (var group in groups.Where(group => group.Count > 0))
        {
            // A group takes the fewest rows that fit, and fills them evenly.
            var entries = group.Select(entry => LegendBox.Fit(entry, width - 2 * Gap)).ToList();
            int perRow = entries.Count;
            for (int count = 2; perRow > 1 && entries.Chunk(perRow).Any(row => row.Sum(Width) > width); count++)
                perRow = (entries.Count + count - 1) / count;
            rows.AddRange(entries.Chunk(perRow));
        }
    }

    public float Height => rows.Count * LegendBox.RowHeight + notes.Count * NoteHeight + (rows.Count + notes.Count > 0 ? 4 : 0);

    public void Draw(ICanvas canvas, float top)
    {
        float y = top + LegendBox.RowHeight / 2;
        foreach (var row in rows)
        {
            float x = (width - row.Sum(Width) + Gap) / 2;
            foreach (var entry in row)
            {
                LegendBox.DrawEntry(canvas, entry, new SKPoint(x, y));
                x += Width(entry);
            }
            y += LegendBox.RowHeight;
        }
        foreach (string line in notes)
        {
            canvas.Text(line, new SKPoint(width / 2, y + 2), NoteSize, Anchor.Middle);
            y += NoteHeight;
        }
    }

    private static float Width(LegendEntry entry) => LegendBox.Width(entry) + Gap;
}
