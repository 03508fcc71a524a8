using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>Renames the channel files in a checkpoint, where their names are part of the names of the work.</summary>
internal static class StoredFileNames
{
    /// <summary>The checkpoint without absolute paths, which formats 1 and 2 hold as they were typed.</summary>
    public static Checkpoint Shortened(Checkpoint saved) => Rename(saved, FileNames.Of(Digests(saved).Keys));

    /// <summary>
    /// The checkpoint with the scenario's names for the same files. A name grows when a namesake from another folder joins the sweep.
    /// </summary>
    public static Checkpoint Following(Checkpoint saved, Scenario scenario)
    {
        Dictionary<string, string> stored = Digests(saved), names = [];
        var now = Results.InputsOf(scenario);
        foreach ((string name, string digest) in now.Where(file => stored.GetValueOrDefault(file.Path) != file.Digest))
        {
            bool IsThatFile(string old) => stored[old] == digest && Path.GetFileName(old) == Path.GetFileName(name);
            if (stored.Keys.FirstOrDefault(old => IsThatFile(old) && !now.Contains((old, digest)) && !names.ContainsKey(old)) is { } same)
                names[same] = name;
        }

        // Another file that has such a name makes way, and is found again by its content.
        foreach (string taken in names.Values.Where(name => stored.ContainsKey(name) && !names.ContainsKey(name)).ToList())
            names[taken] = $"{stored[taken]}/{taken}";
        return Rename(saved, names);
    }

    private static Dictionary<string, string> Digests(Checkpoint saved) =>
        saved.Runs.SelectMany(run => Results.InputsOf(run.Scenario)).DistinctBy(file => file.Path).ToDictionary();

    private static Checkpoint Rename(Checkpoint saved, Dictionary<string, string> names)
    {
        if (names.All(name => name.Key == name.Value))
            return saved;
        List<SavedRun> runs = [.. saved.Runs.Select(run => new SavedRun(Renamed(run.Scenario), Work(run.Tallies)))];
        return saved with
        {
            Scenario = runs[0].Scenario,
            Tallies = runs[0].Tallies,
            Earlier = runs[1..],
            Functions = saved.Functions.ToDictionary(each => each.Key, each => each.Value with { Answers = Work(each.Value.Answers) }),
        };

        Scenario Renamed(Scenario scenario) => scenario.Settings[Keys.Path] is not { } paths ? scenario : new(
            scenario.Settings.With(paths with { Values = [.. paths.Values.Select(path => new Setting(NewName(path.Text)))] }),
            new ScenarioFiles(Lines(scenario.Files.Facts, prefix: "")),
            scenario.Stop.FloorOfFormat1 ? 1 : CheckpointFile.Format);

        Dictionary<string, T> Work<T>(IReadOnlyDictionary<string, T> named) => Lines(named, $"{Keys.Path.Name}=");

        // The names of work have a line channel.path=FILE, and those of files a line FILE.
        Dictionary<string, T> Lines<T>(IReadOnlyDictionary<string, T> named, string prefix) => named.ToDictionary(
            each => string.Join('\n', each.Key.Split('\n').Select(line =>
                line.StartsWith(prefix, StringComparison.Ordinal) ? prefix + NewName(line[prefix.Length..]) : line)),
            each => each.Value);

        string NewName(string name) => names.GetValueOrDefault(name, name);
    }
}
