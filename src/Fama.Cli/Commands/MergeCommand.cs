using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Reports;
using Fama.Reports.Paper;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama merge</c>.</summary>
internal static class MergeCommand
{
    public static Command Create()
    {
        var shards = new Argument<string[]>("DIR")
        {
            Description = "The folder of each shard, in any order.",
            Arity = ArgumentArity.OneOrMore,
        };
        var folder = Needed<string>("--out", "DIR", "The folder for the joined results.");
        var fresh = Switch("--fresh", "Discard other work that the --out folder holds.");
        return new Command("merge", "Join the shards of a run. A missing, repeated or foreign one is refused.") { shards, folder, fresh }
            .WithExamples("fama merge shard-1 shard-2 shard-3 --out results/sweep")
            .Does((parsed, _) =>
            {
                string[] folders = parsed.GetRequiredValue(shards);
                string target = parsed.GetRequiredValue(folder);
                if (folders.Any(shard => Request.IsIn(shard) && FolderStore.Load(shard) is null))
                {
                    ReproduceCommand.Present(target, parsed.GetValue(fresh), options => Reproducer.Merge(folders, target, options));
                    return;
                }
                var results = ShardMerger.Merge(folders, target, parsed.GetValue(fresh), Messages.Note, Report.Plotted);
                RunCommand.Present(results, target, plots: true, $"Merged {Plural.Of(folders.Length, "shard")}");
            });
    }
}
