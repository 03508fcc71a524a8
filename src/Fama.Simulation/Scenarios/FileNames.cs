namespace Fama.Simulation.Scenarios;

/// <summary>What results call the user's files. Results are passed on, so they never hold an absolute path.</summary>
internal static class FileNames
{
    /// <summary>A name for each path. An absolute one keeps only as many of its last parts as tell it from the others.</summary>
    public static Dictionary<string, string> Of(IEnumerable<string> paths)
    {
        string[] all = [.. paths.Distinct()];
        var uses = all.SelectMany(Endings).CountBy(ending => ending).ToDictionary();
        return all.ToDictionary(
            path => path, path => Path.IsPathRooted(path) ? Endings(path).FirstOrDefault(ending => uses[ending] == 1, path) : path);
    }

    /// <summary>A scenario's settings, with its channel files under their names.</summary>
    public static Settings In(Settings settings)
    {
        if (settings[Keys.Path] is not { } paths)
            return settings;
        var names = Of(paths.Values.Select(path => path.Text));
        var named = paths.Values.Select(path => new Setting(names[path.Text]) { Argument = path.Text });
        return settings.With(paths with { Values = [.. named] });
    }

    /// <summary>A message about a scenario, with names in place of the absolute paths of its files.</summary>
    public static string Within(string message, Settings settings)
    {
        var files = (settings[Keys.Path]?.Values ?? [])
            .Select(file => (Path: Path.Combine(Scenario.FolderOf(settings.Name), file.Argument), Name: file.Text))
            .Append((Path: settings.Name, Name: Path.GetFileName(settings.Name)));
        return files.Where(file => Path.IsPathRooted(file.Path))
            .OrderByDescending(file => file.Path.Length)
            .Aggregate(message, (text, file) => text.Replace(file.Path, file.Name, StringComparison.Ordinal));
    }

    // h.mat, a/h.mat, data/a/h.mat
    private static IEnumerable<string> Endings(string path)
    {
        string[] parts = path.Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(1, parts.Length).Select(count => string.Join('/', parts[^count..]));
    }
}
