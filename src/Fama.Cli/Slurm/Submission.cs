using Fama.Cli.Terminal;
using Fama.Simulation;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;

namespace Fama.Cli.Slurm;

/// <summary>Works out what is left of a sharded run, and hands that to Slurm.</summary>
internal sealed class Submission(Scenario scenario, ShardedRun run, int? maxRunning, bool fresh)
{
    // Slurm's default MaxArraySize is 1001.
    private const int UsualMostTasks = 1000;

    /// <summary>Prints the scripts. It writes nothing and does not ask Slurm, so it works on any machine.</summary>
    public void Print()
    {
        List<int> left = Unfinished(except: []);
        if (run.Shards > UsualMostTasks)
            Messages.Warning($"most clusters allow {UsualMostTasks} tasks in an array: see MaxArraySize in scontrol show config.");
        if (left.Count > 0)
            Console.Write($"{run.Array(left, maxRunning).Text}\n");
        Console.Write(run.Merge(left.Count > 0 ? ["ARRAY_JOB"] : []).Text);
        Messages.Note($"Nothing was submitted. {(left.Count > 0 ? $"The first script runs {Plural.Of(left.Count, "shard")} of {run.Shards}, and the second merges." : "Only the merge is left.")}");
    }

    public void Submit(SlurmClient slurm, CancellationToken token)
    {
        if (slurm.ArrayLimit() is var (most, setting) && run.Shards > most)
            throw new InputException($"--shards {run.Shards} is over this cluster's limit of {most} tasks in an array ({setting}). Use fewer shards, and more --cores for each.");

        List<QueuedJob> queued;
        List<string> arrays;

        // Holding the folder keeps a second submit from queueing the same shards. The merge needs it, so it is let go before that.
        using (var store = new FolderStore(run.Folder))
        {
            queued = SettledQueue(slurm, token);
            RefuseOtherWork(queued);
            if (fresh)
                Discard(store);
            store.LoadOwn(Messages.Note);

            HashSet<int> busy = [.. queued.Select(job => job.Task).OfType<int>()];
            arrays = [.. queued.Where(job => job.Task is not null).Select(job => job.Id).Distinct()];
            List<int> left = Unfinished(except: busy);
            UpdateFinished(Enumerable.Range(1, run.Shards).Except(busy).Except(left), token);
            if (busy.Count > 0)
                Messages.Note($"Already in the queue: {Describe(busy.Order())}.");
            if (left.Count == 0 && busy.Count > 0 && queued.Exists(job => job.Task is null))
            {
                Messages.Note("So is the merge. Nothing was submitted.");
                return;
            }

            token.ThrowIfCancellationRequested();
            Directory.CreateDirectory(run.JobsFolder);
            if (left.Count > 0)
            {
                arrays.Add(SlurmClient.Submit(run.Array(left, maxRunning), run.JobsFolder));
                Console.WriteLine($"Submitted job {arrays[^1]}: {Describe(left)} of {run.Shards}");
            }
        }

        // An earlier merge does not wait for the new tasks.
        queued.FindAll(job => job.Task is null).ForEach(job => slurm.Cancel(job.Id));
        Console.WriteLine($"Submitted job {SlurmClient.Submit(run.Merge(arrays), run.JobsFolder)}: merge");
        Messages.Note($"The results will be in {run.Folder}, and the logs in its slurm folder. If a task is stopped, the same command{(fresh ? " without --fresh" : "")} submits what is left.");
    }

    private static string Describe(IEnumerable<int> shards) => $"shard{(shards.Count() == 1 ? "" : "s")} {JobScript.Ranges(shards)}";

    private List<int> Unfinished(HashSet<int> except) =>
        [.. Enumerable.Range(1, run.Shards).Where(number => !except.Contains(number) && (fresh || !RunFolder.IsFinished(scenario, run.ShardFolder(number), new Shard(number, run.Shards))))];

    // A task that was just stopped stays in the queue while it saves: 30 s at most, by Slurm's default KillWait.
    private List<QueuedJob> SettledQueue(SlurmClient slurm, CancellationToken token)
    {
        for (int seconds = 1; ; seconds *= 2)
        {
            List<QueuedJob> queued = slurm.Queue(run.JobsFolder, ShardedRun.MergeName);
            if (seconds > 16 || !queued.Exists(job => job.Stopping))
                return queued;
            token.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
            token.ThrowIfCancellationRequested();
        }
    }

    private void RefuseOtherWork(List<QueuedJob> queued)
    {
        string script = Path.Combine(run.JobsFolder, run.Array([], null).FileName);
        if (queued.Count > 0 && (fresh || !File.Exists(script) || !File.ReadAllText(script).EndsWith(run.ShardCommands, StringComparison.Ordinal)))
        {
            string jobs = string.Join(' ', queued.Select(job => job.Id).Distinct());
            throw new InputException($"{run.Folder} still has jobs in the queue{(fresh ? "" : " for other work")}. Wait for them, stop them with scancel {jobs}, or give another --out.");
        }
    }

    private void Discard(FolderStore store)
    {
        store.Discard();
        foreach (string folder in Directory.Exists(run.ShardsFolder) ? Directory.GetDirectories(run.ShardsFolder) : [])
        {
            if (!Path.GetFileName(folder).All(char.IsAsciiDigit))
                continue;
            using (var shard = new FolderStore(folder))
                shard.Discard();
            if (Directory.GetFileSystemEntries(folder).All(entry => Path.GetFileName(entry) == ".lock"))
                Directory.Delete(folder, recursive: true);
        }
    }

    // An extended scenario may bring a shard no new work. Its checkpoint must still name that scenario, or the merge would call it foreign.
    private void UpdateFinished(IEnumerable<int> finished, CancellationToken token)
    {
        foreach (int number in finished)
        {
            if (Continuation.Difference(scenario, FolderStore.Load(run.ShardFolder(number))!.Scenario) is not null)
                RunFolder.Run(scenario, run.ShardFolder(number), new RunOptions { Threads = 1, Shard = new Shard(number, run.Shards) }, token);
        }
    }
}
