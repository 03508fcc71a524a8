using System.Text.RegularExpressions;

namespace Fama.Cli.Slurm;

/// <summary>The sbatch options that the user asks for, checked, each as <c>--name</c> or <c>--name=value</c>.</summary>
internal sealed partial class JobOptions
{
    private static readonly Dictionary<string, string> Reserved = new()
    {
        ["array"] = "Use --shards and --max-running.",
        ["chdir"] = "The jobs run in the slurm folder under --out.",
        ["test-only"] = "Use --dry-run.",
        ["wait"] = "Watch the jobs with squeue.",
        ["quiet"] = "Fama needs the job's number from sbatch.",
        ["wrap"] = "Fama writes the job's script.",
    };

    // The merge is short and serial, waits for the shards alone, and is known by its name.
    private static readonly string[] ForShardsOnly = ["cpus-per-task", "exclusive", "dependency", "hold", "begin", "job-name", "output", "error"];

    private readonly List<string> options = [];

    public JobOptions(string? partition, string? time, int? cores, IEnumerable<string> further)
    {
        if (time is not null && !TimeLimit().IsMatch(time))
            throw new InputException($"--time {time}: write minutes, hours:minutes:seconds or days-hours, such as 90, 1:30:00 or 2-12.");
        if (cores < 1)
            throw new InputException($"--cores {cores}: a shard needs 1 core or more.");
        if (partition is "")
            throw new InputException("--partition is empty. Give a name from sinfo, or leave it out for the default.");
        Add("partition", partition);
        Add("time", time);
        Add("cpus-per-task", cores?.ToString(System.Globalization.CultureInfo.InvariantCulture));

        foreach (string option in further)
        {
            if (LongOption().Match(Quoting.OneLine(option, "--sbatch")) is not { Success: true } match)
                throw new InputException($"--sbatch '{option}': give one of sbatch's long options to each --sbatch, such as --sbatch mem=4G.");
            if (Reserved.TryGetValue(match.Groups["name"].Value, out string? instead))
                throw new InputException($"--sbatch {option} cannot be passed on. {instead}");
            options.Add($"--{option.TrimStart('-')}");
        }
    }

    public IEnumerable<string> ForShards => options;

    public IEnumerable<string> ForMerge => options.Where(option => !ForShardsOnly.Contains(Name(option)));

    /// <summary>The option that sends the jobs to another cluster, which Slurm's other commands then need too.</summary>
    public IEnumerable<string> Cluster => options.Where(option => Name(option) is "cluster" or "clusters");

    private static string Name(string option) => option[2..].Split('=')[0];

    private void Add(string name, string? value)
    {
        if (value is not null)
            options.Add($"--{name}={Quoting.OneLine(value, $"--{name}")}");
    }

    // minutes[:seconds], hours:minutes:seconds or days-hours[:minutes[:seconds]].
    [GeneratedRegex(@"\A(([0-9]+-)?[0-9]+(:[0-9]+){0,2}|(?i:unlimited|infinite))\z")]
    private static partial Regex TimeLimit();

    [GeneratedRegex(@"\A(--)?(?<name>[a-z][a-z0-9-]+)(=.+)?\z")]
    private static partial Regex LongOption();
}
