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
    private static readonly string[] ForShardsOnly =
        ["cpus-per-task", "exclusive", "hold", "begin", "job-name", "output", "error"];

    // sbatch takes any start of a name that fits no other option. These are the shortest, for the options that Fama must know.
    private static readonly (string Start, string Name)[] Abbreviations =
    [
        ("ar", "array"), ("be", "begin"), ("ch", "chdir"), ("cpus-per-t", "cpus-per-task"), ("dep", "dependency"), ("er", "error"),
        ("exclus", "exclusive"), ("ho", "hold"), ("j", "job-name"), ("ou", "output"), ("qu", "quiet"), ("te", "test-only"), ("wr", "wrap"),
    ];

    private readonly List<string> options = [];

    public JobOptions(string? partition, string? time, int? cores, IEnumerable<string> further)
    {
        if (time is not null && !TimeLimit().IsMatch(time))
            throw new InputException($"--time {time}: write minutes, hours:minutes:seconds or days-hours, as in 90, 1:30:00 or 2-12.");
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
                throw new InputException($"--sbatch '{option}': give each --sbatch one of sbatch's long options, such as mem=4G.");
            string name = InFull(match.Groups["name"].Value);
            if (Reserved.TryGetValue(name, out string? instead))
                throw new InputException($"--sbatch {option} cannot be passed on. {instead}");
            options.Add($"--{name}{match.Groups["value"].Value}");
        }

        // Only sbatch reads SBATCH_CLUSTERS, so the cluster becomes an option that all of Slurm's commands get.
        Cluster = Remove("cluster", "clusters") ?? Variable("SBATCH_CLUSTERS") ?? Variable("SLURM_CLUSTERS");
        if (Cluster is not null && (Cluster.Contains(',') || Cluster == "all"))
            throw new InputException($"The shards and their merge need one cluster, not '{Cluster}'. Name it with --sbatch clusters=NAME.");
        Add("clusters", Cluster);
        Dependency = Remove("dependency");
        if (Dependency is not null && Dependency.Contains('?') && Dependency.Contains(','))
            throw new InputException($"--sbatch dependency={Dependency}: Slurm cannot mix ',' (all must hold) and '?' (any one). Use one.");
    }

    public IEnumerable<string> ForShards => options;

    public IEnumerable<string> ForMerge => options.Where(option => !ForShardsOnly.Contains(Name(option)));

    /// <summary>The cluster that gets the jobs, or null for the local one.</summary>
    public string? Cluster { get; }

    /// <summary>What the user wants the shards to wait for, as --dependency takes it.</summary>
    public string? Dependency { get; }

    private static string InFull(string name) => Array.Find(
        Abbreviations,
        known => name.StartsWith(known.Start, StringComparison.Ordinal) && known.Name.StartsWith(name, StringComparison.Ordinal)).Name
        ?? name;

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    // Gives the last one's value, which is the one that counts.
    private string? Remove(params string[] names)
    {
        var given = options.FindAll(option => names.Contains(Name(option)) && option.Contains('='));
        options.RemoveAll(given.Contains);
        return given.LastOrDefault()?.Split('=', 2)[1];
    }

    private static string Name(string option) => option[2..].Split('=')[0];

    private void Add(string name, string? value)
    {
        if (value is not null)
            options.Add($"--{name}={Quoting.OneLine(value, $"--{name}")}");
    }

    // minutes[:seconds], hours:minutes:seconds or days-hours[:minutes[:seconds]].
    [GeneratedRegex(@"\A(([0-9]+-)?[0-9]+(:[0-9]+){0,2}|(?i:unlimited|infinite))\z")]
    private static partial Regex TimeLimit();

    [GeneratedRegex(@"\A(--)?(?<name>[a-z][a-z0-9-]*)(?<value>=.+)?\z")]
    private static partial Regex LongOption();
}
