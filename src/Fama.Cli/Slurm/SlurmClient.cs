using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Fama.Cli.Terminal;
using Fama.Formats;

namespace Fama.Cli.Slurm;

/// <summary>A job that waits or runs.</summary>
/// <param name="Id">Its number, which the tasks of an array share.</param>
/// <param name="Task">Its place in an array, if it is in one.</param>
/// <param name="State">Slurm's short code for its state.</param>
/// <param name="Reason">Slurm's word for why it waits.</param>
internal sealed record QueuedJob(string Id, int? Task, string State, string Reason)
{
    public bool Waiting => State == "PD";

    public bool Stopping => State == "CG";

    /// <summary>
    /// Whether it asks for what the cluster never gives, so that waiting will not help. See JOB REASON CODES in squeue(1).
    /// </summary>
    public bool Impossible => Waiting && (
        Reason is "PartitionTimeLimit" or "PartitionConfig" or "BadConstraints" or "InvalidAccount" or "InvalidQOS"
            or "DependencyNeverSatisfied"
        || Regex.IsMatch(Reason, "^(QOS|Assoc)Max.*PerJob"));
}

/// <summary>Slurm's commands, for a named cluster or the local one.</summary>
internal sealed class SlurmClient(string? cluster)
{
    /// <summary>One less than the most that MaxArraySize may be.</summary>
    public const int MostTasks = 4_000_000;

    private readonly string[] where = cluster is null ? [] : [$"--clusters={cluster}"];

    public string? Cluster => cluster;

    /// <summary>The user's arrays, and jobs of this name, that work in a folder.</summary>
    public List<QueuedJob> Queue(string folder, string name)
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
            else if (jobName == name)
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
    public static string Submit(JobScript job, string folder)
    {
        string path = Path.Combine(folder, job.FileName), draft = $"{path}.new";
        AtomicFile.WriteText(draft, job.Text);
        string answer;
        try
        {
            // The options go on the command line too, because SBATCH_* variables outrank a script's.
            answer = Call("sbatch", ["--parsable", .. job.Options, draft]).Trim();
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }

        string id = answer.Split('\n')[^1].Split(';')[0];
        return id.Length > 0 && id.All(char.IsAsciiDigit)
            ? id
            : throw new IOException($"sbatch gave no job number, but '{answer}'. See with squeue whether the job was taken.");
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
