using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

public sealed class FileNameTests : IDisposable
{
    private const string Sweep = """
        link.users = 2
        receiver = { method = "ips", rf_chains = 1 }
        stop.trials = 1
        channel.model = "file"
        channel.scaling = "unit-power"
        channel.path = "a/h.csv"
        """;

    private readonly TempFolder folder = new();

    public FileNameTests()
    {
        foreach (var (place, gain) in new[] { ("a", 3), ("b", 5) })
        {
            Directory.CreateDirectory(folder[place]);
            folder.Write($"{place}/h.csv", $"1+1i,2\n{gain},1-1i\n0.5,2i\n");
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("a")]
    [InlineData("a", "b")]
    public void No_stored_file_names_the_users_folder(params string[] places)
    {
        Assert.NotEmpty(Of(places).Warnings);
        var results = Of(places).RunInto(folder["out"]);
        ShardMerger.Merge([folder["out"]], folder["merged"]);
        foreach (string file in Directory.GetFiles(folder["out"]).Concat(Directory.GetFiles(folder["merged"])))
            Assert.DoesNotContain(Path.GetFileName(folder.Path), File.ReadAllText(file));
        Assert.Equal(places.Length > 1 ? ["a/h.csv", "b/h.csv"] : [""], results.Rows.Select(row => row.Cell("path")).Distinct());
        Assert.Throws<InputException>(() => results.WriteCsv(folder["a/h.csv"]));
    }

    [Fact]
    public void Work_follows_its_file_as_namesakes_come_and_go()
    {
        Of("a").RunInto(folder["out"]);
        Assert.Contains("h.csv has changed", Assert.Throws<InputException>(() => Of("b").RunInto(folder["out"])).Message);
        Of("a", "b").RunInto(folder["out"]);
        foreach (string[] places in (string[][])[["a"], ["b"], ["a", "b"]])
        {
            Assert.True(RunFolder.IsFinished(Of(places), folder["out"], Shard.Whole));
            Assert.Equal(Of(places).Run().Rows.Select(row => row.Value), Of(places).RunInto(folder["out"]).Rows.Select(row => row.Value));
        }
    }

    // Release 1.1 wrote the fixture, from /tmp/alice/a/h.csv and /tmp/alice/b/h.csv.
    [Fact]
    public void A_checkpoint_of_format_2_loses_its_absolute_paths_and_keeps_its_work()
    {
        string stored = Repository.File("tests/Fama.Simulation.Tests/Fixtures/format-2-paths");
        Assert.Contains("alice", File.ReadAllText(Path.Combine(stored, "checkpoint.bin")));
        var tallies = FolderStore.Load(stored)!.Tallies;
        Assert.Equal(new Plan(Of("a", "b"), Shard.Whole, []).Measurements.InUse.Keys.Order(), tallies.Keys.Order());
        Assert.All(tallies.Values, tally => Assert.Equal(1, tally.Done));

        File.Copy(Path.Combine(stored, "checkpoint.bin"), folder["checkpoint.bin"]);
        Of("a", "b").RunInto(folder.Path);
        Assert.DoesNotContain("alice", File.ReadAllText(folder["checkpoint.bin"]));
    }

    // The idle size gives a warning, which names the scenario's file.
    private Scenario Of(params string[] places)
    {
        string paths = string.Join(", ", places.Select(place => $"'{folder[$"{place}/h.csv"]}'"));
        string path = folder.Write("s.toml", $"antenna.size = 2\n{Sweep}");
        return Scenario.Load(path, places.Length == 0 ? [] : [$"channel.path=[{paths}]"]);
    }
}
