using System.Globalization;
using System.Text.Json;
using Fama.Formats;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using Microsoft.VisualBasic.FileIO;

namespace Fama.Simulation.Storage;

/// <summary>Writes results.csv, and reads it back with what the run.json beside it says of the run.</summary>
internal static class ResultsFile
{
    public const string Name = "results.csv";

    private const string Restore = "Run the scenario again to restore the file.";

    // The columns that follow those of the keys.
    private static readonly string[] Measures = ["metric", "value", "ci_low", "ci_high", "trials"];

    public static void Write(Results results, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', results.Columns.Select(PlainText.CsvCell).Concat(Measures)));
        foreach (var row in results.Rows)
        {
            string[] measures = [row.Metric, Cell(row.Value), Cell(row.Low), Cell(row.High), NumberList.Format(row.Trials)];
            writer.WriteLine(string.Join(',', row.Cells.Select(PlainText.CsvCell).Concat(measures)));
        }
    }

    /// <summary>Nine digits, or nothing for NaN.</summary>
    public static string Cell(double value) => double.IsNaN(value) ? "" : (value + 0.0).ToString("g9", CultureInfo.InvariantCulture);

    /// <summary>Whether a file starts as results do.</summary>
    public static bool IsAt(string path) =>
        AtomicFile.HasContent(path)
        && File.ReadLines(path).FirstOrDefault("").EndsWith(string.Join(',', Measures), StringComparison.Ordinal);

    public static Results Read(string path)
    {
        string file = File.Exists(path) ? path : Path.Combine(path, Name);
        if (!File.Exists(file))
            throw new InputException($"{path} holds no {Name}. Name the folder that fama run wrote.");
        var (columns, rows) = ReadRows(file);
        NameFiles(columns, rows);

        // A run.json speaks only of the results.csv beside it.
        string folder = Path.GetDirectoryName(file) ?? "", report = Path.Combine(folder, RunFiles.Report);
        if (Path.GetFileName(file) != Name || !File.Exists(report))
            return new Results(columns, rows) { Finished = true, Complete = true };
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(report));
            var run = json.RootElement;
            var settings = new Dictionary<string, string>();
            AddSettings(Member(run, "scenario"), settings);
            bool isOfThisFama = Member(run, "version").ToString() == MachineTime.ThisVersion
                && Member(run, "format").ToString() == NumberList.Format(CheckpointFile.Format);
            bool outdated = Revisions.Outdated(RevisionsOf(run)).Any() || (!isOfThisFama && Corrections.HaveOutdated(rows, folder));
            string[] marks = outdated ? [Results.OutdatedNote] : [];
            return new Results(columns, rows)
            {
                Finished = Member(run, "finished").ValueKind != JsonValueKind.False,
                Complete = Member(run, "complete").ValueKind != JsonValueKind.False,
                Settings = settings,
                Notes = [.. marks, .. Items(run, "notes").Select(note => note.ToString())],
                Inputs = [.. Items(run, "channel_files").Select(Input)],
            };
        }
        catch (JsonException exception)
        {
            throw new InputException($"{report}, line {exception.LineNumber + 1}: this is not JSON. {Restore}", exception);
        }
    }

    private static (string[] Columns, List<ResultRow> Rows) ReadRows(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        try
        {
            string[] header = parser.ReadFields() ?? [];
            if (!header.AsSpan().EndsWith(Measures) || header.Distinct().Count() < header.Length)
                throw new InputException($"{path}, line 1: the columns must differ and end in {string.Join(',', Measures)}. {Restore}");

            string[] columns = [.. header[..^Measures.Length].Select(WithoutGuard)];
            var rows = new List<ResultRow>();
            for (long line = parser.LineNumber; parser.ReadFields() is { } cells; line = parser.LineNumber)
            {
                if (cells.Length != header.Length || !cells[(columns.Length + 1)..].All(IsNumberOrBlank))
                    throw Damaged(path, line);
                double[] numbers = [.. cells[(columns.Length + 1)..].Select(ResultRow.NumberIn)];
                string[] settings = [.. cells[..columns.Length].Select(WithoutGuard)];
                var estimate = new Estimate(numbers[0], numbers[1], numbers[2]);
                rows.Add(new ResultRow(columns, settings, cells[columns.Length], estimate, (long)numbers[3]));
            }
            return (columns, rows);
        }
        catch (MalformedLineException exception)
        {
            throw Damaged(path, exception.LineNumber);
        }
    }

    // Stored rows may hold the paths as they were typed.
    private static void NameFiles(string[] columns, List<ResultRow> rows)
    {
        if (Array.IndexOf(columns, Keys.Path.Column) is not (>= 0 and var path))
            return;
        var names = FileNames.Of(rows.Select(row => row.Cells[path]));
        rows.ForEach(row => row.Cells[path] = names[row.Cells[path]]);
    }

    private static bool IsNumberOrBlank(string cell) => !double.IsNaN(ResultRow.NumberIn(cell)) || cell.ToLowerInvariant() is "" or "nan";

    // Takes off the apostrophe that keeps a spreadsheet from reading a name as a formula.
    private static string WithoutGuard(string cell) =>
        cell is ['\'', .. var text] && PlainText.CsvCell(text) == PlainText.CsvCell(cell) ? text : cell;

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    private static JsonElement[] Items(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    private static IEnumerable<(string, int)> RevisionsOf(JsonElement run) =>
        Member(run, "revisions") is not { ValueKind: JsonValueKind.Object } revisions ? [] :
        from member in revisions.EnumerateObject()
        where member.Value.ValueKind == JsonValueKind.Number
        select (member.Name, (int)member.Value.GetDouble());

    private static (string, string) Input(JsonElement file) => (Member(file, "path").ToString(), Member(file, "hash").ToString());

    // A key with several values is an array there, and a column of the rows.
    private static void AddSettings(JsonElement section, Dictionary<string, string> settings)
    {
        if (section.ValueKind != JsonValueKind.Object)
            return;
        foreach (var member in section.EnumerateObject())
        {
            if (member.Value.ValueKind == JsonValueKind.String)
                settings[member.Name] = member.Value.GetString()!;
            else if (member.Value.ValueKind == JsonValueKind.Number)
                settings[member.Name] = NumberList.Format(member.Value.GetDouble());
            else
                AddSettings(member.Value, settings);
        }
    }

    private static InputException Damaged(string path, long line) => new($"{path}, line {line}: this is not a row of results. {Restore}");
}
