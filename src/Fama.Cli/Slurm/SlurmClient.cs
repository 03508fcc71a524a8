using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Fama.Cli.Terminal;
using Fama.Formats;

namespace Fama.Cli.Slurm;

/// <summary>Slurm's commands, for a named cluster or the local one.</summary>
internal sealed class SlurmClient(string? cluster)
{
    /// <summary>One less than the most that MaxArraySize may be.</summary>
    public const int MostTasks = 4_000_000;

    private readonly string[] where = cluster is null ? [] : [$"--clusters={cluster}"];

    public string? Cluster => cluster;

    /// <summary>The user's arrays and merges that work in a folder.</summary>
    public List<QueuedJob> Queue(string folder)
    {
        var jobs = new List<QueuedJob>();
        string queue = Call("squeue", [.. where, "--me", "--all", "--noheader", "--array", "--format=%F\t%K\t%t\t%r\t%Z\t%j"]);
        foreach (string line in queue.Split('\n'))
        {
            if (line.Split('\t', 6) is not [var id, var index, var state, var reason, ['/', ..] workFolder, var jobName])
                continue;
            if (!AtomicFile.SamePath(workFolder, folder))
                continue;
            if (int.TryParse(index, CultureInfo.InvariantCulture, out int task))
                jobs.Add(new QueuedJob(id, task, state, reason));
            else if (jobName == ShardedRun.MergeName)
                jobs.Add(new QueuedJob(id, null, state, reason));
        }
        return jobs;
    }

    /// <summary>The most tasks in an array that counts from 1, and the setting that says so.</summary>
    public (int Tasks, string Setting) ArrayLimit()
    {
        string configuration = Call("scontrol", [.. where, "show", "config"]);
        int size = Read("MaxArraySize") ?? MostTasks + 1;
        return Read("max_array_tasks") is { } tasks && tasks < size - 1
            ? (tasks, $"max_array_tasks = {tasks}")
            : (Math.Max(0, size - 1), $"MaxArraySize = {size}");

        int? Read(string setting) => Regex.Match(configuration, $@"\b{setting} *= *([0-9]{{1,9}})") is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>Submits the script and returns the job's number. The folder keeps the last script that Slurm accepted.</summary>
    /// <param name="job">The script.</param>
    /// <param name="folder">The job's working folder.</param>
    /// <param name="refusal">Words the error for a job that can never start, given Slurm's reason. Such a job is cancelled.</param>
    public string Submit(JobScript job, string folder, Func<string, string> refusal)
    {
        string draft = Path.Combine(folder, $".fama-{Path.GetRandomFileName()}.{job.FileName}");
        AtomicFile.WriteText(draft, job.Text);
        try
        {
            // The options go on the command line too, because SBATCH_* variables outrank a script's.
            string answer = Call("sbatch", ["--parsable", .. job.Options, draft]).Trim(), id = answer.Split('\n')[^1].Split(';')[0];
            if (id.Length == 0 || !id.All(char.IsAsciiDigit))
                throw new IOException($"sbatch gave no job number, but '{answer}'. See with squeue whether the job was taken.");

            // Unless EnforcePartLimits is set, sbatch takes a job that its partition cannot run, and so does --test-only.
            if (Queue(folder).Find(queued => queued.Id == id && queued.Impossible) is { } hopeless)
            {
                Cancel(id);
                throw new InputException(refusal(hopeless.Reason));
            }

            new WrittenFiles(folder).WriteText(job.FileName, job.Text);
            return id;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public void Cancel(string id) => Call("scancel", [.. where, id]);

    /// <summary>Cancels the tasks of an array that have not started.</summary>
    public void CancelWaiting(string id) => Call("scancel", [.. where, "--state=PENDING", id]);

    // These would filter the queue, make sbatch wait for the job to end, turn the merge into an array, or ask another cluster.
    private static bool Interferes(string variable) =>
        variable.Split('_')[0] is "SQUEUE" or "SCANCEL" || variable is "SBATCH_WAIT" or "SBATCH_ARRAY_INX" or "SLURM_CLUSTERS";

    private static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(Interferes).ToList())
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            string[] said = errors.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (process.ExitCode != 0)
                throw new IOException($"{program} failed: {string.Join(' ', said)}");
            Array.ForEach(said, Messages.Note);
            return output;
        }
        catch (Win32Exception missing)
        {
            throw new InputException(
                $"Slurm's {program} cannot be started. Submit from the cluster's login node, or add --dry-run to see the job scripts.",
                missing);
        }
    }
}
