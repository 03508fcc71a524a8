using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

public class StoredFormatTests
{
    private static readonly string Fixtures = Repository.File("tests/Fama.Simulation.Tests/Fixtures");
    private static readonly string Shards = Path.Combine(Fixtures, "format-1-shards");

    // The fixture is never written again: every later release has to open it.
    [Fact]
    public void A_checkpoint_of_format_1_gives_the_results_that_it_gave()
    {
        using var folder = new TempFolder();
        Assert.True(ShardMerger.Merge([Path.Combine(Fixtures, "format-1")], folder.Path).Complete);

        // It divided the 184 bits of its two PRBs by the preset's 10 MHz, and they occupy 0.36.
        string stored = File.ReadAllText(Path.Combine(Fixtures, "format-1", "results.csv"));
        File.WriteAllText(folder["expected.csv"], stored.Replace("0.0184,", "0.511111111,"));
        AssertSameRows(folder["expected.csv"], folder["results.csv"], 1e-8, "A stored run reads differently.");
    }

    [Theory]
    [InlineData("by-trial")]
    [InlineData("by-curve")]
    public void Shards_of_format_1_merge_as_they_did(string name)
    {
        using var folder = new TempFolder();
        Assert.True(ShardMerger.Merge([$"{Shards}/{name}-1", $"{Shards}/{name}-2"], folder.Path).Complete);
        AssertSameRows($"{Shards}/{name}.csv", folder["results.csv"], 1e-8, "Stored shards merge differently.");
    }

    [Theory]
    [InlineData("format-1/scenario.toml", "format-1", "1/1")]
    [InlineData("format-1-shards/by-trial.toml", "format-1-shards/by-trial-2", "2/2")]
    public void A_folder_of_format_1_is_extended_from_its_trials(string scenario, string stored, string part)
    {
        using var folder = new TempFolder();
        var options = new RunOptions { Shard = Shard.Parse(part) };
        File.Copy(Path.Combine(Fixtures, stored, "checkpoint.bin"), folder["checkpoint.bin"]);
        Assert.True(RunFolder.IsFinished(Scenario.Load(Path.Combine(Fixtures, scenario)), folder.Path, options.Shard));

        var more = Scenario.Load(Path.Combine(Fixtures, scenario), ["stop.trials=70"]);
        RunFolder.Run(more, folder.Path, options, default);
        RunFolder.Run(more, folder["direct"], options, default);
        AssertSameRows(folder["direct/results.csv"], folder["results.csv"], 1e-6, "An extended run differs from a direct one.");
    }

    [Fact]
    public void A_shard_of_format_1_merges_with_one_of_today()
    {
        using var folder = new TempFolder();
        RunFolder.Run(Scenario.Load($"{Shards}/by-trial.toml"), folder["2"], new RunOptions { Shard = new(2, 2) }, default);
        ShardMerger.Merge([$"{Shards}/by-trial-1", folder["2"]], folder["out"]);
        AssertSameRows($"{Shards}/by-trial.csv", folder["out/results.csv"], 1e-6, "Shards of two formats merge differently.");
    }

    [Fact]
    public void A_newer_format_is_refused_by_name()
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Fixtures, "format-1", "checkpoint.bin"));
        bytes[16] = 99;
        BitConverter.TryWriteBytes(bytes.AsSpan(^4), ~bytes[..^4].Aggregate(uint.MaxValue, System.Numerics.BitOperations.Crc32C));
        Assert.Contains("checkpoint format 99", Assert.Throws<InputException>(() => CheckpointFile.Read(bytes, "c")).Message);
    }

    private static void AssertSameRows(string expectedPath, string actualPath, double tolerance, string otherwise)
    {
        string[] expected = File.ReadAllText(expectedPath).Split(',', '\n'), actual = File.ReadAllText(actualPath).Split(',', '\n');
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (was, now) in expected.Zip(actual))
        {
            bool close = Text.NumberList.TryNumber(was, out double a) && Text.NumberList.TryNumber(now, out double b)
                && Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Abs(a));
            Assert.True(was == now || close, $"{was} is now {now}. {otherwise}");
        }
    }
}
