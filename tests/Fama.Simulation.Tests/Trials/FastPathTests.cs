using System.Globalization;
using Fama.Components;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Tests.Plugins;

namespace Fama.Simulation.Tests.Trials;

/// <summary>
/// Tries every fast path with every key off its default, as the declarations list them. A path's flag of having run is shared by the
/// whole process, so nothing else runs meanwhile.
/// </summary>
[Collection(nameof(FastPathTests))]
[CollectionDefinition(nameof(FastPathTests), DisableParallelization = true)]
public class FastPathTests
{
    private const string Jakes = "channel.model=rich-scattering antenna.ports=12 antenna.size=1 link.users=3 receiver.method=ips";
    private const string Aged = "receiver.delay_ms=0.5 channel.doppler_hz=100";
    private const string Trained = "receiver.covariance=sample receiver.training_symbols=60";
    private const string Band = "channel.model=cdl-c channel.delay_spread_ns=30 carrier.prbs=1 carrier.spacing_khz=15";

    // A scenario in which each path runs.
    private static readonly Dictionary<FastPath, string> Homes = new()
    {
        [FastPath.CompactChannel] = $"{Jakes} receiver.rf_chains=2 stop.trials=20",
        [FastPath.CompactAgeing] = $"{Jakes} {Aged} receiver.rf_chains=2 stop.trials=20",
        [FastPath.TrainingShortcut] = $"{Jakes} {Trained} receiver.rf_chains=2 stop.trials=150",
        [FastPath.ApertureBasis] = $"{Jakes} {Trained} {Band} antenna.ports=120 antenna.size=0.5 receiver.rf_chains=2 stop.trials=3",
        [FastPath.SinrUpdates] = $"{Jakes} receiver.rf_chains=2 stop.trials=20",
        [FastPath.PortScreen] = $"{Jakes} antenna.ports=40 receiver.rf_chains=1 stop.trials=20",
        [FastPath.RoundedComb] = $"{Jakes} {Band} antenna.ports=140 link.users=64 receiver.rf_chains=2 stop.trials=2",
        [FastPath.SideBySide] = $"{Jakes} receiver.rf_chains=1 stop.trials=300",
        [FastPath.KeptDraws] = $"{Jakes} receiver.method=mine receiver.rf_chains=2 stop.trials=20",
    };

    // What a key may need beside it to apply at all.
    private static readonly string[] Surroundings =
    [
        "", Aged, Trained, Band, "sounding.observed_ports=6", "link.modulation=qpsk", "link.mcs=5 carrier.prbs=1 carrier.spacing_khz=15",
        "channel.model=finite-scattering channel.paths=2 antenna.ports=16x8 antenna.size=4x2", "channel.model=block",
        "channel.model=nakagami channel.m=2", "channel.m=2", "channel.delay_spread_ns=30 carrier.prbs=1 carrier.spacing_khz=15",
        "receiver.method=eps", "receiver.method=multistart", "receiver.method=greedy-sum", "receiver.method=fast",
        "link.users=max measure.outage_db=0 measure.target=0.8",
        $"channel.model=file channel.path={Gains} channel.axes=sample,port link.users=1 receiver.rf_chains=1 stop.trials=4",
    ];

    // Numbers for the keys whose declarations suggest none that is small and quick.
    private static readonly Dictionary<string, string> Values = new()
    {
        ["antenna.ports"] = "140",
        ["antenna.size"] = "0.6",
        ["carrier.prbs"] = "2",
        ["carrier.spacing_khz"] = "30",
        ["channel.blocks"] = "6+6",
        ["channel.mu2"] = "0.8",
        ["channel.path"] = Gains,
        ["channel.paths"] = "3",
        ["link.mcs"] = "4",
        ["link.users"] = "2",
        ["measure.target"] = "0.9",
        ["receiver.max_sets"] = "1e9",
        ["receiver.min_spacing"] = "0.1",
        ["receiver.rf_chains"] = "1",
        ["receiver.training_symbols"] = "50",
        ["sounding.observed_ports"] = "5",
    };

    private static string Gains => Repository.File("tests/Fama.Simulation.Tests/Fixtures/format-1-file/gains.csv");

    public static TheoryData<string> Paths => [.. FastPath.All.Select(path => path.Name)];

    [Theory]
    [MemberData(nameof(Paths))]
    public void With_any_key_a_path_agrees_with_the_plain_way_or_declines(string name)
    {
        FastPath path = FastPath.All.Single(path => path.Name == name);
        HashSet<string> tried = [], served = [];
        foreach ((Key key, string value) in Departures())
        {
            foreach (string surrounding in Surroundings)
            {
                string settings = $"{Homes[path]} {surrounding} {key}={value}";
                if (TryRun(settings) is not var (scenario, results) || scenario.Points[0][key] is null)
                    continue;

                tried.Add(key.Name);
                bool understood = path.Keys.Contains(key.Name), concerned = scenario.Points[0].Shapes(key, path.First, path.Last);
                Assert.False(path.HasRun && concerned && !understood, $"It ran with a key that it does not list: {settings}");
                if (path.HasRun)
                {
                    served.Add(key.Name);
                    AssertAgreement(path, settings, results);
                }

                // A listed key may need other surroundings for the path to run.
                if (served.Contains(key.Name) || !understood)
                    break;
            }
        }

        // Only a key that the path's home excludes may have gone untried, and the first home excludes none.
        if (path == FastPath.All[0])
            Assert.Empty(Departures().Select(departure => departure.Key.Name).Except(tried));
        Assert.Empty(path.Keys.Except(served));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void One_switch_forces_the_plain_way(string name)
    {
        FastPath path = FastPath.All.Single(path => path.Name == name);
        Results fast = TryRun(Homes[path])!.Value.Results;
        Assert.True(path.HasRun);
        bool drawByDraw = !FastPath.All.Any(other => other is { HasRun: true, DrawsOtherNumbers: true });
        Results plain = TryRun($"{Homes[path]} measure.without=fast-paths")!.Value.Results;
        Assert.DoesNotContain(FastPath.All, other => other.HasRun);
        AssertAlike(plain, fast, drawByDraw, name);
    }

    // The chains null every interferer here, so a search is left with differences of nearly equal numbers.
    [Theory]
    [InlineData(35)]
    [InlineData(100)]
    [InlineData(300)]
    public void Rounded_gains_choose_as_well_as_exact_ones_at_any_snr(int snrDb)
    {
        string settings = "preset=6ghz-compact channel.model=cdl-d antenna.ports=149x3 carrier.prbs=20 link.users=7 receiver.method=ips "
            + $"receiver.rf_chains=8 link.snr_db={snrDb} stop.trials=30";
        double rounded = TryRun(settings)!.Value.Results.One("sinr_db_mean").Value;
        Assert.True(FastPath.RoundedComb.HasRun);
        Assert.Equal(TryRun($"{settings} measure.without=rounded-comb")!.Value.Results.One("sinr_db_mean").Value, rounded, 0.01);
    }

    // python/tests/test_layouts.py holds this path's results against NumPy.
    [Theory]
    [InlineData("", true)]
    [InlineData("receiver.method=ss seed=4 link.snr_db=10", true)]
    [InlineData("receiver.method=swap", false)]
    [InlineData("receiver.combiner=mrc", false)]
    [InlineData("receiver.min_spacing=0.1 antenna.size=2", false)]
    public void Samples_are_searched_together_only_under_the_listed_keys(string settings, bool admitted)
    {
        var given = $"receiver.rf_chains=2 {settings}".Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('='))
            .ToDictionary(pair => Call.SelectKeys.Single(key => key.Name == pair[0]), pair => pair[1]);
        Assert.Equal(admitted, new SelectCall(SelectCall.Read(given), new(10, 20, 3, 1), portsAcross: 1, sizesOnly: false).IsGreedy);
    }

    [Fact]
    public void Points_that_a_path_declines_share_no_scratch_with_those_that_it_serves()
    {
        Results swept = Runs.Of($"{Homes[FastPath.TrainingShortcut]} measure.without=[nothing,training-shortcut]").Results();
        Results plain = Runs.Of($"{Homes[FastPath.TrainingShortcut]} measure.without=training-shortcut").Results();
        Assert.Equal(plain.Rows.Numbers(), swept.Of("without", "training-shortcut"));
        Assert.NotEqual(plain.Rows.Numbers(), swept.Of("without", "nothing"));
    }

    // The keys that say how to read a file are over before any trial begins.
    private static IEnumerable<(Key Key, string Value)> Departures() =>
        from key in Keys.OfPoints
        where key != Keys.Preset && key.Parameter != FastPath.Without
        where key == Keys.Path || !FileModel.Declaration.Takes(key.Parameter)
        from value in ValuesOf(key.Parameter)
        where value != key.Parameter.Default
        select (key, value);

    private static IEnumerable<string> ValuesOf(Parameter parameter) => parameter switch
    {
        _ when Values.TryGetValue(parameter.Name, out string? value) => [value],
        ChoiceParameter choice => choice.Choices,
        { Default: { } text } => [(double.Parse(text, CultureInfo.InvariantCulture) + Step(text)).ToString(CultureInfo.InvariantCulture)],
        _ => [parameter.Example!],
    };

    private static double Step(string number) => number.Contains('.') ? 0.1 : 1;

    private static (Scenario Scenario, Results Results)? TryRun(string settings)
    {
        foreach (FastPath path in FastPath.All)
            path.HasRun = false;

        // A later assignment overrides an earlier one, which may then be idle.
        var assignments = settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Reverse().DistinctBy(text => text.Split('=')[0]);
        try
        {
            var scenario = Scenario.Create("", "s.toml", "", assignments, [Functions.Method("mine", Functions.BestSingle)]);
            return (scenario, scenario.Results());
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static void AssertAgreement(FastPath path, string settings, Results fast)
    {
        Results plain = TryRun($"{settings} measure.without={path.Name}")!.Value.Results;
        Assert.False(path.HasRun, $"It ran though it was left out: {settings}");
        AssertAlike(plain, fast, drawByDraw: !path.DrawsOtherNumbers, settings);
    }

    // Draws of another kind agree where the 95% intervals, made half as wide again, overlap.
    private static void AssertAlike(Results plain, Results fast, bool drawByDraw, string settings)
    {
        Assert.Equal(plain.Rows.Select(row => row.Metric), fast.Rows.Select(row => row.Metric));
        foreach ((ResultRow expected, ResultRow actual) in plain.Rows.Zip(fast.Rows))
        {
            double widths = expected.High - expected.Low + actual.High - actual.Low;
            double tolerance = drawByDraw ? 1e-6 * Math.Abs(expected.Value) : 0.75 * widths;
            bool alike = expected.Value.Equals(actual.Value) || Math.Abs(expected.Value - actual.Value) <= tolerance;
            Assert.True(alike || double.IsNaN(tolerance), $"{actual.Metric} is {actual.Value} for {expected.Value}: {settings}");
        }
    }
}
