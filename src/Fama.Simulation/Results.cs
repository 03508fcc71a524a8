using Fama.Formats;

namespace Fama.Simulation;

/// <summary>What a scenario measured: one row for each point and metric.</summary>
public sealed partial class Results
{
    internal const string OutdatedNote = "Outdated results: Fama has been corrected since, so some are wrong. Run the scenario again.";

    internal Results(IReadOnlyList<string> columns, IReadOnlyList<ResultRow> rows) => (Columns, Rows) = (columns, rows);

    /// <summary>The columns that tell the points apart.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows, in the order of the sweep.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>Whether the shard has done its share.</summary>
    internal bool Finished { get; init; }

    /// <summary>Whether these are the whole scenario's final results. Those of a shard or an interrupted run are not.</summary>
    public bool Complete { get; internal init; }

    /// <summary>What a reader of the rows should know.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>The note on rows from before a correction, if there are any. Every table and plot of them must show it.</summary>
    internal IEnumerable<string> Outdated => Notes.Where(note => note == OutdatedNote);

    /// <summary>The channel files behind the rows, each with the hash of its content.</summary>
    internal IReadOnlyList<(string Path, string Digest)> Inputs { get; init; } = [];

    /// <summary>The keys that have one value in the whole scenario, by column, with presets and defaults filled in.</summary>
    internal IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>Refuses an output that would replace a channel file. Results do not say where that is, so its name and hash tell.</summary>
    internal void RefuseInput(string path)
    {
        if (Inputs.Count == 0 || !AtomicFile.HasContent(path))
            return;
        string name = Path.GetFileName(path), digest = ArrayFile.Fingerprint(path);
        if (Inputs.Any(input => input.Digest == digest || Path.GetFileName(input.Path).Equals(name, StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"{path} has the name or the content of the run's channel file. Choose another name.");
    }

    // The name of a file's facts starts with a line that has its path. An array's has no lines.
    internal static List<(string Path, string Digest)> InputsOf(Scenario scenario) =>
    [
        .. scenario.Files.Facts.Where(file => file.Key.Contains('\n'))
            .Select(file => (file.Key.Split('\n')[0], file.Value.Digest)).Distinct(),
    ];

    internal static Dictionary<string, string> SettingsOf(Scenario scenario) => scenario.Settings.Table.All
        .Select(key => (key.Column, Values: scenario.Values(key)))
        .Where(key => key.Values.Count == 1)
        .ToDictionary(key => key.Column, key => key.Values[0].Text);

    /// <summary>The same run with only some of its rows.</summary>
    internal Results Where(Func<ResultRow, bool> keep) => With(Columns, [.. Rows.Where(keep)]);

    /// <summary>The same run with other rows.</summary>
    internal Results With(IReadOnlyList<string> columns, IReadOnlyList<ResultRow> rows) => new(columns, rows)
    {
        Finished = Finished,
        Complete = Complete,
        Notes = Notes,
        Inputs = Inputs,
        Settings = Settings,
    };
}
