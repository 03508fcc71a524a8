using Fama.Cli.Plots;

namespace Fama.Cli.Reproduction;

/// <summary>One scenario of a figure.</summary>
/// <param name="Name">Its file's and its folder's name.</param>
/// <param name="Panel">The panel that its results join.</param>
/// <param name="Seconds">Its rough processor time, which weighs it in the time remaining.</param>
/// <param name="Keys">Its keys, as <c>--set</c> takes them: the last value of a key counts.</param>
internal sealed record FigurePart(string Name, string Panel, double Seconds, IReadOnlyList<string> Keys);

/// <summary>A figure: the scenarios behind it, and how their joined results are drawn.</summary>
/// <param name="Name">The paper's number, or a word for a figure of Fama's own.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Parts">Its scenarios.</param>
/// <param name="Plot">Its axes, curves and panels.</param>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<FigurePart> Parts, PlotChoice Plot)
{
    /// <summary>The column of the joined results that says which panel a row belongs to.</summary>
    public const string PanelColumn = "panel";

    /// <summary>Whether the joined results name each scenario's ports in place of its panel.</summary>
    public bool ByPorts { get; init; }

    /// <summary>Adds the rows that come from formulas.</summary>
    public Func<ResultTable, ResultTable> Complete { get; init; } = table => table;

    /// <summary>Adjusts the chart's axes.</summary>
    public Func<Chart, Chart> Finish { get; init; } = chart => chart;

    public bool IsOurs => !char.IsAsciiDigit(Name[0]);

    public string Folder => IsOurs ? $"extra-{Name}" : $"figure-{Name}";

    public string Heading => IsOurs ? $"Not in the paper: {Name}" : $"Figure {Name}";

    public Chart Draw(ResultTable table) => Finish(ChartBuilder.Build(table, Plot)) with { Title = IsOurs ? "Fama's own figure, not in the paper" : "" };
}
