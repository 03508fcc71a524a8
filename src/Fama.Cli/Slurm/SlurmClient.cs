using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Fama.Cli.Terminal;
using Fama.Formats;

namespace Fama.Cli.Slurm;

/// <summary>A job that waits or runs. <paramref name="Task"/> is its place in an array, if it is in one.</summary>
internal sealed record QueuedJob(string Id, int? Task, bool Stopping);

/// <summary>Slurm's commands.</summary>
internal sealed class SlurmClient(IEnumerable<string> cluster)
{
    /// <summary>One less than the most that MaxArraySize may be.</summary>
    public const int MostTasks = 4_000_000;

    /// <summary>The user's arrays, and jobs of this name, that work in a folder.</summary>
    public List<QueuedJob> Queue(string folder, string name)
    {
        var jobs = new List<QueuedJob>();
        foreach (string line in Call("squeue", [.. cluster, "--me", "--all", "--noheader", "--array", "--format=%F\t%K\t%t\t%Z\t%j"]).Split('\n'))
        {
            if (line.Split('\t', 5) is not [var id, var index, var state, ['/', ..] workFolder, var jobName] || !AtomicFile.SamePath(workFolder, folder))
                continue;
            if (int.TryParse(index, CultureInfo.InvariantCulture, out int task))
                jobs.Add(new QueuedJob(id, task, state == "CG"));
            else if (jobName == name)
                jobs.Add(new QueuedJob(id, null, state == "CG"));
        }
        return jobs;
    }

    /// <summary>The most tasks in an array that counts from 1, and the setting that says so.</summary>
    public (int Tasks, string Setting) ArrayLimit()
    {
        string configuration = Call("scontrol", [.. cluster, "show", "config"]);
        int size = Read("MaxArraySize") ?? MostTasks + 1;
        return Read("max_array_tasks") is { } tasks && tasks < size - 1 ? (tasks, $"max_array_tasks = {tasks}") : (Math.Max(0, size - 1), $"MaxArraySize = {size}");

        int? Read(string setting) => Regex.Match(configuration, $@"\b{setting} *= *([0-9]{{1,9}})") is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>Writes the script into a folder, submits it and returns the job's number.</summary>
    public static string Submit(JobScript job, string folder)
    {
        string path = Path.Combine(folder, job.FileName);
        AtomicFile.WriteText(path, job.Text);

        // The options go on the command line too, because SBATCH_* variables outrank a script's.
        string answer = Call("sbatch", ["--parsable", .. job.Options, path]).Trim();
        string id = answer.Split('\n')[^1].Split(';')[0];
        return id.Length > 0 && id.All(char.IsAsciiDigit) ? id : throw new IOException($"sbatch gave no job number, but '{answer}'. See with squeue whether the job was taken.");
    }

    public void Cancel(string id) => Call("scancel", [.. cluster, id]);

    private static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // These would filter the queue, make sbatch wait for the job to end, or turn the merge into an array.
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL" || name is "SBATCH_WAIT" or "SBATCH_ARRAY_INX").ToList())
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
            throw new InputException($"Slurm's {program} cannot be started. Submit from the cluster's login node, or add --dry-run to see the job scripts.", missing);
        }
    }
}
