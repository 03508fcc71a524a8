using Fama.Formats;
using Fama.Reports.Export;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;

namespace Fama.Reports.Paper;

/// <summary>Writes each finished figure's joined results and plots, and keeps claims.csv and report.html up to date with them.</summary>
internal sealed class Publisher(Request request, string folder)
{
    public const string ClaimsFile = "claims.csv", ReportFile = "report.html";

    private readonly WrittenFiles written = new(folder);
    private readonly Dictionary<string, (List<Claim> Claims, List<MachineTime> MachineTimes)> known = [];

    /// <summary>Removes what an earlier run said of a figure, so that nothing stale stands beside new scenarios.</summary>
    public void Withdraw(Figure figure)
    {
        var files = new RunFiles(Path.Combine(folder, figure.Folder));
        files.Written.Remove(ResultsFile.Name);
        files.RemovePlots();
        written.Remove(ClaimsFile);
        written.Remove(ReportFile);
    }

    public void Add(Figure figure)
    {
        var results = figure.Complete(Joins.Union([.. figure.Parts.Select(part => Read(figure, part))]));
        var files = new WrittenFiles(Path.Combine(folder, figure.Folder));
        ChartFiles.SavePictures(figure.Draw(results), files, figure.Folder);

        // The table comes last: it marks the figure as finished.
        files.Write(ResultsFile.Name, stream => ResultsFile.Write(results, stream));
        var claims = Claims();
        written.WriteText(ClaimsFile, Claim.Csv(claims));
        written.WriteText(ReportFile, ReportPage.Html(folder, Finished(), claims, Settings()));
    }

    /// <summary>The claims of all the figures that are finished.</summary>
    public List<Claim> Claims() => [.. Finished().SelectMany(figure => Facts(figure).Claims)];

    private string Table(Figure figure) => Path.Combine(folder, figure.Folder, ResultsFile.Name);

    private string Picture(Figure figure) => Path.Combine(folder, figure.Folder, figure.Folder);

    private string Within(Figure figure, FigurePart part) => Path.Combine(folder, figure.Folder, part.Name);

    private List<Figure> Finished() =>
        [.. request.Resolve().Where(figure => File.Exists(Table(figure)) && File.Exists($"{Picture(figure)}.svg"))];

    private (List<Claim> Claims, List<MachineTime> MachineTimes) Facts(Figure figure)
    {
        if (known.TryGetValue(figure.Name, out var facts))
            return facts;
        var times = figure.Parts.SelectMany(part => FolderStore.Load(Within(figure, part))?.MachineTimes ?? []);
        return known[figure.Name] = (figure.Test(Results.Read(Table(figure))), [.. times]);
    }

    private Results Read(Figure figure, FigurePart part)
    {
        var results = Results.Read(Within(figure, part));
        return figure.ByPorts
            ? results.WithColumn(Keys.Ports.Column, results.Settings.GetValueOrDefault(Keys.Ports.Column, ""))
            : results.WithColumn(Joins.PanelColumn, part.Panel);
    }

    private IEnumerable<(string, string)> Settings()
    {
        var finished = Finished();
        yield return ("Command", request.CommandLine());
        if (request.Set.Length > 0)
        {
            yield return (
                "Changed settings",
                "The figures and the claims are measured with these --set options, which the paper and the captions do not have. "
                + "A claim whose points they remove or multiply is left out.");
        }
        if (request.Figures.Except(finished.Select(figure => figure.Name)).ToList() is [_, ..] missing)
            yield return (Labels.Partial, $"Not finished: {string.Join(", ", missing)}. The same command goes on from here.");
        yield return (
            "Defaults",
            "Unless a scenario says otherwise: the preset's antenna, channel and carrier, 35 dB, a perfectly known covariance, "
            + "unscaled min-sum with 50 iterations, seed 1.");
        yield return ("Version", MachineTime.ThisVersion);
        foreach (var time in MachineTime.Join(finished.SelectMany(figure => Facts(figure).MachineTimes)))
        {
            string machine = $"{Plural.Of(time.Threads, "thread")} on {time.Processor} ({time.Vectors})";
            yield return ("Simulation time", $"{Durations.Describe(time.Seconds)} with {machine}");
        }
    }
}
