using Fama.Simulation.Batches;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Engine;

public sealed class FileChannelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public FileChannelTests()
    {
        Export(seed: 1);
        folder.Write("s.toml", "[channel]\nmodel = 'file'\npath = 'h.npz'\n[link]\nmodulation = 'qpsk'\n[receiver]\nmethod = 'ips'\nrf_chains = 2\n[stop]\ntrials = 40\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Exported_draws_give_the_models_own_results()
    {
        var mean = Load().Run().One("sinr_db_mean");
        Assert.Equal("6", mean["users"]);
        Assert.Equal(Runs.With("stop.trials=40").Run().One("sinr_db_mean").Value, mean.Value, 0.01);
    }

    [Fact]
    public void Reusing_samples_does_not_narrow_an_interval()
    {
        Results once = Load().Run(), often = Load("stop.trials=4000").Run();
        Assert.Equal(once.One("sinr_db_mean").High, often.One("sinr_db_mean").High, 1e-9);
        Assert.InRange((often.One("ser").High - often.One("ser").Low) / (once.One("ser").High - once.One("ser").Low), 0.8, 1.1);
    }

    [Theory]
    [InlineData(39, "Raise it")]
    [InlineData(40, "too few samples")]
    [InlineData(400, "too few samples")]
    public void More_trials_are_advised_only_while_samples_are_left(int trials, string advice) =>
        Assert.Contains(advice, Assert.Single(Load("stop.precision=0.001", $"stop.max_trials={trials}").Run().Notes));

    [Fact]
    public void A_search_stays_within_the_files_users()
    {
        var found = Load("link.users=max", "measure.target=0.9").Run().One("max_users");
        Assert.Equal((6, double.NaN), (found.Value, found.High));
    }

    [Fact]
    public void A_changed_file_is_not_resumed_and_a_missing_one_does_not_stop_a_merge()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not replace a file that is open");
        for (int number = 1; number <= 2; number++)
            RunFolder.Run(Load(), folder[$"{number}"], new RunOptions { Shard = new(number, 2) }, default);
        var whole = Load().Run();

        Export(seed: 2);
        Assert.Contains("h.npz has changed", Assert.Throws<InputException>(() => RunFolder.IsFinished(Load(), folder["1"], new Shard(1, 2))).Message);
        File.Delete(folder["h.npz"]);
        Assert.Equal(whole.Rows.Numbers(), ShardMerger.Merge([folder["1"], folder["2"]], folder["out"]).Rows.Numbers());
    }

    private void Export(int seed) => new ChannelDataset(Runs.With($"seed={seed}"), 40, 1).Write(folder["h.npz"], 1, null, default);

    private Scenario Load(params string[] overrides) => Scenario.Load(folder["s.toml"], overrides);
}
