using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Fama.Formats;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using static Fama.Cli.Slurm.Quoting;

namespace Fama.Cli.Slurm;

/// <summary>A scenario split into shards under one folder: where everything goes, and the two jobs that do the work.</summary>
internal sealed class ShardedRun
{
    public const string MergeName = "fama-merge", ArrayFile = "shards.sh";

    // glibc reserves 64 MiB of address space for each thread, which leaves .NET none under a limit of a few GB.
    private const string SpareAddresses = "[ \"$(ulimit -v)\" = unlimited ] || export MALLOC_ARENA_MAX=1\n";

    private readonly string name;
    private readonly JobOptions options;

    public ShardedRun(
        string scenarioFile, IEnumerable<string> overrides, int shards, string folder, JobOptions options, Func<Scenario> load)
    {
        if (shards is < 1 or > SlurmClient.MostTasks)
            throw new InputException($"--shards {shards}: give 1 to {SlurmClient.MostTasks}, the most that any Slurm allows in an array.");
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder. Give --out the name of a folder.");
        if (scenarioFile == "-")
            throw new InputException("submit takes a scenario's file, not standard input. Save it first.");
        string path = OneLine(Path.GetFullPath(scenarioFile), "the scenario's path");
        (Shards, Folder) = (shards, OneLine(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), "--out"));
        if (Folder.Contains('\\') && !OperatingSystem.IsWindows())
            throw new InputException($"{Folder}: Slurm drops every backslash from the path of a log. Give an --out without one.");
        (name, this.options) = (Path.GetFileNameWithoutExtension(path), options);

        // Nodes may not see the scenario's folder, so tasks go there only if a file is looked for from it.
        Scenario = load();
        bool needsFolder = Scenario.Values(Keys.Path).Any(file => !Path.IsPathFullyQualified(file.Text));
        string enterFolder = needsFolder ? $"cd {Shell(Path.GetDirectoryName(path)!)} || exit 1\n" : "";

        // sbatch refuses a script with Windows' line ends.
        string scenario = ScenarioText.Read(path).Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd('\n');
        string end = "END_OF_SCENARIO";
        while (scenario.Contains(end, StringComparison.Ordinal))
            end += "_";
        string sets = string.Concat(overrides.Select(set => $" --set {Shell(OneLine(set, "--set"))}"));
        ShardCommands = $$$"""
            # The scenario stands here as it was submitted, so editing its file leaves waiting tasks alone.
            # With exec, Fama itself gets Slurm's SIGTERM, on which it saves.
            {{{enterFolder}}}exec {{{Fama}}} run -{{{sets}}} \
                --shard "$SLURM_ARRAY_TASK_ID/{{{shards}}}" --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" \
                --no-plots --out {{{Shell(ShardsFolder)}}}/"$SLURM_ARRAY_TASK_ID" <<'{{{end}}}'
            {{{scenario}}}
            {{{end}}}

            """;
    }

    public Scenario Scenario { get; }

    public int Shards { get; }

    public string Folder { get; }

    public string ShardsFolder => Path.Combine(Folder, "shards");

    /// <summary>The jobs' working folder, with their scripts and logs. It tells this run's jobs from the others in the queue.</summary>
    public string JobsFolder => Path.Combine(Folder, "slurm");

    /// <summary>What each task runs. It is the same for every submission of the same work.</summary>
    public string ShardCommands { get; }

    public string MergeArguments => $"merge {Shell(ShardsFolder)}/* --out {Shell(Folder)}";

    /// <summary>The command that started this process, with full paths.</summary>
    private static string Fama => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? $"{Shell(Environment.ProcessPath!)} {Shell(Path.Combine(AppContext.BaseDirectory, "Fama.Cli.dll"))}"
        : Shell(Environment.ProcessPath!);

    /// <summary>Lets the command find .NET in a job that gets none of the user's variables, as under --export=NONE.</summary>
    private static string FindDotNet
    {
        get
        {
            // A self-contained build has the runtime beside it. An installed one is in ROOT/shared/Microsoft.NETCore.App/VERSION.
            string runtime = RuntimeEnvironment.GetRuntimeDirectory();
            return AtomicFile.SamePath(runtime, AppContext.BaseDirectory)
                ? ""
                : $"export DOTNET_ROOT={Shell(Path.GetFullPath("../../..", runtime))}\n";
        }
    }

    public string ShardFolder(int number) => Path.Combine(ShardsFolder, $"{number}");

    /// <summary>A line of the array's script that changes with anything that is asked of Slurm, by option or by variable.</summary>
    public string RequestLine(int? maxRunning)
    {
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(variable => variable.StartsWith("SBATCH_", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(variable => $"{variable}={Environment.GetEnvironmentVariable(variable)}");
        string request = string.Join('\n', [.. options.ForShards, options.Dependency, $"{maxRunning}", .. variables]);
        return $"# Fingerprint of the options: {Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(request)))}\n";
    }

    /// <summary>The job array for some of the shards, which starts when the arrays in <paramref name="after"/> have ended.</summary>
    public JobScript Array(IEnumerable<int> numbers, int? maxRunning, IReadOnlyList<string> after)
    {
        if (after.Count > 0 && options.Dependency?.Contains('?') == true)
        {
            throw new InputException(
                $"To keep to --max-running, the shards must wait for job {after[0]} too, which Slurm cannot add to a dependency with '?'. "
                + "Submit again when that job has ended, or leave out the dependency if it has been met.");
        }

        // Of two equal options the later one counts, so the user's override the first few.
        // Unless it is killed, an array whose dependency has failed waits for ever, and the merge with it.
        string[] all =
        [
            $"--job-name=fama-{name}",
            Log("shard-%a.log"),
            "--open-mode=append",
            "--kill-on-invalid-dep=yes",
            .. options.ForShards,
            .. Dependency(options.Dependency, after),
            $"--array={JobScript.Ranges(numbers)}{(maxRunning is null ? "" : $"%{maxRunning}")}",
            $"--chdir={JobsFolder}",
        ];
        return new JobScript(ArrayFile, all, RequestLine(maxRunning) + SpareAddresses + FindDotNet + ShardCommands);
    }

    /// <summary>
    /// The merge. It waits for the arrays to end in any way: after a failure it names the unfinished shard, and no job is left
    /// waiting for ever.
    /// </summary>
    public JobScript Merge(IReadOnlyList<string> arrays)
    {
        string[] all =
        [
            $"--job-name={MergeName}",
            Log("merge.log"),
            "--open-mode=append",
            .. options.ForMerge,
            .. Dependency(null, arrays),
            $"--chdir={JobsFolder}",
        ];
        return new JobScript("merge.sh", all, $"{SpareAddresses}{FindDotNet}exec {Fama} {MergeArguments}\n");
    }

    // Conditions that a comma joins must all hold.
    private static string[] Dependency(string? usersOwn, IReadOnlyList<string> jobs)
    {
        string?[] conditions = [usersOwn, jobs.Count > 0 ? $"afterany:{string.Join(':', jobs)}" : null];
        return string.Join(',', conditions.OfType<string>()) is { Length: > 0 } joined ? [$"--dependency={joined}"] : [];
    }

    // Slurm reads a log's whole path as a pattern, the working folder included.
    private string Log(string pattern) => $"--output={JobsFolder.Replace("%", "%%", StringComparison.Ordinal)}/{pattern}";
}
