using Fama.Reports.Charts;
using Fama.Simulation;

namespace Fama.Reports.Paper;

/// <summary>One scenario of a figure.</summary>
/// <param name="Name">Its file's and its folder's name.</param>
/// <param name="Panel">What its rows hold in the column <see cref="Joins.PanelColumn"/> of the joined results.</param>
/// <param name="Seconds">Its rough processor time, which weighs it in the time remaining.</param>
/// <param name="Keys">Its keys, as <c>--set</c> takes them: the last value of a key counts.</param>
internal sealed record FigurePart(string Name, string Panel, double Seconds, IReadOnlyList<string> Keys)
{
    public string FileName => $"{Name}.toml";
}

/// <summary>A figure: the scenarios behind it, how their joined results are drawn, and the paper's claims that they test.</summary>
/// <param name="Name">The paper's number, or a word for a figure of Fama's own.</param>
/// <param name="Caption">What it shows.</param>
internal sealed record Figure(string Name, string Caption)
{
    /// <summary>Whether the paper has it. Otherwise it is Fama's own.</summary>
    public bool InPaper { get; init; }

    /// <summary>Whether a run of several figures leaves it out where <c>--set</c> does not fit it.</summary>
    public bool GivesWay { get; init; }

    public IReadOnlyList<FigurePart> Parts { get; init; } = [];

    /// <summary>Its plots, whose panels stand together under one legend.</summary>
    public required IReadOnlyList<PlotOptions> Plots { get; init; }

    /// <summary>A sentence that starts the small print.</summary>
    public string Note { get; init; } = "";

    /// <summary>Whether the joined results name each scenario's ports in place of its panel.</summary>
    public bool ByPorts { get; init; }

    /// <summary>Adds the rows that come from formulas.</summary>
    public Func<Results, Results> Complete { get; init; } = results => results;

    /// <summary>Measures the paper's claims on the joined results.</summary>
    public Func<Results, IEnumerable<Claim>> Claims { get; init; } = _ => [];

    public string Folder => InPaper ? $"figure-{Name}" : $"extra-{Name}";

    public string Heading => InPaper ? $"Figure {Name}" : $"Not in the paper: {Name}";

    /// <summary>The claims whose points were simulated.</summary>
    public List<Claim> Test(Results results) =>
        [.. Claims(results).Where(claim => !double.IsNaN(claim.Measured.Value)).Select(claim => claim with { Figure = Name })];

    public Chart Draw(Results results)
    {
        var chart = Chart.Beside([.. Plots.Select(plot => ChartBuilder.Build(results, Fitted(plot, results)))]);
        return chart with { Title = InPaper ? "" : "Fama's own figure, not in the paper", Note = $"{Note} {chart.Note}".Trim() };
    }

    // A key that --set holds at one value has no column, so it can play no part.
    private static PlotOptions Fitted(PlotOptions plot, Results results)
    {
        bool Has(string column) => column == Declared.Efficiency || results.Rows.Any(row => row.Cell(column).Length > 0);
        return plot with
        {
            X = plot.X is { } x && Has(x) ? x : null,
            Series = plot.Series?.Where(Has).ToList(),
            Panels = plot.Panels?.Where(Has).ToList(),
        };
    }
}
