namespace Fama.Cli.Tests.Running;

/// <summary>Sweeps whose set-ups together are several times the memory that they are given.</summary>
public sealed class LongSweepTests : IDisposable
{
    private const int Mebibytes = 96;

    private readonly TempFolder folder = new();

    public LongSweepTests() => folder.Write("s.toml", """
        preset = "6ghz-sparse"
        link.users = 4
        receiver = { method = "ips", rf_chains = 2 }
        stop.trials = 2
        """);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("link.mcs=27,28 carrier.prbs=170:200")]
    [InlineData("channel.model=rician antenna.ports=4000 antenna.size=10:24 channel.rice_factor=1:8")]
    [InlineData("antenna.ports=64x64 sounding.observed_ports=60:140")]
    [InlineData("antenna.ports=64x64 sounding.observed_ports=100 link.snr_db=1:0.5:40")]
    public void Finished_points_release_their_set_up(string sweep) => RunsInLittleMemory(sweep);

    [Fact]
    public void Files_are_held_only_while_their_points_run()
    {
        Tool.Run(folder, "channels", "s.toml", "--set", "antenna.ports=32x32", "--count", "100", "--index-base", "1", "--out", "1.npy").Succeeded();
        for (int copy = 2; copy <= 24; copy++)
            File.Copy(folder["1.npy"], folder[$"{copy}.npy"]);
        string paths = string.Join(',', Enumerable.Range(1, 24).Select(copy => $"\"{copy}.npy\""));
        RunsInLittleMemory($"channel.model=file channel.axes=sample,port,user channel.path=[{paths}]");
    }

    private void RunsInLittleMemory(string sweep)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs env");
        string run = $"run s.toml --no-plots --set {sweep.Replace(" ", " --set ", StringComparison.Ordinal)}";
        string said = FamaProcess.RunWithin(Mebibytes, folder.Path, $"{run} --threads 2 --out tight").Succeeded().Errors;
        Assert.DoesNotContain("do not hold the work", said);
        Tool.Run(folder, $"{run} --threads 1 --out roomy".Split(' ')).Succeeded();
        Assert.Equal(File.ReadAllText(folder["roomy/results.csv"]), File.ReadAllText(folder["tight/results.csv"]));
    }
}
