using System.Text;
using System.Text.Json;
using Fama.Formats;
using Fama.Simulation;
using Fama.Simulation.Scenarios;

namespace Fama.Reports.Paper;

/// <summary>A figure's scenario with the user's <c>--set</c> options in it: its keys, and what they read as.</summary>
internal sealed record PartScenario(Figure Figure, FigurePart Part, IReadOnlyList<Axis> Axes, Scenario Scenario)
{
    private const string Invitation = "# An ordinary scenario: copy it, change it, and give it to fama run.";

    /// <summary>Its result folder within the reproduction's. Its file is this with <c>.toml</c> added.</summary>
    public string Folder => $"{Figure.Folder}/{Part.Name}";

    /// <summary>Whether a file starts as a figure's scenario does.</summary>
    public static bool IsAt(string path) => AtomicFile.HasContent(path) && File.ReadLines(path).ElementAtOrDefault(1) == Invitation;

    public static PartScenario Create(Figure figure, FigurePart part, IReadOnlyList<string> overrides)
    {
        string name = $"{figure.Folder}/{part.FileName}";
        var own = new Settings(name, [], part.Keys.Select(TomlEntries.ParseOverride), []);
        var fitting = overrides.Where(assignment => Fits(own, TomlEntries.ParseOverride(assignment)));
        var entries = TomlEntries.Parse(Write(figure, own.Given, Path.GetFullPath), name);
        var changed = new Settings(name, entries, fitting.Select(TomlEntries.ParseOverride), []);

        // One --set serves all figures, so a key that means nothing here, such as the decoder of an uncoded link, stays out.
        var idle = new IdleKeys(changed, Sweep.Expand(changed)).All;
        Axis[] axes = [.. changed.Given.ExceptBy(idle, axis => axis.Key)];
        return new PartScenario(figure, part, axes, Scenario.Parse(Write(figure, axes, Path.GetFullPath), name));
    }

    /// <summary>The text of its file in a folder, from which a channel file's path then starts.</summary>
    public string Toml(string folder) => Write(Figure, Axes, path => Path.GetRelativePath(folder, path));

    // No option may take away the metric that the figure draws.
    private static bool Fits(Settings own, Entry entry)
    {
        var key = Keys.Find(entry.Key);
        if (key == Keys.Preset)
            throw new InputException($"{entry.Source}: presets are the figures' panels. Set their keys instead, such as antenna.ports.");
        if (key == Keys.Users)
        {
            bool searches = entry.Items.Any(item => item.Text.Contains(GeneralParameters.MaxUsers, StringComparison.OrdinalIgnoreCase));
            return searches == (own[Keys.Users]!.Values[0].Text == GeneralParameters.MaxUsers);
        }
        return !(key == Keys.Mcs || key == Keys.Modulation || key == Keys.MaxTrials) || own[key] is not null;
    }

    private static string Write(Figure figure, IEnumerable<Axis> axes, Func<string, string> spellPath)
    {
        var text = new StringBuilder($"# {figure.Heading}. {figure.Caption}\n");
        text.Append(Invitation).Append('\n');
        foreach (var section in axes.GroupBy(axis => axis.Key.Section))
        {
            text.Append(section.Key.Length > 0 ? $"\n[{section.Key}]\n" : "\n");
            foreach (var axis in section)
                text.Append(axis.Key.Column).Append(" = ").Append(Value(axis, spellPath)).Append('\n');
        }
        return text.ToString();
    }

    private static string Value(Axis axis, Func<string, string> spellPath)
    {
        var values = axis.Values;
        bool gridKey = axis.Key == Keys.Ports || axis.Key == Keys.Size;
        var steps = values.Zip(values.Skip(1), (before, after) => after.Number - before.Number).Distinct().ToList();
        if (values.Count > 4 && !gridKey && steps is [not double.NaN and var step])
            return step == 1 ? $"\"{values[0]}:{values[^1]}\"" : $"\"{values[0]}:{Setting.Of(step)}:{values[^1]}\"";

        string One(Setting value) => gridKey || double.IsNaN(value.Number)
            ? JsonSerializer.Serialize(axis.Key == Keys.Path ? spellPath(value.Text) : value.Text)
            : value.Text;
        return values.Count == 1 ? One(values[0]) : $"[{string.Join(", ", values.Select(One))}]";
    }
}
