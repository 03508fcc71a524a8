using System.Text;
using Fama.Formats;
using Fama.Reports.Charts;
using Fama.Simulation.Storage;

namespace Fama.Reports.Export;

/// <summary>A chart's curves as CSV: a row for each x, and columns for each curve and its interval.</summary>
/// <remarks>Where the numbers alone would mislead, a last column has a note.</remarks>
internal static class ChartCsv
{
    public static string Write(Chart chart)
    {
        var x = chart.Panels[0].X;
        var curves = chart.Panels.SelectMany(panel => panel.Curves.Select(curve => new Columns(Name(panel, curve), curve.Marks))).ToList();

        // Two MCSs can have one spectral efficiency, so a row is an x and its occurrence on a curve.
        var places = curves.SelectMany(curve => curve.Marks.Keys).Distinct().Order().ToList();
        if (places.Exists(place => !double.IsNaN(place.X)))
            places.RemoveAll(place => double.IsNaN(place.X));

        List<IEnumerable<string>> lines = [[x.Name, .. curves.SelectMany(curve => curve.Headings)]];
        foreach (var place in places)
            lines.Add([x.Categories?[(int)place.X] ?? ResultsFile.Cell(place.X), .. curves.SelectMany(curve => curve.CellsAt(place))]);
        var notes = places.ConvertAll(place => string.Join(' ', chart.Cautions.Concat(curves.SelectMany(curve => curve.NotesAt(place)))));
        if (notes.Exists(note => note.Length > 0))
            lines = [.. lines.Zip(notes.Prepend("note"), Enumerable.Append)];
        string text = string.Concat(lines.Select(cells => string.Join(',', cells.Select(PlainText.CsvCell)) + "\n"));

        // Excel reads UTF-8 only after a byte-order mark.
        return Ascii.IsValid(text) ? text : "\ufeff" + text;
    }

    private static string Name(Panel panel, Curve curve) =>
        string.Join(", ", ((string[])[curve.Label, panel.Title]).Where(part => part.Length > 0).DefaultIfEmpty(panel.Y.Name));

    private sealed class Columns(string name, IReadOnlyList<Mark> marks)
    {
        private readonly bool hasInterval = marks.Any(mark => mark.HasInterval || mark.IsAtLeast);

        public Dictionary<(double X, int Occurrence), Mark> Marks { get; } = marks
            .GroupBy(mark => mark.X)
            .SelectMany(same => same.Index())
            .ToDictionary(mark => (mark.Item.X, mark.Index), mark => mark.Item);

        public string[] Headings => hasInterval ? [name, $"{name} ci_low", $"{name} ci_high"] : [name];

        public IEnumerable<string> CellsAt((double X, int Occurrence) place)
        {
            var mark = At(place) ?? new Mark(double.NaN, double.NaN, double.NaN, double.NaN);
            double[] numbers = hasInterval ? [mark.Y, mark.Low, mark.High] : [mark.Y];
            return numbers.Select(ResultsFile.Cell);
        }

        public string[] NotesAt((double X, int Occurrence) place) =>
            At(place) is { IsAtLeast: true } mark ? [$"{name}: {Labels.AtLeast(mark.Y)}."] : [];

        // A level line has its one value at every x.
        private Mark? At((double X, int Occurrence) place) =>
            Marks.TryGetValue(place, out var mark) || Marks.TryGetValue((double.NaN, 0), out mark) ? mark : null;
    }
}
