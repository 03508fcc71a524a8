using System.Text.Json;
using Fama.Simulation.Engine;
using Fama.Simulation.Statistics;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

public sealed class FolderTests : IDisposable
{
    private const string Ser = "link.modulation=qpsk link.users=3,5,8 receiver.method=ips,cuma measure.outage_db=5";
    private const string Search = "link.users=max link.mcs=0,5,12 carrier.prbs=2 receiver.rf_chains=2,4";
    private const string Rare = "channel.model=independent link.users=4,6 link.modulation=qpsk measure.outage_db=-1,5 measure.sampling=rare";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData($"{Ser} stop.trials=101", "stop.trials=350")]
    [InlineData(Ser, "link.users=8,2,3,4,5 seed=1,2 measure.outage_db=0,5")]
    [InlineData($"{Ser} stop.precision=0.3 stop.max_trials=300", "stop.precision=0.1 stop.max_trials=1500")]
    [InlineData($"{Ser} stop.floor=0.1", "stop.floor=0.01 stop.trials=500")]
    [InlineData($"{Search} stop.trials=70", "stop.trials=200 link.mcs=0,3,5,12")]
    [InlineData($"{Search} stop.precision=0.2 stop.max_trials=100", "stop.precision=0.05 stop.max_trials=400")]
    [InlineData($"{Rare} stop.trials=100", "stop.trials=3e4")]
    [InlineData($"{Rare} stop.precision=0.5 stop.max_trials=1e4", "stop.precision=0.3 stop.max_trials=5e4")]
    public void An_extended_run_equals_one_that_asked_for_it_all(string first, string more)
    {
        Run(first, "grown");
        Assert.False(RunFolder.IsFinished(Runs.With($"{first} {more}"), folder["grown"], Shard.Whole));
        Run($"{first} {more}", "grown");
        Run($"{first} {more}", "direct");
        Assert.Equal(Csv("direct"), Csv("grown"));
    }

    [Fact]
    public void Saved_trials_are_not_run_again()
    {
        // A saved tally that no run would give shows in the results only if it is built upon.
        Run("stop.trials=100", "out");
        var saved = FolderStore.Load(folder["out"])!;
        var sinr = saved.Tallies.Values.Cast<PlainTally>().Single().Sinr;
        for (int i = 0; i < 100; i++)
            sinr.Add(500, 0);
        Replace("out", saved);
        Assert.InRange(Run("stop.trials=400", "out").One("sinr_db_mean").Value, 125, 135);
    }

    [Theory]
    [InlineData("seed=2", "seed is 1 there and 2 here")]
    [InlineData("link.users=3,4", "link.users is [3, 5, 8] there and [3, 4] here")]
    [InlineData("channel.paths=10", "channel.paths is 50 there and 10 here")]
    [InlineData("measure.outage_db=0", "measure.outage_db")]
    [InlineData("stop.precision=0.1 stop.max_trials=300", "stop.precision is not set there")]
    public void Any_other_change_is_refused_unless_fresh(string change, string reason)
    {
        Run(Ser, "out");
        string before = Csv("out");
        Assert.Contains(reason, Assert.Throws<InputException>(() => Run($"{Ser} {change}", "out")).Message);
        Assert.Equal(before, Csv("out"));

        Run($"{Ser} {change}", "out", new RunOptions { Fresh = true });
        Run($"{Ser} {change}", "direct");
        Assert.Equal(Csv("direct"), Csv("out"));
    }

    [Theory]
    [InlineData("link.users=3,5")]
    [InlineData("stop.trials=100")]
    [InlineData("receiver.method=cuma stop.trials=700")]
    public void A_part_of_what_a_folder_holds_gives_its_rows_and_loses_nothing(string part)
    {
        Run(Ser, "out");
        string whole = Csv("out");
        Run($"{Ser} {part}", "out");
        Run($"{Ser} {part}", "direct");
        Assert.Equal(Csv("direct"), Csv("out"));

        Assert.True(RunFolder.IsFinished(Runs.With(Ser), folder["out"], Shard.Whole));
        Run(Ser, "out");
        Assert.Equal(whole, Csv("out"));
    }

    [Fact]
    public void Correcting_one_model_redoes_only_its_points()
    {
        const string Two = "channel.model=independent,rich-scattering stop.trials=100";
        double[] right = MeanSinrs(Run(Two, "out"));

        // Both tallies are spoilt, so the one that is kept shows.
        var saved = Outdate(FolderStore.Load(folder["out"])!, "model independent");
        foreach (var tally in saved.Tallies.Values.Cast<PlainTally>())
            tally.Sinr.Add(500, 0);
        Replace("out", saved);

        var notes = new List<string>();
        double[] after = MeanSinrs(Run(Two, "out", new RunOptions { Note = notes.Add }));
        Assert.Equal(right[0], after[0]);
        Assert.InRange(after[1] - right[1], 4, 6);
        Assert.Contains(notes, note => note.Contains("another revision of the model independent", StringComparison.Ordinal));

        static double[] MeanSinrs(Results results) => [.. results.Rows.Where(row => row.Metric == "sinr_db_mean").Select(row => row.Value)];
    }

    [Fact]
    public void Shards_of_two_revisions_are_never_mixed()
    {
        string[] shards = RunShards("", 2);
        Replace("shard-2", Outdate(FolderStore.Load(shards[1])!, "method ips"));
        var refusal = Assert.Throws<InputException>(() => ShardMerger.Merge(shards, folder["out"]));
        Assert.Contains("another revision of the method ips", refusal.Message);
        Assert.True(ShardMerger.Merge(RunShards("", 2), folder["out"]).Complete);
    }

    [Fact]
    public void The_report_has_the_vector_width_in_use()
    {
        Run("", "out");
        string vectors = Report("out").GetProperty("machines")[0].GetProperty("vectors").GetString()!;
        Assert.EndsWith(Numerics.Simd.Bits == 64 ? "scalar" : $"{Numerics.Simd.Bits}-bit", vectors);
    }

    [Fact]
    public void Shards_from_other_processors_merge_and_are_recorded()
    {
        string[] shards = RunShards("", 2);
        Replace("shard-2", FolderStore.Load(shards[1])! with { MachineTimes = [new MachineTime("1.0.0", "Other", "x64, 1024-bit", 4, 1)] });
        ShardMerger.Merge(shards, folder["out"]);
        Assert.True(Report("out").GetProperty("mixed_arithmetic").GetBoolean());
        Assert.Equal("Other", Report("out").GetProperty("machines")[1].GetProperty("processor").GetString());
    }

    [Theory]
    [InlineData(Ser, 2)]
    [InlineData($"{Ser} stop.trials=5", 7)]
    [InlineData($"{Ser} stop.precision=0.2 stop.max_trials=600", 4)]
    [InlineData($"{Ser} stop.floor=0.1", 3)]
    [InlineData($"{Search} stop.trials=100", 4)]
    [InlineData("link.users=max link.mcs=0 carrier.prbs=2 measure.target=0.1,0.3 stop.precision=0.1", 3)]
    [InlineData($"{Rare} stop.trials=2e4", 3)]
    [InlineData($"{Rare} stop.trials=100", 2)]
    public void Merged_shards_equal_the_whole_run(string sweep, int count)
    {
        Run(sweep, "whole");
        Assert.True(ShardMerger.Merge([.. RunShards(sweep, count).Reverse()], folder["merged"]).Complete);
        Assert.Equal(Csv("whole"), Csv("merged"));
        Assert.False(Report("shard-1").GetProperty("complete").GetBoolean());
    }

    [Fact]
    public void Shards_and_their_merger_can_be_extended()
    {
        ShardMerger.Merge(RunShards($"{Ser} stop.trials=100", 3), folder["merged"]);
        ShardMerger.Merge(RunShards($"{Ser} stop.trials=200", 3), folder["merged"]);
        Run(Ser, "merged");
        Run(Ser, "whole");
        Assert.Equal(Csv("whole"), Csv("merged"));
    }

    [Fact]
    public void A_missing_repeated_foreign_or_unfinished_shard_is_named()
    {
        string[] shards = RunShards("", 3);
        string Refusal(params string[] folders) => Assert.Throws<InputException>(() => ShardMerger.Merge(folders, folder["out"])).Message;
        Assert.Contains("missing: shard 2/3", Refusal(shards[0], shards[2]));
        Assert.Contains("shard 3/3 is repeated", Refusal([.. shards, shards[2]]));

        Run("seed=2", "other", new RunOptions { Shard = new(1, 3) });
        Assert.StartsWith($"{folder["other"]} is foreign to {shards[1]}: seen from the other, seed is 2 there and 1 here", Refusal(folder["other"], shards[1], shards[2]));
        Assert.Contains("not one of 3", Refusal(shards[0], shards[1], RunShards("", 4, "four")[2]));

        Assert.Throws<OperationCanceledException>(() =>
            RunFolder.Run(Runs.With(""), folder["cut"], new RunOptions { Shard = new(1, 3) }, new CancellationToken(true)));
        Assert.Contains($"shard 1/3 in {folder["cut"]} is unfinished", Refusal(folder["cut"], shards[1], shards[2]));
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void A_cut_off_checkpoint_loses_nothing()
    {
        Run(Ser, "out");
        string first = folder["out/checkpoint.bin"], second = folder["out/checkpoint.bak"], before = Csv("out");
        byte[] whole = File.ReadAllBytes(first);
        for (int length = 0; length < whole.Length; length++)
            Assert.Null(CheckpointFile.Read(whole[..length], first));

        File.WriteAllBytes(first, whole[..^100]);
        var notes = new List<string>();
        Run(Ser, "out", new RunOptions { Note = notes.Add });
        Assert.Collection(notes, note => Assert.Contains("checkpoint.bin is cut off", note), note => Assert.Contains("already holds all the trials", note));

        whole[whole.Length / 2] ^= 1;
        File.WriteAllBytes(first, whole);
        File.WriteAllBytes(second, []);
        Assert.Contains("no sound copy", Assert.Throws<InputException>(() => Run(Ser, "out")).Message);
        Assert.Equal(before, Csv("out"));
    }

    [Fact]
    public void Results_without_a_checkpoint_are_not_overwritten()
    {
        Run("", "");
        string before = Csv("");
        Array.ForEach(Directory.GetFiles(folder.Path, "checkpoint.*"), File.Delete);
        Assert.Contains("no checkpoint", Assert.Throws<InputException>(() => Run("seed=2", "")).Message);
        Assert.Equal(before, Csv(""));
    }

    [Fact]
    public void What_is_kept_does_not_grow_with_the_trials()
    {
        const string Quick = "channel.model=independent antenna.ports=2 link.users=2 link.modulation=qpsk";
        Run($"{Quick} stop.trials=3000", "few");
        Run($"{Quick} stop.trials=300000", "many");
        Assert.InRange(new FileInfo(folder["many/checkpoint.bin"]).Length, 0, 2 * new FileInfo(folder["few/checkpoint.bin"]).Length);
    }

    private Results Run(string sweep, string name, RunOptions? options = null) => RunFolder.Run(Runs.With(sweep), folder[name], options ?? new(), default);

    private string[] RunShards(string sweep, int count, string prefix = "shard")
    {
        for (int number = 1; number <= count; number++)
            Run(sweep, $"{prefix}-{number}", new RunOptions { Shard = new(number, count) });
        return [.. Enumerable.Range(1, count).Select(number => folder[$"{prefix}-{number}"])];
    }

    private static Checkpoint Outdate(Checkpoint saved, string component)
    {
        foreach (var tally in saved.Tallies.Values)
            tally.Revisions = [.. tally.Revisions.Select(entry => entry.Component == component ? (component, 0) : entry)];
        return saved;
    }

    private void Replace(string name, Checkpoint checkpoint)
    {
        using var store = new FolderStore(folder[name]);
        using var bytes = new MemoryStream();
        checkpoint.Write(bytes);
        store.Save(bytes);
    }

    private string Csv(string name) => File.ReadAllText(Path.Combine(folder[name], "results.csv"));

    private JsonElement Report(string name) => JsonElement.Parse(File.ReadAllText(Path.Combine(folder[name], "run.json")));
}
