using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

// Release 1.1 wrote these folders.
public sealed class CorrectionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("small", false)]
    [InlineData("beyond_prefix", true)]
    [InlineData("max_users_rare_target", true)]
    [InlineData("net_rate_training", true)]
    [InlineData("preset_bandwidth", true)]
    [InlineData("sounding_prior", true)]
    [InlineData("theory_noise", true)]
    public void Stored_rows_open_whole_and_are_marked_where_some_are_wrong(string name, bool wrong)
    {
        Results results = Results.Read(Stored(name));
        Assert.Equal(File.ReadLines(Path.Combine(Stored(name), "results.csv")).Count() - 1, results.Rows.Count);
        Assert.Equal(wrong, results.Notes.Contains(Results.OutdatedNote));
    }

    [Fact]
    public void A_merge_gives_no_row_for_a_target_that_the_trials_cannot_show()
    {
        Assert.False(ShardMerger.Merge([Stored("max_users_rare_target")], folder.Path).Complete);
        Assert.Equal("0.01", Assert.Single(Results.Read(folder.Path).Rows)["target"]);
    }

    [Fact]
    public void Work_beyond_the_prefix_has_no_rows_until_the_prefix_is_called_ideal()
    {
        Assert.Empty(ShardMerger.Merge([Stored("beyond_prefix")], folder.Path).Rows);

        var ideal = Scenario.Load(Path.Combine(Stored("beyond_prefix"), "scenario.toml"), ["carrier.prefix=ideal"]);
        Assert.True(RunFolder.IsFinished(ideal, folder.Path, Simulation.Engine.Shard.Whole));
        Results results = ideal.RunInto(folder.Path, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(Results.Read(Stored("beyond_prefix")).One("rate").Value, results.One("rate").Value, 1e-6);
    }

    private static string Stored(string name) => Repository.File($"tests/Fama.Simulation.Tests/Fixtures/corrected/{name}");
}
