using System.Text.Json;
using Fama.Formats;
using Fama.Simulation.Datasets;
using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Engine;

public sealed class FileChannelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public FileChannelTests()
    {
        Export(seed: 1);
        folder.Write("s.toml",
            "[channel]\nmodel = 'file'\npath = 'h.npz'\n[link]\nmodulation = 'qpsk'\n"
            + "[receiver]\nmethod = 'ips'\nrf_chains = 2\n[stop]\ntrials = 40\n");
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
        Assert.Contains(advice, Load("stop.precision=0.001", $"stop.max_trials={trials}").Run().Notes[^1]);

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

    [Theory]
    [InlineData("unit-power", 10)]
    [InlineData("none", 30)]
    public void The_scaling_is_the_users_choice_and_its_factor_is_recorded_even_after_a_merge(string scaling, double sinrDb)
    {
        folder.Write("g.csv", "10i\n-10\n");
        var scenario = Load("channel.path=g.csv", $"channel.scaling={scaling}", "link.snr_db=10", "receiver.rf_chains=1");
        RunFolder.Run(scenario, folder["run"], new RunOptions(), default);
        Assert.Equal(sinrDb, ShardMerger.Merge([folder["run"]], folder["out"]).One("sinr_db_mean").Value, 1e-6);

        using var report = JsonDocument.Parse(File.ReadAllText(folder["out/run.json"]));
        double factor = report.RootElement.GetProperty("channel_files")[0].GetProperty("gain_factor").GetDouble();
        Assert.Equal(scaling == "none" ? 1 : 0.1, factor, 1e-12);
    }

    [Fact]
    public void A_scenario_takes_the_reading_options_of_select()
    {
        // One port. On subcarrier 2 the users have 20 and 0 dB, and the noise has 0 dB.
        folder.Write("g.csv", "1;1;70,5;60\n2;1;20;0\n");
        var rows = Load(
            "channel.path=g.csv", "channel.columns=subcarrier,port,db", "channel.decimal=comma", "channel.header=false",
            "channel.user=[1,2]", "channel.skip_subcarriers=1", "channel.scaling=none", "link.snr_db=0",
            "receiver.rf_chains=1").Run().Rows;
        double[] expected = [10 * Math.Log10(100 / 2.0), 10 * Math.Log10(1 / 101.0)];
        Assert.Equal(expected, rows.Where(row => row.Metric == "sinr_db_mean").Select(row => row.Value), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_folder_of_release_1_0_opens_and_its_points_from_a_file_are_redone()
    {
        string stored = Repository.File("tests/Fama.Simulation.Tests/Fixtures/format-1-file");
        var scenario = Scenario.Load(Path.Combine(stored, "scenario.toml"));

        // Release 1.0 took the first 4 samples, each with a gain of 3. The other 12 have 1, so the mean power is 3.
        Assert.Empty(ShardMerger.Merge([stored], folder["merged"]).Rows);

        var notes = new List<string>();
        File.Copy(Path.Combine(stored, "checkpoint.bin"), folder["checkpoint.bin"]);
        var redone = RunFolder.Run(scenario, folder.Path, new RunOptions { Note = notes.Add }, default);
        Assert.Contains(notes, note => note.Contains("another revision of the model file", StringComparison.Ordinal));
        Assert.Equal(scenario.Run().Rows.Numbers(), redone.Rows.Numbers());
        Assert.InRange(redone.One("sinr_db_mean").Value, -5, 3);
    }

    [Fact]
    public void A_run_clears_its_own_unfinished_files_and_leaves_those_of_other_commands()
    {
        Directory.CreateDirectory(folder["out"]);
        string stale = "";
        AtomicFile.Write(folder["out/run.json"], stream => stale = ((FileStream)stream).Name);
        File.WriteAllText(stale, "left by a killed run");
        File.Delete(folder["out/run.json"]);
        AtomicFile.Write(folder["out/train.npz"], stream =>
        {
            RunFolder.Run(Load(), folder["out"], new RunOptions(), default);
            stream.WriteByte(7);
        });
        Assert.Equal([7], File.ReadAllBytes(folder["out/train.npz"]));
        Assert.False(File.Exists(stale));
    }

    private void Export(int seed) => new ChannelDataset(Runs.With($"seed={seed}"), 40, 1).Write(folder["h.npz"], 1, null, default);

    private Scenario Load(params string[] overrides) => Scenario.Load(folder["s.toml"], overrides);
}
