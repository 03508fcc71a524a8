using System.Text.Json;
using Fama.Simulation.Storage;

namespace Fama.Cli.Tests.Running;

public sealed class LongRunTests : IDisposable
{
    private const string Run = "run s.toml --no-plots";

    private readonly TempFolder folder = new();

    public LongRunTests() => folder.Write("s.toml", """
        preset = "6ghz-sparse"
        [link]
        users = [4, 9]
        modulation = "qpsk"
        [receiver]
        method = ["ips", "cuma"]
        rf_chains = 2
        [measure]
        outage_db = 3
        [stop]
        trials = 2000
        """);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", 3)]
    [InlineData("--set link.users=4,max --set stop.precision=0.1", 2)]
    public void Threads_and_shards_change_no_byte(string change, int shards)
    {
        Fama($"{Run} {change} --threads 1 --out one").Succeeded();
        Fama($"{Run} {change} --threads 9 --out many").Succeeded();
        for (int shard = 1; shard <= shards; shard++)
            Fama($"{Run} {change} --shard {shard}/{shards} --out {shard}").Succeeded();
        Fama($"merge {string.Join(' ', Enumerable.Range(1, shards))} --out merged").Succeeded();
        Assert.Equal(Csv("one"), Csv("many"));
        Assert.Equal(Csv("one"), Csv("merged"));
    }

    // Checkpoints follow each other without a pause, so many kills fall inside a write. The run is raised whenever it gets near its end.
    [Fact]
    public void Fifty_kills_at_random_moments_change_no_byte()
    {
        var random = new Random(1);
        long saved = 0, trials = 10_000;
        int advanced = 0;
        string Command() => $"{Run} --set link.users=4,9,max --set stop.trials={trials} --checkpoint-seconds 0";
        for (int kill = 0; kill < 50; kill++)
        {
            var written = File.GetLastWriteTimeUtc(folder["out/checkpoint.bin"]);
            using (var fama = FamaProcess.Start(folder.Path, $"{Command()} --threads {1 + kill % 3} --out out"))
            {
                // A few kills come early in the start, the others once the first checkpoint is written.
                if (kill % 10 != 0)
                    fama.WaitUntil(() => File.GetLastWriteTimeUtc(folder["out/checkpoint.bin"]) != written);
                if (kill % 3 == 1)
                    fama.WaitUntil(() => SavedTrials() > saved);
                Thread.Sleep(random.Next(120));
                if (fama.HasExited)
                    fama.Wait().Succeeded();
            }

            long now = SavedTrials();
            Assert.True(now >= saved, "saved trials were lost");
            (advanced, saved) = (advanced + (now > saved ? 1 : 0), now);
            trials = Math.Max(trials, Furthest() + 10_000);
        }

        Assert.InRange(advanced, 10, 50);
        Fama($"{Command()} --out out").Succeeded();
        Fama($"{Command()} --out unbroken").Succeeded();
        Assert.Equal(Csv("unbroken"), Csv("out"));
        Assert.Empty(Directory.GetFiles(folder["out"], "*.partial"));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_saves_and_leaves_results_that_are_marked_partial(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        Assert.SkipWhen(signal == "INT" && IgnoresCtrlC(), "a shell's background job and its children ignore SIGINT");
        using var fama = FamaProcess.Start(folder.Path, $"{Run} --set stop.trials=1e9 --threads 1 --checkpoint-seconds 0 --out out");
        fama.WaitUntil(() => SavedTrials() > 0);

        var second = Fama($"{Run} --set stop.trials=1e9 --fresh --out out");
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("another process is writing", second.Errors);

        fama.Signal(signal);
        var outcome = fama.Wait();
        Assert.Equal(130, outcome.ExitCode);
        Assert.Contains("partial results", outcome.Errors);
        Assert.False(JsonElement.Parse(File.ReadAllText(folder["out/run.json"])).GetProperty("complete").GetBoolean());

        Fama($"{Run} --set stop.trials={Furthest()} --out as-far").Succeeded();
        Assert.Equal(Csv("as-far"), Csv("out"));
    }

    [Theory]
    [InlineData("cat /dev/zero > disk/filler 2> /dev/null", "No space left on device")]
    [InlineData("mount -o remount,ro,bind disk", "Read-only file system")]
    public void A_full_or_read_only_disk_is_reported_and_loses_nothing(string spoil, string cause)
    {
        Fama($"{Run} --set stop.trials=500 --out out").Succeeded();
        var outcome = FamaProcess.RunWithOwnMounts(folder.Path, $"""
            mkdir disk && mount -t tmpfs -o size=256k tmpfs disk && cp -r out disk
            {spoil}
            fama {Run} --out disk/out
            code=$?
            cp -r disk/out after
            exit $code
            """);
        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith($"error: cannot write to disk/out: {cause}. What was saved before is intact.", outcome.Errors.TrimEnd().Split('\n')[^1]);
        Assert.Equal(Contents("out"), Contents("after"));
    }

    // The channel of one worker is 16,384 ports by 256 users, which is 64 MiB.
    [Fact]
    public void A_run_that_lacks_memory_uses_fewer_threads_or_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs env");
        string large = $"{Run} --set channel.model=independent --set antenna.ports=5x3,128x128 --set link.users=256 --set stop.trials=6";
        Fama($"{large} --threads 1 --out roomy").Succeeded();
        Assert.Contains("do not hold the work of 4 threads", FamaProcess.RunWithin(128, folder.Path, $"{large} --threads 4 --out tight").Succeeded().Errors);
        Assert.Equal(Csv("roomy"), Csv("tight"));

        Tool refused = FamaProcess.RunWithin(48, folder.Path, $"{large} --threads 4 --out none");
        Assert.Equal(2, refused.ExitCode);
        Assert.Matches("ports = 128x128, users = 256.* needs more than the 0.05 GB of memory here, even on one thread", refused.Errors);
    }

    private static bool IgnoresCtrlC()
    {
        if (!OperatingSystem.IsLinux())
            return false;
        string ignored = File.ReadLines("/proc/self/status").First(line => line.StartsWith("SigIgn:", StringComparison.Ordinal));
        return (Convert.ToUInt64(ignored[7..].Trim(), 16) & 2) != 0;
    }

    private Tool Fama(string arguments) => Tool.Run(folder, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private IEnumerable<long> Saved() => FolderStore.Load(folder["out"])?.Tallies.Values.Select(tally => tally.Done) ?? [];

    private long SavedTrials() => Saved().Sum();

    private long Furthest() => Saved().DefaultIfEmpty().Max();

    private byte[] Csv(string name) => File.ReadAllBytes(folder[$"{name}/results.csv"]);

    private string[] Contents(string name) =>
    [
        .. Directory.GetFiles(folder[name]).Order()
            .Select(file => $"{Path.GetFileName(file)} {Convert.ToHexString(File.ReadAllBytes(file))}"),
    ];
}
