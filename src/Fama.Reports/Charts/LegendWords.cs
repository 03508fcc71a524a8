namespace Fama.Reports.Charts;

/// <summary>The words of a legend and of panels' titles, with those that the user gave as OLD=NEW in their place.</summary>
internal sealed class LegendWords(IReadOnlyList<string> replacements)
{
    private readonly HashSet<string> used = [];
    private readonly List<string> usual = [];

    /// <summary>The words for a column's value. The user may name it by its cell or by its label.</summary>
    public string For(string column, string value) => For([Labels.Value(column, value), value]);

    public string For(string label) => For([label]);

    /// <summary>Refuses a replacement that found nothing to replace.</summary>
    public void CheckAllUsed()
    {
        if (replacements.FirstOrDefault(replacement => !used.Contains(replacement)) is not { } unused)
            return;
        string choices = usual.Count > 0 ? $"OLD is one of {string.Join("; ", usual.Distinct().Take(30))}" : "this plot has no legend";
        throw new InputException($"{PlotTerms.Legend} '{unused}' changes nothing. It takes OLD=NEW, and {choices}.");
    }

    // Either side may hold an equals sign, so the old words are matched at the start, not split off.
    private string For(string[] names)
    {
        usual.Add(names[0]);
        foreach (string name in names)
        {
            if (replacements.LastOrDefault(typed => typed.StartsWith($"{name}=", StringComparison.OrdinalIgnoreCase)) is { } found)
            {
                used.Add(found);
                return found[(name.Length + 1)..];
            }
        }
        return names[0];
    }
}
