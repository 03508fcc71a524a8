using Fama.Cli.Plots;
using Fama.Cli.Plots.Drawing;
using Fama.Cli.Terminal;
using Fama.Formats;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;

namespace Fama.Cli.Reproduction;

/// <summary>Writes each finished figure's joined results and plots, and keeps claims.csv and report.html up to date with them.</summary>
internal sealed class Publisher(Request request, string folder)
{
    private const string ClaimsFile = "claims.csv", ReportFile = "report.html";

    private readonly Dictionary<string, (List<Claim> Claims, List<Sitting> Sittings)> known = [];

    /// <summary>Removes what an earlier run said of a figure, so that nothing stale stands beside new scenarios.</summary>
    public void Withdraw(Figure figure)
    {
        Directory.CreateDirectory(Path.Combine(folder, figure.Folder));
        foreach (string file in (string[])[Table(figure), .. PictureFiles.Extensions.Select(extension => Picture(figure) + extension), Path.Combine(folder, ClaimsFile), Path.Combine(folder, ReportFile)])
            File.Delete(file);
    }

    public void Add(Figure figure)
    {
        var table = figure.Complete(figure.Parts.Select(part => Read(figure, part)).DefaultIfEmpty(new ResultTable([], [])).Aggregate((a, b) => a.Join(b)));
        new ChartPicture(figure.Draw(table)).SaveAll(Picture(figure));

        // The table comes last: it marks the figure as finished.
        AtomicFile.WriteText(Table(figure), table.ToCsv());
        var claims = Claims();
        AtomicFile.WriteText(Path.Combine(folder, ClaimsFile), Claim.Csv(claims));
        AtomicFile.WriteText(Path.Combine(folder, ReportFile), Report.Html(folder, Finished(), claims, Settings()));
    }

    /// <summary>Shows the claims, and where everything is.</summary>
    public void Summarize()
    {
        var claims = Claims();
        if (claims.Count > 0)
        {
            var table = new TextTable("paper", "measured", "verdict", "[figure] claim");
            foreach (var claim in claims)
                table.Add(claim.Paper.Words, Claim.Format(claim.Measured.Value), claim.Verdict, $"[{claim.Figure}] {claim.Text}");
            table.WriteTo(Console.Out);
            Messages.Note(Report.Tally(claims));
        }
        Messages.Note($"Done. Open {Path.Combine(folder, ReportFile)}; the claims are in {ClaimsFile} beside it.");
    }

    private string Table(Figure figure) => Path.Combine(folder, figure.Folder, ResultTable.FileName);

    private string Picture(Figure figure) => Path.Combine(folder, figure.Folder, figure.Folder);

    private List<Figure> Finished() => [.. request.Resolve().Where(figure => File.Exists(Table(figure)) && File.Exists($"{Picture(figure)}.svg"))];

    private List<Claim> Claims() => [.. Finished().SelectMany(figure => Facts(figure).Claims)];

    private Checkpoint? Saved(Figure figure, FigurePart part) => FolderStore.Load(Path.Combine(folder, figure.Folder, part.Name));

    private (List<Claim> Claims, List<Sitting> Sittings) Facts(Figure figure) => known.TryGetValue(figure.Name, out var facts)
        ? facts
        : known[figure.Name] = ([.. PaperClaims.Of(figure.Name, ResultTable.Read(Table(figure)))], [.. figure.Parts.SelectMany(part => Saved(figure, part)?.Sittings ?? [])]);

    private ResultTable Read(Figure figure, FigurePart part)
    {
        var table = ResultTable.Read(Path.Combine(folder, figure.Folder, part.Name, ResultTable.FileName));
        var (column, value) = figure.ByPorts ? (Keys.Ports.Column, Saved(figure, part)!.Scenario.Points[0][Keys.Ports]?.Text ?? "") : (Figure.PanelColumn, part.Panel);
        return table.Columns.Contains(column)
            ? table
            : new ResultTable([.. table.Columns, column], [.. table.Rows.Select(row => row with { Keys = new Dictionary<string, string>(row.Keys) { [column] = value } })]);
    }

    private IEnumerable<(string, string)> Settings()
    {
        var finished = Finished();
        yield return ("Command", request.CommandLine());
        if (request.Set.Length > 0)
            yield return ("Changed settings", "The figures and the claims are measured with these --set options, which the paper and the captions do not have. A claim whose points they remove or multiply is left out.");
        if (request.Figures.Except(finished.Select(figure => figure.Name)).ToList() is [_, ..] missing)
            yield return (ResultPlots.PartialMark, $"Not finished: {string.Join(", ", missing)}. The same command goes on from here.");
        yield return ("Defaults", "Unless a scenario says otherwise: the preset's antenna, channel and carrier, 35 dB, a perfectly known covariance, unscaled min-sum with 50 iterations, seed 1.");
        yield return ("Version", Sitting.ThisVersion);
        foreach (var sitting in Sitting.Join(finished.SelectMany(figure => Facts(figure).Sittings)))
            yield return ("Simulation time", $"{Durations.Describe(sitting.Seconds)} with {Plural.Of(sitting.Threads, "thread")} on {sitting.Processor} ({sitting.Vectors})");
    }
}
