using System.CommandLine;
using Fama.Cli.Reproduction;
using Fama.Simulation.Engine;
using Fama.Simulation.Text;

namespace Fama.Cli.Commands;

/// <summary><c>fama reproduce</c>.</summary>
internal static class ReproduceCommand
{
    public static Command Create()
    {
        var figures = new Argument<string[]>("FIGURE") { Description = "1 to 7 for the paper's figures; search and training for Fama's own. By default all." };
        var effort = new Option<string>("--effort") { Description = "quick takes minutes; full has more points and trials.", HelpName = "quick|full", DefaultValueFactory = _ => "quick" };
        var set = new Option<string[]>("--set") { Description = "Change a key in every scenario that it applies to. Give it once for each key.", HelpName = "KEY=VALUE" };
        var folder = new Option<string>("--out") { Description = "The folder for the figures, claims.csv and report.html. By default results/paper.", HelpName = "DIR" };
        var threads = new Option<int?>("--threads") { Description = "By default all cores. The results do not depend on it.", HelpName = "N" };
        var shard = new Option<string>("--shard") { Description = "Run part I of N, counting from 1. fama merge joins the parts.", HelpName = "I/N" };
        var fresh = new Option<bool>("--fresh") { Description = "Discard the folder's work on these figures and start again." };
        return new Command("reproduce", "Draw the paper's figures and test its claims. Run again, it goes on where it stopped.") { figures, effort, set, folder, threads, shard, fresh }
            .WithExamples("fama reproduce", "fama reproduce 4 5 --effort full", "fama reproduce 2 --set receiver.covariance=sample --out results/estimated")
            .Does((parsed, token) =>
            {
                if (parsed.GetValue(threads) is < 1 and var count)
                    throw new InputException($"--threads {count}: give 1 or more, or leave it out to use all cores.");
                var part = Shard.Parse(parsed.GetValue(shard));
                var request = new Request(
                    Names(parsed.GetValue(figures) ?? []), Spelling.Choose(parsed.GetRequiredValue(effort), ["quick", "full"], "effort"), parsed.GetValue(set) ?? [], part.ToString());
                string usual = Path.Combine("results", part.Count == 1 ? "paper" : $"paper-shard-{part.Number}-of-{part.Count}");
                new Reproducer(request, parsed.GetValue(folder) ?? usual).Run(parsed.GetValue(threads) ?? 0, parsed.GetValue(fresh), token);
            });
    }

    // A figure goes by its name or its folder's, and numbers may come as a LIST.
    private static string[] Names(string[] words)
    {
        var all = new PaperFigures(full: false).All;
        string[] names = [.. all.Select(figure => figure.Name)];
        var asked = words.SelectMany(word => word.Split(','))
            .SelectMany(word => word.Contains(':') ? NumberList.Parse(word, "FIGURE").Select(NumberList.Format) : [word])
            .Select(word => all.FirstOrDefault(figure => Spelling.Fold(figure.Folder) == Spelling.Fold(word))?.Name ?? Spelling.Match(word, names)
                ?? throw new InputException($"unknown figure '{word}'. Choose from {string.Join(", ", names)}."));
        return words.Length == 0 ? names : [.. names.Intersect(asked.ToList())];
    }
}
