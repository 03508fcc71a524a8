using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Reports;

/// <summary>The words that tables and plots use for metrics, columns and their values.</summary>
internal static class Labels
{
    public const string Partial = "Partial results";

    /// <summary>A lower limit, rounded down so that it still holds.</summary>
    public static string AtLeast(double limit) =>
        $"at least {NumberList.Format(Math.Round(limit, 2, MidpointRounding.ToNegativeInfinity))}";

    /// <summary>A metric with its unit: "Mean SINR (dB)".</summary>
    public static string Metric(string name) => WithUnit(Declared.Metric(name).Label, Declared.Metric(name).Unit);

    /// <summary>A column with its unit: "SNR (dB)".</summary>
    public static string Column(string column) => WithUnit(Declared.Column(column).Label, Declared.Column(column).Unit);

    /// <summary>A value alone, where an axis or a heading already says what it is a value of: "IPS", "150×3".</summary>
    public static string Bare(string column, string value) => Declared.Column(column) switch
    {
        ChoiceParameter choice => choice.LabelOf(value),
        NumberParameter when IsNumberOrGrid(value) => value.Replace('x', '×'),
        _ => value,
    };

    /// <summary>A value with what it is a value of, for a legend or a title: "IPS", "1 port", "SNR 35 dB", "objective: rate".</summary>
    public static string Value(string column, string value)
    {
        Parameter parameter = Declared.Column(column);
        string noun = InSentence(parameter.Label), bare = Bare(column, value);
        if (value.Length == 0)
            return $"no {noun}";
        bool hasOwnWords = parameter is ComponentParameter || (parameter is ChoiceParameter && bare != value);
        if (hasOwnWords || column is Joins.RunColumn or Joins.PanelColumn)
            return bare;
        if (parameter is not NumberParameter || !IsNumberOrGrid(value))
            return $"{noun}: {value}";
        string? phrase = (value == "1" ? parameter.PhraseOfOne : null) ?? parameter.Phrase;
        return phrase?.Replace("{0}", bare) ?? $"{noun} {bare} {parameter.Unit}".TrimEnd();
    }

    /// <summary>What all of some rows share, so that their table or plot can be read alone. The seed is not among it.</summary>
    /// <param name="results">The run that the rows come from.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="shown">Columns that are named elsewhere, or that say nothing of these rows.</param>
    public static List<string> SetUp(Results results, IReadOnlyList<ResultRow> rows, IEnumerable<string> shown)
    {
        var shared = results.Settings.Where(setting => IsWorthNaming(setting.Key, results.Settings)).ToDictionary();
        foreach (string column in results.Columns)
        {
            shared.Remove(column);
            if (rows.Select(row => row.Cell(column)).Distinct().ToList() is [{ Length: > 0 } value])
                shared[column] = value;
        }
        return
        [
            .. shared.ExceptBy(shown, setting => setting.Key)
                .Select(setting => setting.Key == Keys.Path.Column ? new(setting.Key, Path.GetFileName(setting.Value)) : setting)
                .OrderBy(setting => Keys.OfColumn(setting.Key)?.Index ?? -1)
                .Select(setting => setting.Key == Keys.Target.Column ? Target(setting.Value, rows) : Value(setting.Key, setting.Value)),
        ];
    }

    /// <summary>Whether a setting tells a reader more than the preset and the defaults do.</summary>
    public static bool IsWorthNaming(string column, IReadOnlyDictionary<string, string> settings)
    {
        if (Keys.OfColumn(column) is not { } key || key == Keys.Seed || !Keys.OfPoints.Contains(key))
            return false;
        var preset = settings.TryGetValue(Keys.Preset.Column, out string? name) && Presets.Names.Contains(name) ? new Setting(name) : null;
        return key == Keys.Target || settings[column] != (Presets.Value(preset, key) ?? key.Default)?.Text;
    }

    public static string Capitalized(string text) => text is [>= 'a' and <= 'z', ..] ? char.ToUpperInvariant(text[0]) + text[1..] : text;

    // "Delay spread" loses its capital, and "RF chains" does not.
    private static string InSentence(string label) =>
        label is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..] ? char.ToLowerInvariant(label[0]) + label[1..] : label;

    // The search for the most users judges the link's error rate, or the outage where there is no link.
    private static string Target(string value, IReadOnlyList<ResultRow> rows)
    {
        var rates = rows.Select(row =>
            row.Cell(Keys.Mcs.Column).Length > 0 ? "BLER" : row.Cell(Keys.Modulation.Column).Length > 0 ? "SER" : "outage");
        return $"target {string.Join(" or ", rates.Distinct())} {value}";
    }

    private static bool IsNumberOrGrid(string value) => value.Split('x').All(part => double.IsFinite(ResultRow.NumberIn(part)));

    private static string WithUnit(string label, string? unit) => unit is null ? label : $"{label} ({unit})";
}
