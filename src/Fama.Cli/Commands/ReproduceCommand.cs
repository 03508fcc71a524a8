using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Reports.Paper;
using Fama.Reports.Tables;
using Fama.Simulation.Engine;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama reproduce</c>.</summary>
internal sealed class ReproduceCommand
{
    private static readonly IReadOnlyList<Figure> All = Catalogue.All(new Effort(Full: false));

    private readonly Argument<string[]> figures = new("FIGURE")
    {
        Description = "1 to 7 for the paper's figures; "
            + $"{string.Join(", ", All.Where(figure => !figure.InPaper).Select(figure => figure.Name))} for Fama's own. By default all.",
    };

    private readonly Option<string> effort =
        Text("--effort", "quick|full", "quick, the default, takes minutes; full has more points and trials.");

    private readonly Option<string[]> set =
        Repeated("--set", "KEY=VALUE", "Change a key in every scenario that it applies to. Give it once for each key.");

    private readonly Option<string> folder =
        Text("--out", "DIR", "The folder for the figures, claims.csv and report.html. By default results/paper.");

    private readonly Option<string> threads = Threads();
    private readonly Option<string> shard = Part();
    private readonly Option<bool> fresh = Switch("--fresh", "Discard the folder's work on these figures and start again.");

    public static Command Create()
    {
        var own = new ReproduceCommand();
        return new Command("reproduce", "Draw the paper's figures and test its claims. Run again, it goes on where it stopped.")
        {
            own.figures, own.effort, own.set, own.folder, own.threads, own.shard, own.fresh,
        }
        .WithExamples(
            "fama reproduce",
            "fama reproduce 4 5 --effort full",
            "fama reproduce 2 --set receiver.covariance=sample --out results/estimated")
        .Does(own.Run);
    }

    /// <summary>Does the work of a whole reproduction, and shows its claims and where everything is.</summary>
    public static void Present(string folder, bool fresh, Func<ReproductionOptions, List<Claim>> work)
    {
        var claims = WithProgress(fresh, work);
        if (claims.Count > 0)
        {
            var table = new TextTable("paper", "measured", "verdict", "[figure] claim");
            foreach (var claim in claims)
                table.Add(claim.Paper.Words, Claim.Format(claim.Measured.Value), claim.Verdict, $"[{claim.Figure}] {claim.Text}");
            table.WriteTo(Console.Out);
            Messages.Note(Claim.Tally(claims));
        }
        Messages.Note($"Done. Open {Path.Combine(folder, Publisher.ReportFile)}; the claims are in {Publisher.ClaimsFile} beside it.");
    }

    private static List<Claim> WithProgress(bool fresh, Func<ReproductionOptions, List<Claim>> work)
    {
        using var bar = new ProgressBar("");
        void Show(ReproductionProgress progress)
        {
            (bar.Label, bar.Remaining) = (progress.Scenario, progress.Remaining);
            bar.Report(progress.Done);
        }

        return work(new ReproductionOptions { Fresh = fresh, Note = Messages.Note, Warning = Messages.Warning, Progress = Show });
    }

    private void Run(ParseResult parsed, CancellationToken token)
    {
        int threadCount = parsed.ThreadCount(threads);
        var part = Shard.Parse(parsed.GetValue(shard));
        string level = Spelling.Choose(parsed.GetValue(effort) ?? "quick", ["quick", "full"], "effort");
        var request = new Request(Names(parsed.GetValue(figures) ?? []), level, parsed.GetValue(set) ?? [], part.ToString());
        string target = parsed.GetValue(folder) ?? UsualFolder("paper", part);

        var reproducer = new Reproducer(request, target);
        List<Claim> Work(ReproductionOptions options) => reproducer.Run(options with { Threads = threadCount }, token);
        if (part == Shard.Whole)
        {
            Present(target, parsed.GetValue(fresh), Work);
            return;
        }
        WithProgress(parsed.GetValue(fresh), Work);
        Messages.Note($"Shard {part} is done, in {target}. fama merge joins the shards and draws the figures.");
    }

    // A figure goes by its name or its folder's, and numbers may come as a LIST.
    private static string[] Names(string[] words)
    {
        string[] names = [.. All.Select(figure => figure.Name)];
        string Name(string word) =>
            All.FirstOrDefault(figure => Spelling.Fold(figure.Folder) == Spelling.Fold(word))?.Name
            ?? Spelling.Match(word, names)
            ?? throw new InputException($"unknown figure '{word}'. Choose from {string.Join(", ", names)}.");
        var asked = words.SelectMany(word => word.Split(','))
            .SelectMany(word => word.Contains(':') ? NumberList.Parse(word, "FIGURE").Select(NumberList.Format) : [word])
            .Select(Name);
        return words.Length == 0 ? names : [.. names.Intersect(asked.ToList())];
    }
}
