using System.CommandLine;
using System.Diagnostics;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Reports;
using Fama.Simulation;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama run</c>.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var scenario = new ScenarioOptions();
        var folder = Text("--out", "DIR", "The folder for the results and the plots. By default results/NAME, after the scenario.");
        var threads = Threads();
        var shard = Part();
        var fresh = Switch("--fresh", "Discard the work that the folder holds and start again.");
        var noPlots = Switch("--no-plots", "Draw no plots. fama plot can draw them later.");
        var interval = Value<double?>("--checkpoint-seconds", "S", "The time between checkpoints. By default 3.");
        var command = new Command("run", "Simulate a scenario. Run again, it goes on where it stopped.")
        {
            scenario.File, scenario.Set, folder, threads, shard, fresh, noPlots, interval,
        };
        return command
            .WithExamples(
                "fama run examples/quickstart.toml",
                "fama run sweep.toml --set link.snr_db=0:5:40 --set stop.trials=1e5 --out results/snr")
            .Does((parsed, token) =>
            {
                if (parsed.GetValue(interval) is { } seconds && !(seconds >= 0))
                    throw new InputException("--checkpoint-seconds takes a time of 0 or more.");
                var options = new RunOptions
                {
                    Threads = parsed.ThreadCount(threads),
                    Shard = Shard.Parse(parsed.GetValue(shard)),
                    Fresh = parsed.GetValue(fresh),
                    CheckpointSeconds = parsed.GetValue(interval),
                    Note = Messages.Note,
                    Warning = Messages.Warning,
                };
                string stem = Path.GetFileNameWithoutExtension(parsed.GetRequiredValue(scenario.File));
                string target = parsed.GetValue(folder) ?? UsualFolder(stem is "-" or "" ? "scenario" : stem, options.Shard);
                Run(scenario.Load(parsed, token), target, options, !parsed.GetValue(noPlots) && options.Shard.Count == 1, token);
            });
    }

    /// <summary>Shows finished results: the table, the notes, the plots and where it all is.</summary>
    public static void Present(Results results, string folder, bool plots, string done)
    {
        Console.Out.Write(Report.Table(results).ReplaceLineEndings());
        foreach (string note in results.Notes)
            Messages.Note(note);
        var files = plots && results.Rows.Count > 0 ? Draw(results, folder) : [];
        string[] drawn = [.. files.Select(Path.GetFileNameWithoutExtension).Distinct().Select(name => $"{name}.png")];
        string also = drawn.Length > 0 ? " (and .svg, .pdf)" : "";
        Messages.Note($"{done}. In {folder}: {string.Join(", ", ["results.csv", .. drawn])}{also}.");
    }

    // The names were free when the run began. The user may have taken one since, and that does not fail the run.
    private static List<string> Draw(Results results, string folder)
    {
        try
        {
            return Report.PlotInto(results, folder, new PlotOptions());
        }
        catch (InputException refusal)
        {
            Messages.Warning($"no plots were drawn: {refusal.Message}");
            return [];
        }
    }

    private static void Run(Scenario scenario, string folder, RunOptions options, bool plots, CancellationToken token)
    {
        var clock = Stopwatch.StartNew();
        string again = options.Fresh ? "the same command without --fresh" : "the same command";
        Results results;
        using (var bar = new ProgressBar(Plural.Of(scenario.Points.Count, "point")))
        {
            options = options with
            {
                Plotted = plots ? Report.Plotted(scenario) : [],
                Progress = new ResumedProgress(bar),
                Interrupted = _ => Messages.Note($"Saved. {folder} holds partial results; {again} goes on from there."),
            };
            results = RunFolder.Run(scenario, folder, options, token);
        }

        string time = Durations.Describe(clock.Elapsed.TotalSeconds);
        string done = options.Shard.Count == 1
            ? $"Done in {time}"
            : $"Shard {options.Shard} done in {time}; its results are partial until fama merge joins the shards";
        Present(results, folder, plots, done);
    }

    private sealed class ResumedProgress(ProgressBar bar) : IProgress<double>
    {
        private bool started;

        public void Report(double value)
        {
            if (!started)
                bar.ResumeAt(value);
            started = true;
            bar.Report(value);
        }
    }
}
