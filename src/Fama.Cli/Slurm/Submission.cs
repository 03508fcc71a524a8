using System.Text.RegularExpressions;
using Fama.Cli.Terminal;
using Fama.Formats;
using Fama.Reports;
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

    private const string AllowedOptions = "a --time, --partition, --cores or --sbatch that the cluster allows";

    /// <summary>Prints the scripts. It writes nothing and does not ask Slurm, so it works on any machine.</summary>
    public void Print()
    {
        List<int> left = Unfinished(except: []);
        if (run.Shards > UsualMostTasks)
            Messages.Warning($"most clusters allow {UsualMostTasks} tasks in an array: see MaxArraySize in scontrol show config.");
        if (left.Count > 0)
            Console.Write($"{run.Array(left, maxRunning, after: []).Text}\n");
        Console.Write(run.Merge(left.Count > 0 ? ["ARRAY_JOB"] : []).Text);
        Messages.Note(left.Count > 0
            ? $"Nothing was submitted. The first script runs {Plural.Of(left.Count, "shard")} of {run.Shards}, and the second merges."
            : "Nothing was submitted. Only the merge is left.");
    }

    public void Submit(SlurmClient slurm, CancellationToken token)
    {
        if (slurm.ArrayLimit() is var (most, setting) && run.Shards > most)
        {
            throw new InputException(
                $"--shards {run.Shards} is over this cluster's limit of {most} tasks in an array ({setting}). " +
                "Use fewer shards, and more --cores for each.");
        }

        List<QueuedJob> queued, replaced;
        List<string> arrays;

        // Holding the folder keeps a second submit from queueing the same shards. The merge needs it, so it is let go before that.
        using (var store = new FolderStore(run.Folder, Messages.Note, token))
        {
            RefuseUsersFiles();
            string lastScript = LastScript();
            RefuseOtherCluster(slurm, lastScript);
            queued = SettledQueue(slurm, token);
            RefuseOtherWork(queued, lastScript);
            if (fresh)
                Discard(store, token);
            store.LoadOwn(Messages.Note);

            // Slurm lets users change little of a queued job, so waiting tasks get new options by being submitted anew.
            bool sameOptions = lastScript.Contains(run.RequestLine(maxRunning), StringComparison.Ordinal);
            if (sameOptions)
                RefuseImpossible(queued);
            List<QueuedJob> tasks = queued.FindAll(job => job.Task is not null);
            replaced = tasks.FindAll(task => task.Waiting && !sameOptions);
            List<QueuedJob> staying = [.. tasks.Except(replaced)];
            HashSet<int> busy = [.. staying.Select(task => task.Task!.Value)];
            arrays = Ids(tasks);

            List<int> left = Unfinished(except: busy);
            UpdateFinished(Enumerable.Range(1, run.Shards).Except(busy).Except(left), token);
            if (busy.Count > 0)
                Messages.Note($"Already {(sameOptions ? "in the queue" : "running, with the earlier options")}: {Describe(busy)}.");
            if (sameOptions && left.Count == 0 && busy.Count > 0 && queued.Exists(job => job.Task is null))
            {
                Messages.Note("So is the merge. Nothing was submitted.");
                return;
            }

            token.ThrowIfCancellationRequested();
            Directory.CreateDirectory(run.JobsFolder);
            if (left.Count > 0)
                arrays.Add(SubmitArray(slurm, left, staying));
        }

        // Only now, so that options which sbatch refuses cost no place in the queue. An earlier merge does not wait for the new tasks.
        Ids(queued.Where(job => job.Task is null)).ForEach(slurm.Cancel);
        Ids(replaced).ForEach(slurm.CancelWaiting);
        if (replaced.Count > 0)
            Messages.Note($"Cancelled what waited with the earlier options: {Describe(replaced.Select(task => task.Task!.Value))}.");
        string merge = slurm.Submit(run.Merge(arrays), run.JobsFolder, reason =>
            $"Slurm would never start the merge, which asks for one core: {reason}. " +
            $"Once the shards have ended, run fama {run.MergeArguments}.");
        Console.WriteLine($"Submitted job {merge}: merge");
        Messages.Note(
            $"The results will be in {run.Folder}, and the logs in its slurm folder. " +
            $"If a task is stopped, the same command{(fresh ? " without --fresh" : "")} submits what is left.");
    }

    private static List<string> Ids(IEnumerable<QueuedJob> jobs) => [.. jobs.Select(job => job.Id).Distinct()];

    private static string Describe(IEnumerable<int> shards) =>
        $"shard{(shards.Count() == 1 ? "" : "s")} {JobScript.Ranges(shards.Order())}";

    private string SubmitArray(SlurmClient slurm, List<int> shards, List<QueuedJob> staying)
    {
        // Slurm limits each array by itself, so two that could pass the limit together run in turn.
        List<string> after = staying.Count + shards.Count > maxRunning ? Ids(staying) : [];
        string id = slurm.Submit(run.Array(shards, maxRunning, after), run.JobsFolder, reason =>
            $"Slurm would never start these shards, so they are not queued: {reason}. " +
            $"Give {AllowedOptions}; scontrol show partition lists its limits.");
        Console.WriteLine($"Submitted job {id}: {Describe(shards)} of {run.Shards}");
        if (after.Count > 0)
            Messages.Note($"To keep to --max-running {maxRunning}, it starts after job {string.Join(" and ", after)}.");
        return id;
    }

    private List<int> Unfinished(HashSet<int> except) =>
        [.. Enumerable.Range(1, run.Shards).Where(number => !except.Contains(number) && (fresh || !IsFinished(number)))];

    private bool IsFinished(int number) => RunFolder.IsFinished(scenario, run.ShardFolder(number), new Shard(number, run.Shards));

    // A clash is found now, not by a job that has waited for hours.
    private void RefuseUsersFiles()
    {
        new RunFiles(run.Folder).CheckRun(Report.Plotted(scenario));
        for (int number = 1; number <= run.Shards; number++)
            new RunFiles(run.ShardFolder(number)).CheckRun([]);

        var jobs = new WrittenFiles(run.JobsFolder);
        string[] scripts = [ShardedRun.ArrayFile, run.Merge([]).FileName];
        var unrecorded = jobs.Unrecorded(scripts)
            .FindAll(name => File.ReadAllText(jobs.PathOf(name)).Contains("#SBATCH --job-name=fama-", StringComparison.Ordinal));
        WrittenFiles.Refuse(jobs.Taken(scripts.Except(unrecorded)));
        if (unrecorded.Count > 0)
            jobs.Start(unrecorded, Messages.Note);
    }

    private string LastScript()
    {
        string path = Path.Combine(run.JobsFolder, ShardedRun.ArrayFile);
        return File.Exists(path) ? File.ReadAllText(path) : "";
    }

    // A task that was just stopped stays in the queue while it saves: 30 s at most, by Slurm's default KillWait.
    private List<QueuedJob> SettledQueue(SlurmClient slurm, CancellationToken token)
    {
        for (int seconds = 1; ; seconds *= 2)
        {
            List<QueuedJob> queued = slurm.Queue(run.JobsFolder);
            if (seconds > 16 || !queued.Exists(job => job.Stopping))
                return queued;
            token.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
            token.ThrowIfCancellationRequested();
        }
    }

    private void RefuseOtherCluster(SlurmClient slurm, string lastScript)
    {
        var named = Regex.Match(lastScript, "^#SBATCH --clusters?=(.+)$", RegexOptions.Multiline);
        var last = new SlurmClient(named.Success ? named.Groups[1].Value : null);
        if (lastScript.Length == 0 || last.Cluster == slurm.Cluster)
            return;
        if (last.Queue(run.JobsFolder) is { Count: > 0 } queued)
        {
            throw new InputException(
                $"{run.Folder} still has jobs on {(last.Cluster is null ? "the local cluster" : $"the cluster {last.Cluster}")}: " +
                $"{string.Join(' ', Ids(queued))}. Submit to that cluster again, or stop them there with scancel.");
        }
    }

    private void RefuseOtherWork(List<QueuedJob> queued, string lastScript)
    {
        if (queued.Count > 0 && (fresh || !lastScript.EndsWith(run.ShardCommands, StringComparison.Ordinal)))
        {
            throw new InputException(
                $"{run.Folder} still has jobs in the queue{(fresh ? "" : " for other work")}. " +
                $"Wait for them, stop them with scancel {string.Join(' ', Ids(queued))}, or give another --out.");
        }
    }

    private static void RefuseImpossible(List<QueuedJob> queued)
    {
        if (queued.Find(job => job.Impossible) is { } job)
        {
            throw new InputException(
                $"job {job.Id} is queued with these options, and Slurm will not start it: {job.Reason}. " +
                $"Submit again with {AllowedOptions}, which replaces it, or first cancel it with scancel {job.Id}.");
        }
    }

    private void Discard(FolderStore store, CancellationToken token)
    {
        store.Discard();
        foreach (string folder in Directory.Exists(run.ShardsFolder) ? Directory.GetDirectories(run.ShardsFolder) : [])
        {
            if (!Path.GetFileName(folder).All(char.IsAsciiDigit))
                continue;
            using (var shard = new FolderStore(folder, Messages.Note, token))
                shard.Discard();
            if (Directory.GetFileSystemEntries(folder).All(entry => Path.GetFileName(entry) is ".lock" or WrittenFiles.RecordName))
                Directory.Delete(folder, recursive: true);
        }
    }

    // An extended scenario may bring a shard no new work.
    // Its checkpoint must still name that scenario, or the merge would call it foreign.
    private void UpdateFinished(IEnumerable<int> finished, CancellationToken token)
    {
        foreach (int number in finished)
        {
            string folder = run.ShardFolder(number);
            if (Continuation.Difference(scenario, FolderStore.Load(folder)!.Scenario) is not null)
                RunFolder.Run(scenario, folder, new RunOptions { Threads = 1, Shard = new Shard(number, run.Shards) }, token);
        }
    }
}
