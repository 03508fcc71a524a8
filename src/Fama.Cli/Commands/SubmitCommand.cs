using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Slurm;
using Fama.Cli.Terminal;
using Fama.Simulation;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama submit</c>.</summary>
internal static class SubmitCommand
{
    public static Command Create()
    {
        var source = new ScenarioOptions();
        source.File.Description = "The scenario's file. fama init writes one to start from.";
        var shards = Needed<int>("--shards", "N", "The tasks of the job array.");
        var folder = Needed<string>("--out", "DIR", "The folder for the results, the shards and the logs. Every node must see it.");
        var partition = Text("--partition", "NAME", "Slurm's partition.");
        var time = Text("--time", "LIMIT", "The time limit of each task, such as 90 (minutes), 1:30:00 or 2-12.");
        var cores = Value<int?>("--cores", "N", "The cores of each task.");
        var maxRunning = Value<int?>("--max-running", "N", "The most tasks that may run at once.");
        var further = Repeated("--sbatch", "OPTION", "Another long option of sbatch, such as mem=4G. Give it once for each.");
        var fresh = Switch("--fresh", "Discard the work that the folder holds and start again.");
        var dryRun = Switch("--dry-run", "Print the job scripts and submit nothing.");
        const string Summary = "Run a scenario as a Slurm job array, with a merge job after it. Run again, it submits what is unfinished.";
        return new Command("submit", Summary)
            {
                source.File, source.Set, shards, folder, partition, time, cores, maxRunning, further, fresh, dryRun,
            }
            .WithExamples("fama submit sweep.toml --shards 32 --out results/sweep --time 4:00:00 --cores 8 --sbatch mem=4G")
            .Does((parsed, token) =>
            {
                if (parsed.GetValue(maxRunning) is < 1 and var most)
                    throw new InputException($"--max-running {most}: give 1 or more, or leave it out for no limit.");
                var options = new JobOptions(
                    parsed.GetValue(partition), parsed.GetValue(time), parsed.GetValue(cores), parsed.GetValue(further) ?? []);
                var run = new ShardedRun(
                    parsed.GetRequiredValue(source.File),
                    parsed.GetValue(source.Set) ?? [],
                    parsed.GetValue(shards),
                    parsed.GetRequiredValue(folder),
                    options,
                    () => source.Load(parsed, token));
                Scenario scenario = run.Scenario;
                var submission = new Submission(scenario, run, parsed.GetValue(maxRunning), parsed.GetValue(fresh));

                bool finished = !parsed.GetValue(fresh) && RunFolder.IsFinished(scenario, run.Folder, Shard.Whole);
                if (finished && parsed.GetValue(dryRun))
                    Messages.Note($"Nothing to submit: {run.Folder} already holds all the trials.");
                else if (finished)
                    PresentFinished(scenario, run.Folder, token);
                else if (parsed.GetValue(dryRun))
                    submission.Print();
                else
                    submission.Submit(new SlurmClient(options.Cluster), token);
            });
    }

    private static void PresentFinished(Scenario scenario, string folder, CancellationToken token)
    {
        Results results = RunFolder.Run(scenario, folder, new RunOptions(), token);
        RunCommand.Present(results, folder, plots: true, "Nothing to submit: all the trials are done");
    }
}
