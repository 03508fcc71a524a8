namespace Fama.Reports;

/// <summary>The options of a plot as refusals name them. Each interface spells them in its own way.</summary>
internal static class PlotTerms
{
    public static readonly Term X = new("--x"), Series = new("--series"), Panels = new("--panels"), Where = new("--where");
    public static readonly Term XRange = new("--x-range"), YRange = new("--y-range"), Size = new("--size"), FontSize = new("--font-size");
    public static readonly Term Legend = new("--legend"), Place = new("--legend-place");

    /// <summary>The scale of the axis x or y, which is a switch in C#.</summary>
    public static IWorded Scaled(char axis, bool log) => new Worded(wording => wording.Language == Language.CSharp
        ? wording.Spell(new Term($"--{axis}-log"), log)
        : wording.Spell(new Term($"--{axis}-scale"), log ? "log" : "linear"));
}
