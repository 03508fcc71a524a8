using System.Numerics;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Plugins;

/// <summary>A folder goes by what a user's method or channel does.</summary>
public sealed class ChangedFunctionTests : IDisposable
{
    private const string Both = "receiver.method=ips,mine link.users=3,6";
    private const string Stored = "tests/Fama.Simulation.Tests/Fixtures/format-2";

    private readonly TempFolder folder = new();
    private readonly List<string> notes = [];

    // The share of the trials that the last run found done.
    private double? kept;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Both)]
    [InlineData($"{Both} stop.trials=5")]
    [InlineData($"{Both} channel.model=own sounding.observed_ports=6 link.modulation=qpsk stop.precision=0.3 stop.max_trials=300")]
    [InlineData("receiver.method=ips,mine link.users=max link.modulation=qpsk measure.target=0.1")]
    [InlineData("receiver.method=ips,mine measure.sampling=rare measure.outage_db=0 stop.trials=3000")]
    public void A_method_that_answers_otherwise_is_redone_and_the_others_are_kept(string sweep)
    {
        Run(Make(sweep));
        Run(Make(sweep));
        Assert.Equal(1, kept);

        Scenario changed = Make(sweep, new Strongest { Sign = _ => -1 });
        Assert.Equal(changed.Results().Rows.Numbers(), Run(changed).Rows.Numbers());
        Assert.InRange(kept!.Value, 0.01, 0.99);
        Assert.Contains(notes, note => note.Contains("method 'mine'") && note.Contains("its answers differ"));
    }

    [Fact]
    public void A_stated_fingerprint_counts_though_the_answers_are_the_same()
    {
        Run(Make(Both, new Strongest { Fingerprint = "1" }));
        Run(Make(Both, new Strongest { Fingerprint = "2" }));
        Assert.Equal(0.5, kept);
    }

    [Fact]
    public void A_search_is_checked_at_the_numbers_of_users_that_it_reached()
    {
        const string Search = "receiver.method=mine link.users=max link.modulation=qpsk measure.target=0.3";
        Run(Make(Search));
        Scenario changed = Make(Search, new Strongest { Sign = channel => channel.Users > 2 ? -1 : 1 });
        Assert.Equal(changed.Results().Rows.Numbers(), Run(changed).Rows.Numbers());
        Assert.Equal(0, kept);
    }

    [Fact]
    public void The_work_of_earlier_runs_is_dropped_with_the_rest()
    {
        var weakest = new Strongest { Sign = _ => -1 };
        Run(Make(Both));
        Run(Make("receiver.method=mine link.users=3 stop.trials=100", weakest));
        Assert.Equal(Make(Both, weakest).Results().Rows.Numbers(), Run(Make(Both, weakest)).Rows.Numbers());
        Assert.Equal(700 / 1200.0, kept);
    }

    [Fact]
    public void A_change_at_a_point_that_was_left_out_shows_when_the_point_comes_back()
    {
        var changed = new Strongest { Sign = channel => channel.Users == 6 ? -1 : 1 };
        Run(Make(Both));
        Run(Make($"{Both} link.users=3", changed));
        Assert.Equal(1, kept);
        Assert.Equal(Make(Both, changed).Results().Rows.Numbers(), Run(Make(Both, changed)).Rows.Numbers());
    }

    [Fact]
    public void A_method_may_take_the_place_of_another_and_the_work_of_both_stays()
    {
        string[] sweeps = ["receiver.method=ips,mine", "receiver.method=ips,cuma cuma.rho=0.3", "receiver.method=ss"];
        foreach (string sweep in sweeps)
            Assert.Equal(Make(sweep).Results().Rows.Numbers(), Run(Make(sweep)).Rows.Numbers());
        foreach (string sweep in sweeps)
        {
            Run(Make(sweep));
            Assert.Equal(1, kept);
        }

        Assert.Contains("another scenario", Assert.Throws<InputException>(() => Run(Make("receiver.method=dps seed=2"))).Message);
    }

    [Theory]
    [InlineData(1, 1, true, 1)]
    [InlineData(1.01, 1, false, 0.5)]
    [InlineData(1, 1.01, false, 0.5)]
    public void A_channel_may_be_rounded_but_not_changed(double scale, double weakLink, bool singlePrecision, double share)
    {
        const string Sweep = $"{Both} channel.model=independent,own";
        Run(Make(Sweep));
        Run(Make(Sweep, shape: (gain, user) =>
        {
            gain *= scale * (user == 2 ? weakLink : 1);
            return singlePrecision ? new((float)gain.Real, (float)gain.Imaginary) : gain;
        }));
        Assert.Equal(share, kept);
    }

    [Theory]
    [InlineData("sounding.observed_ports=6")]
    [InlineData("receiver.csi_error_db=-10")]
    public void A_short_look_at_a_channel_whose_powers_are_measured_neither_enters_a_long_run_nor_costs_its_work(string receiver)
    {
        string keys = $"receiver.method=ips,mine channel.model=own link.users=2 link.snr_db=-30 {receiver}";

        // With so long a tail, the power of a few draws is far from that of many. The method turns on the least change in its gains.
        var touchy = new Strongest { Sign = channel => Math.Sin(1e3 * channel[0, 0].Magnitude) };
        Scenario Of(int trials) => Make($"{keys} stop.trials={trials}", touchy, (gain, _) => 1 / (gain * gain));
        Run(Of(8));
        Assert.Equal(Of(100).Results().Rows.Numbers(), Run(Of(100)).Rows.Numbers());
        Run(Of(8));
        Run(Of(100));
        Assert.Equal(1, kept);
    }

    [Fact]
    public void Rounding_does_not_change_what_a_method_makes_of_an_estimated_covariance()
    {
        const string Sweep = "channel.model=own receiver.method=mine antenna.ports=8x5 link.snr_db=10 "
            + "receiver.covariance=residual,sample receiver.training_symbols=20";
        var byInterferer = new Strongest { Sign = channel => channel[0, 1].Magnitude - channel[1, 1].Magnitude };
        Run(Make(Sweep, byInterferer));
        Run(Make(Sweep, byInterferer, (gain, _) => gain * (1 + 1e-12)));
        Assert.Equal(1, kept);
    }

    [Fact]
    public void Accepted_changes_keep_the_work_and_stay_in_the_notes_for_as_long_as_it_does()
    {
        bool IsNoted() => Results.Read(folder["out"]).Notes.Any(note => note.Contains("Changes to your method 'mine' were accepted"));
        var weakest = new Strongest { Sign = _ => -1 };
        Run(Make(Both), accept: true);
        Assert.False(IsNoted());

        Run(Make(Both, weakest), accept: true);
        Assert.Equal((1, true), (kept, IsNoted()));
        Run(Make($"{Both} stop.trials=600", weakest));
        Assert.Equal((0.5, true), (kept, IsNoted()));
        Run(Make($"{Both} stop.trials=600"));
        Assert.False(IsNoted());
    }

    [Fact]
    public void A_method_with_a_generator_of_its_own_is_neither_resumed_nor_split()
    {
        // Each begins with the same numbers, as in a new process.
        static Scenario Erratic()
        {
            var generator = new Random(1);
            return Make("receiver.method=ips,mine", new Strongest { Sign = _ => generator.Next(2) - 0.5 });
        }

        Run(Erratic());
        Assert.Contains(notes, note => note.StartsWith("warning: your method 'mine' gives other answers", StringComparison.Ordinal));
        Run(Erratic());
        Assert.Equal(0.5, kept);
        Assert.Contains("only from the seeds", Assert.Throws<InputException>(() => Run(Erratic(), "1", "1/2")).Message);
    }

    [Theory]
    [InlineData(Both)]
    [InlineData("receiver.method=mine link.users=3,6 stop.precision=0.2")]
    [InlineData("receiver.method=mine link.users=max link.snr_db=20,30 link.modulation=qpsk measure.target=0.3")]
    public void Shards_of_two_versions_are_not_mixed(string sweep)
    {
        Scenario changed = Make(sweep, new Strongest { Sign = channel => channel.Users > 1 ? -1 : 1 });
        Run(Make(sweep), "1", "1/2");
        Run(changed, "2", "2/2");
        var refusal = Assert.Throws<InputException>(() => Merge(folder["1"], folder["2"]));
        Assert.Contains("another version of your method 'mine'", refusal.Message);

        Run(changed, "1", "1/2");
        Assert.Equal(changed.Results().Rows.Numbers(), Merge(folder["1"], folder["2"]).Rows.Numbers());
        Run(changed);
        Assert.Equal(1, kept);
    }

    [Fact]
    public void A_merge_keeps_no_work_of_another_version_beside_it()
    {
        var weakest = new Strongest { Sign = _ => -1 };
        Run(Make(Both));
        Run(Make($"{Both} link.users=3", weakest), "1");
        Merge(folder["1"]);
        Run(Make($"{Both} link.users=3", weakest));
        Assert.Equal(Make(Both, weakest).Results().Rows.Numbers(), Run(Make(Both, weakest)).Rows.Numbers());
        Assert.Equal(0.75, kept);
    }

    // The fixture is never written again: every later release has to open it.
    [Theory]
    [InlineData("whole")]
    [InlineData("shard-1 shard-2")]
    public void Folders_of_format_2_open_and_merge(string names) => AssertClose(
        Results.Read(Repository.File($"{Stored}/whole")),
        Merge([.. names.Split(' ').Select(name => Repository.File($"{Stored}/{name}"))]));

    [Theory]
    [InlineData(false, 0.2)]
    [InlineData(true, 0.4)]
    public void A_folder_of_format_2_is_extended_and_has_no_answers_to_go_by(bool accept, double share)
    {
        CopyStored("whole", "out");
        Scenario more = StoredScenario("stop.trials=100");
        AssertClose(more.Results(), Run(more, accept: accept));
        Assert.Equal(share, kept);
        Assert.Equal(accept, Results.Read(folder["out"]).Notes.Any(note => note.Contains("were accepted")));
    }

    [Fact]
    public void A_shard_of_format_2_merges_with_one_of_today_once_it_has_answers()
    {
        CopyStored("shard-1", "1");
        Run(StoredScenario(), "2", "2/2");
        Assert.Contains("no answers were stored", Assert.Throws<InputException>(() => Merge(folder["1"], folder["2"])).Message);

        Run(StoredScenario(), "1", "1/2", accept: true);
        AssertClose(StoredScenario().Results(), Merge(folder["1"], folder["2"]));
        Assert.Contains(Results.Read(folder["out"]).Notes, note => note.Contains("were accepted"));
    }

    private static Scenario Make(string assignments, Strongest? method = null, Func<Complex, int, Complex>? shape = null) =>
        new ScenarioBuilder()
            .AddMethod(method ?? new Strongest())
            .AddChannel("own", antenna => new Uniform(antenna, shape ?? ((gain, _) => gain)))
            .Parse(Runs.Small, overrides: assignments.Split(' '));

    private static Scenario StoredScenario(params string[] overrides) => Scenario.Create(
        File.ReadAllText(Repository.File($"{Stored}/scenario.toml")), "s", "", overrides, [Functions.Method("mine", Functions.BestSingle)]);

    private static void AssertClose(Results expected, Results actual)
    {
        Assert.Equal(expected.Rows.Select(row => (row.Metric, row.Trials)), actual.Rows.Select(row => (row.Metric, row.Trials)));
        Assert.All(expected.Rows.Zip(actual.Rows), pair => Assert.Equal(pair.First.Value, pair.Second.Value, 1e-5));
    }

    private void CopyStored(string stored, string name)
    {
        Directory.CreateDirectory(folder[name]);
        foreach (string file in Directory.GetFiles(Repository.File($"{Stored}/{stored}")))
            File.Copy(file, Path.Combine(folder[name], Path.GetFileName(file)));
    }

    private Results Merge(params string[] shards) => ShardMerger.Merge(shards, folder["out"]);

    private Results Run(Scenario scenario, string name = "out", string? shard = null, bool accept = false)
    {
        kept = null;
        FolderOptions options =
            new() { Shard = shard, AcceptChanges = accept, Note = notes.Add, Progress = new First(this), Threads = 1 };
        return scenario.RunInto(folder[name], options, TestContext.Current.CancellationToken);
    }

    private sealed class First(ChangedFunctionTests test) : IProgress<double>
    {
        public void Report(double value) => test.kept ??= value;
    }

    // Takes the ports with the strongest wanted link, or with a sign of −1 those with the weakest.
    private sealed class Strongest : IPortSelector
    {
        public string Name => "mine";

        public string Fingerprint { get; init; } = "";

        public Func<Channel, double> Sign { get; init; } = _ => 1;

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
        {
            double sign = Sign(channel);
            int[] ranked = [.. Enumerable.Range(0, channel.Ports).OrderBy(port => -sign * channel[port, 0].Magnitude)];
            ranked.AsSpan(0, ports.Length).CopyTo(ports);
        }
    }

    // The third link is 100 dB below the others.
    private sealed class Uniform(FluidAntenna antenna, Func<Complex, int, Complex> shape) : CustomChannelModel(antenna)
    {
        protected override void DrawGains(Complex[,] gains, long trial, Random random)
        {
            for (int port = 0; port < gains.GetLength(0); port++)
            {
                for (int user = 0; user < gains.GetLength(1); user++)
                {
                    var gain = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                    gains[port, user] = shape(user == 2 ? 1e-5 * gain : gain, user);
                }
            }
        }
    }
}
