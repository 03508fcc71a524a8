using Fama.Cli.Slurm;
using Fama.Simulation;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Cli.Tests.Slurm;

public sealed class SubmitTests : IDisposable
{
    private const string Odd = "it's \"a\" $HOME `id` 50%j #1 \\n;*";
    private const string Sweep = """
        # $(exit 1) stays text, as does this line's END_OF_SCENARIO
        preset = "6ghz-sparse"
        link.users = [3, 5]
        receiver.method = "ips"
        receiver.rf_chains = 2
        stop.precision = 0.5
        """;

    private readonly FakeCluster cluster = new();
    private readonly string scenario, folder;

    public SubmitTests()
    {
        Directory.CreateDirectory(cluster.Folder[Odd]);
        scenario = cluster.Folder.Write($"{Odd}/{Odd}.toml", Sweep.ReplaceLineEndings("\r\n"));
        folder = cluster.Folder[Odd.Replace("\\", "")];
    }

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void The_scripts_give_the_local_result_whatever_the_names_and_later_edits()
    {
        Assert.Equal(0, Submit(2, "--set", "link.snr_db = 20").Code);
        string expected = Local("link.snr_db=20");
        Directory.Delete(cluster.Folder[Odd], recursive: true);

        cluster.RunJob(1, task: 2);
        cluster.RunJob(1, task: 1);
        cluster.RunJob(2);

        Assert.Equal(expected, File.ReadAllText(Path.Combine(folder, "results.csv")));
        Assert.DoesNotContain('\r', File.ReadAllText(cluster.Folder["jobs/1"]));
    }

    [Fact]
    public void A_task_finds_a_channel_file_beside_the_scenario()
    {
        cluster.Folder.Write($"{Odd}/H.csv", "1+2i,3-1i\n2-1i,1+1i\n-1+1i,2i\n");
        File.WriteAllText(
            scenario,
            "channel = { model = 'file', path = 'H.csv' }\nlink.users = 2\nreceiver = { method = 'ips', rf_chains = 1 }\nstop.trials = 1");

        Submit(1);
        cluster.RunJob(1, task: 1);
        cluster.RunJob(2);

        Assert.Equal(Local("seed=1"), File.ReadAllText(Path.Combine(folder, "results.csv")));
        Assert.Contains("Nothing to submit", Submit(1).Error);
    }

    [Fact]
    public void Options_reach_the_array_and_the_merge_waits_for_it()
    {
        Submit(4, "--partition", "a,b", "--time", "2-12", "--cores", "8", "--max-running", "2",
            "--sbatch", "--mem=4G", "--sbatch", $"comment={Odd}", "--sbatch", "exclusive");

        string[] both = ["--partition=a,b", "--time=2-12", "--mem=4G", $"--comment={Odd}", $"--chdir={folder}/slurm"];
        string[] arrayOnly = ["--array=1-4%2", "--cpus-per-task=8", "--exclusive"];
        Assert.Empty(both.Concat(arrayOnly).Except(cluster.Options(1)));
        Assert.Empty(both.Append("--dependency=afterany:1").Except(cluster.Options(2)));
        Assert.Contains(cluster.Options(1), option => option.EndsWith("`id` 50%%j #1 n;*/slurm/shard-%a.log", StringComparison.Ordinal));
        Assert.Empty(arrayOnly.Intersect(cluster.Options(2)));
    }

    [Fact]
    public void A_dry_run_prints_the_script_and_needs_no_Slurm()
    {
        Directory.Delete(cluster.Folder["bin"], recursive: true);

        var (code, output, _) = Submit(3, "--dry-run");

        Assert.Equal(0, code);
        Assert.Contains("\n#SBATCH --array=1-3\n", output);
        Assert.Contains("""#SBATCH --job-name="fama-it's \"a\" $HOME `id` 50%j #1 \\n;*" """.TrimEnd(), output);
        Assert.False(Directory.Exists(folder));
        Assert.Equal((2, true), Submit(3) is var real ? (real.Code, real.Error.Contains("--dry-run")) : default);
    }

    [Fact]
    public void Only_shards_that_are_neither_finished_nor_queued_are_submitted_again()
    {
        Submit(6);
        Finish(2, 6);
        Queue("1\t5\tR\tNone", "2\tN/A\tPD\tDependency");

        Assert.Equal(0, Submit(6).Code);

        Assert.Contains("--array=1,3-4,6", cluster.Options(3));
        Assert.Contains("--dependency=afterany:1:3", cluster.Options(4));
        Assert.Equal("2\n", File.ReadAllText(cluster.Folder["cancelled"]));
    }

    [Theory]
    [InlineData("--time=60", "")]
    [InlineData("--max-running=9", "")]
    [InlineData("", "SBATCH_TIMELIMIT")]
    public void New_options_replace_the_waiting_tasks_and_leave_the_running_ones(string option, string variable)
    {
        Submit(3);
        Queue("1\t1\tR\tNone", "1\t2\tPD\tPriority", "1\t3\tPD\tPriority", "2\tN/A\tPD\tDependency");
        if (variable != "")
            cluster.Variables[variable] = "60";

        var (code, output, error) = variable == "" ? Submit(3, option) : Submit(3);

        Assert.Equal(0, code);
        Assert.Contains("Submitted job 3: shards 2-3 of 3", output);
        Assert.Contains("running, with the earlier options: shard 1.", error);
        Assert.Equal("2\n--state=PENDING 1\n", File.ReadAllText(cluster.Folder["cancelled"]));
    }

    [Fact]
    public void Options_that_sbatch_refuses_leave_the_queue_as_it_was()
    {
        Submit(1);
        Queue("1\t1\tPD\tPriority", "2\tN/A\tPD\tDependency");
        cluster.Command("sbatch", "exit 1");

        Assert.Equal(1, Submit(1, "--partition", "nowhere").Code);

        Assert.Contains("Nothing was submitted", Submit(1).Error);
        Assert.False(File.Exists(cluster.Folder["cancelled"]));
    }

    [Theory]
    [InlineData("PartitionTimeLimit", 2)]
    [InlineData("QOSMaxWallDurationPerJobLimit", 2)]
    [InlineData("PartitionNodeLimit", 2)]
    [InlineData("QOSMinCpuNotSatisfied", 2)]
    [InlineData("AssocMaxMemPerNode", 2)]
    [InlineData("Job's QOS not permitted to use this partition (gpu allows high not normal)", 2)]
    [InlineData("launch failed requeued held", 2)]
    [InlineData("QOSMaxJobsPerUserLimit", 0)]
    [InlineData("QOSMaxSubmitJobPerUserLimit", 0)]
    [InlineData("Reservation", 0)]
    [InlineData("ReqNodeNotAvail, Reserved for maintenance", 0)]
    public void A_job_that_can_never_start_is_an_error(string reason, int code)
    {
        Submit(1);
        Queue($"1\t1\tPD\t{reason}", "2\tN/A\tPD\tDependency");

        var again = Submit(1);

        Assert.Equal((code, code != 0, 2), (again.Code, again.Error.Contains(reason), cluster.Jobs));
    }

    [Fact]
    public void A_new_job_that_can_never_start_is_cancelled_and_replaces_nothing()
    {
        Submit(1);
        Queue("1\t1\tPD\tPriority", "2\tN/A\tPD\tDependency", "3\t1\tPD\tPartitionConfig");

        var (code, output, error) = Submit(1, "--time", "9-0");

        Assert.Equal((2, ""), (code, output));
        Assert.Contains("never start these shards, so they are not queued: PartitionConfig", error);
        Assert.Equal("3\n", File.ReadAllText(cluster.Folder["cancelled"]));
        Assert.DoesNotContain("--time", File.ReadAllText(Path.Combine(folder, "slurm", "shards.sh")));
    }

    [Fact]
    public void Abbreviated_options_are_treated_like_the_whole_ones()
    {
        Submit(1, "--sbatch", "depend=afterok:77", "--sbatch", "exclus", "--sbatch", "j=mine", "--sbatch", "exclude=node1");

        Assert.Empty(((string[])["--dependency=afterok:77", "--kill-on-invalid-dep=yes", "--job-name=mine"]).Except(cluster.Options(1)));
        Assert.Equal(["--exclude=node1", "--dependency=afterany:1"], cluster.Options(2)[4..^2]);
    }

    [Fact]
    public void A_dependency_on_any_one_job_is_not_joined_to_the_wait_for_an_earlier_array()
    {
        string[] options = ["--max-running", "1", "--sbatch", "dependency=afterok:77?afterok:78"];
        Submit(2, options);
        Queue("1\t2\tR\tNone");

        Assert.Contains("wait for job 1 too", Submit(2, options).Error);
        Assert.Equal(2, cluster.Jobs);
    }

    [Theory]
    [InlineData(2, "--dependency=afterok:77,afterany:1")]
    [InlineData(3, "--dependency=afterok:77")]
    public void A_second_array_waits_if_both_together_could_pass_the_limit(int most, string dependency)
    {
        string[] options = ["--max-running", $"{most}", "--sbatch", "dependency=afterok:77"];
        Submit(3, options);
        Queue("1\t2\tR\tNone", "1\t3\tR\tNone");

        Submit(3, options);

        Assert.Equal(dependency, Assert.Single(cluster.Options(3), option => option.StartsWith("--dep", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("SBATCH_CLUSTERS")]
    [InlineData("SLURM_CLUSTERS")]
    public void The_queue_is_read_on_the_cluster_that_gets_the_jobs(string variable)
    {
        cluster.Variables[variable] = "far";
        Submit(1);
        Queue("1\t1\tPD\tPriority", "2\tN/A\tPD\tDependency");
        cluster.Command("squeue", $"[ \"$1\" = --clusters=far ] || exit 0\n{File.ReadAllText(cluster.Folder["bin/squeue"])}");

        Assert.Contains("Nothing was submitted", Submit(1).Error);
        cluster.Variables[variable] = "";
        Assert.Contains("still has jobs on the cluster far", Submit(1).Error);
        cluster.Variables[variable] = "far,near";
        Assert.Contains("one cluster", Submit(1).Error);
        Assert.Equal(2, cluster.Jobs);
    }

    [Fact]
    public void Queued_jobs_for_other_work_are_not_mixed_in()
    {
        Submit(2);
        Queue("1\t1\tPD\tPriority");

        foreach (var (code, _, error) in new[] { Submit(2, "--set", "seed=2"), Submit(3), Submit(2, "--fresh") })
            Assert.Equal((2, true), (code, error.Contains("scancel 1")));
        Assert.Equal(2, cluster.Jobs);
    }

    [Fact]
    public void An_extended_sweep_merges_although_some_shards_have_no_new_work()
    {
        for (int shard = 1; shard <= 4; shard++) Finish(shard, 4);

        Submit(4, "--set", "link.users=3,5,7");
        Assert.Contains("--array=3", cluster.Options(1));
        cluster.RunJob(1, task: 3);
        cluster.RunJob(2);

        Assert.Equal(Local("link.users=3,5,7"), File.ReadAllText(Path.Combine(folder, "results.csv")));
        Assert.Contains("Nothing to submit", Submit(4, "--set", "link.users=3,5,7").Error);
        Assert.Equal(2, cluster.Jobs);
    }

    [Theory]
    [InlineData("rate.pdf")]
    [InlineData("slurm/merge.sh")]
    [InlineData("shards/2/run.json")]
    public void A_file_of_the_users_that_a_job_would_replace_is_named_before_any_is_queued(string name)
    {
        string path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, "mine");
        Assert.Contains($"{Path.GetFileName(name)} would be replaced", Submit(2, "--fresh").Error);
        Assert.Equal((0, "mine"), (cluster.Jobs, File.ReadAllText(path)));
    }

    [Fact]
    public void Another_split_is_refused_until_fresh_discards_the_old_one()
    {
        Finish(1, 3);
        Finish(3, 3);
        Assert.Contains("--fresh", Submit(2).Error);
        Assert.Equal(0, cluster.Jobs);

        Submit(2, "--fresh");

        Assert.Contains("--array=1-2", cluster.Options(1));
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(folder, "shards")));
    }

    [Theory]
    [InlineData("MaxArraySize = 4", "limit of 3 tasks")]
    [InlineData("MaxArraySize = 0", "limit of 0 tasks")]
    [InlineData("MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=2", "limit of 2 tasks")]
    public void The_array_limits_of_the_cluster_are_named(string configuration, string message)
    {
        cluster.Command("scontrol", $"echo '{configuration}'");

        var (code, _, error) = Submit(4);

        Assert.Equal((2, 0), (code, cluster.Jobs));
        Assert.Contains(message, error);
    }

    [Fact]
    public void A_refusal_by_sbatch_is_passed_on()
    {
        cluster.Command("sbatch", "echo 'sbatch: error: Invalid account' >&2; exit 1");

        Assert.Equal((1, "", "error: sbatch failed: sbatch: error: Invalid account\n"), Submit(2));
    }

    [Theory]
    [InlineData("2h", "mem=4G", "--time 2h")]
    [InlineData("1:00:00:00", "mem=4G", "--time")]
    [InlineData("5", "-A lab", "long options")]
    [InlineData("5", "--mem 4G", "long options")]
    [InlineData("5", "array=1-9", "--shards")]
    [InlineData("5", "arr=1-9", "--shards")]
    [InlineData("5", "dependency=afterok:1?afterok:2,afterok:3", "cannot mix")]
    [InlineData("5", "comment=a\nb", "line break")]
    public void Bad_options_are_refused(string time, string option, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => new JobOptions(null, time, null, [option])).Message);

    private (int Code, string Output, string Error) Submit(int shards, params string[] more) =>
        cluster.Fama(["submit", scenario, "--shards", $"{shards}", "--out", folder, .. more]);

    private void Finish(int shard, int count) =>
        RunFolder.Run(Scenario.Load(scenario), Path.Combine(folder, "shards", $"{shard}"), new RunOptions { Shard = new Shard(shard, count) }, default);

    private string Local(string set)
    {
        Scenario.Load(scenario, [set]).Run().WriteCsv(cluster.Folder["local.csv"]);
        return File.ReadAllText(cluster.Folder["local.csv"]);
    }

    // Another run's array stands in the queue too.
    private void Queue(params string[] jobs)
    {
        var lines = jobs.Select(job => $"{job}\t{folder}/slurm\tfama-merge").Append("9\t1\tR\tNone\t/elsewhere\tfama");
        cluster.Command("squeue", string.Concat(lines.Select(line => $"printf '%s\\n' {Quoting.Shell(line)}\n")));
    }
}
