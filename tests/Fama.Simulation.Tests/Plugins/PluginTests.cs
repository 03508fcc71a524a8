using System.Numerics;
using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Plugins;

/// <summary>Methods and channel models in C#, through the public API.</summary>
public sealed class PluginTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_random_port_of_a_Rayleigh_channel_has_the_outage_of_the_closed_form()
    {
        // With two interferers and no noise to speak of, P(SIR < γ) = 1 − 1/(1 + γ·P)², here with γ = 1 and P = 1/2.
        Scenario scenario = Make(
            "channel.model=rayleigh link.users=3 link.snr_db=200 link.interferer_db=-3.0103 receiver.method=any receiver.rf_chains=1 "
            + "measure.outage_db=0 stop.trials=20000");
        Results results = scenario.Results();
        Assert.Equal(1 - 1 / 2.25, results.One("outage").Value, 0.014);
        Assert.Equal(results.Rows.Numbers(), scenario.Run(threads: 3, cancellation: TestContext.Current.CancellationToken).Rows.Numbers());
    }

    [Fact]
    public void A_selector_sees_the_geometry_and_a_key_that_follows_from_the_seed_and_the_trial()
    {
        List<(long Trial, int Draw, double X)> Seen(string seed)
        {
            var seen = new List<(long, int, double)>();
            var spy = new Rule("spy", (context, _) => seen.Add((context.Trial, context.Random.Next(), context.Antenna!.Position(14).X)));
            Make($"receiver.method=spy antenna.ports=15 antenna.size=7 stop.trials=20 seed={seed}", spy).Results();
            return seen;
        }

        var first = Seen("1");
        Assert.Equal(Enumerable.Range(0, 20).Select(trial => (long)trial), first.Select(each => each.Trial));
        Assert.All(first, each => Assert.Equal(7, each.X));
        Assert.Equal(first, Seen("1"));
        Assert.Equal(40, first.Concat(Seen("2")).DistinctBy(each => each.Draw).Count());
    }

    [Fact]
    public void A_selector_sees_the_sounding_and_is_held_to_the_spacing()
    {
        var spy = new Rule("spy", (context, _) =>
        {
            Assert.Equal([0, 7, 14], context.ObservedPorts.ToArray());
            Assert.Equal((3, 15), (context.Measurements!.Ports, context.Channel.Ports));
            Assert.Equal((false, true), (context.KeepsSpacing(1, [0]), context.KeepsSpacing(2, [0])));
        });
        const string Receiver = "sounding.observed_ports=3 sounding.pattern=even receiver.min_spacing=2 receiver.method=spy";
        Scenario scenario = Make($"antenna.ports=15 antenna.size=14 {Receiver}", spy);
        Assert.Contains("port 1 is closer than receiver.min_spacing", Assert.Throws<InputException>(scenario.Results).Message);
    }

    [Fact]
    public void A_selector_gets_the_scenarios_antenna_where_the_model_has_none()
    {
        var spy = new Rule("spy", (context, _) => Assert.Equal(7, context.Antenna!.Position(14).X));
        Scenario scenario = Make("channel.model=independent receiver.method=spy antenna.ports=15 antenna.size=7", spy);
        Assert.Equal(300, scenario.Results().One("rate").Trials);
    }

    [Fact]
    public void A_sounded_model_gives_the_same_in_any_unit()
    {
        static double MeanSinrDb(double unit, int snrDb) => new ScenarioBuilder()
            .AddChannel("scaled", antenna => new Rayleigh(antenna, unit: unit))
            .Parse(Runs.Small, overrides: ["channel.model=scaled", "sounding.observed_ports=6", $"link.snr_db={snrDb}"])
            .Results().One("sinr_db_mean").Value;
        Assert.Equal(MeanSinrDb(1, 0), MeanSinrDb(1e-5, 100), 1e-4);
        Assert.Equal(MeanSinrDb(1, 0), MeanSinrDb(100, -40), 1e-4);
    }

    [Fact]
    public void A_gain_that_is_not_finite_is_refused_with_its_trial()
    {
        var scenario = new ScenarioBuilder().AddChannel("nan", antenna => new Rayleigh(antenna, nanInTrial: 17))
            .Parse(Runs.Small, overrides: ["channel.model=nan"]);
        Assert.Contains("in trial 17 (counting from 0). The gain of port 0", Assert.Throws<InputException>(scenario.Results).Message);
    }

    [Fact]
    public void Shards_of_an_own_method_and_model_merge_without_their_code()
    {
        const string Own = "channel.model=rayleigh receiver.method=ips,any link.modulation=qpsk";
        RunInto(Make(Own), "1", new() { Shard = "1/2" });
        RunInto(Make(Own), "2", new() { Shard = "2/2" });
        Assert.Equal(Make(Own).Results().Rows.Numbers(), ShardMerger.Merge([folder["1"], folder["2"]], folder["all"]).Rows.Numbers());
        Assert.Contains("\"method any\"", File.ReadAllText(folder["all/run.json"]));
    }

    [Fact]
    public void What_a_method_throws_comes_out_as_itself_and_the_finished_work_is_saved()
    {
        var failing = new Rule("failing", (context, _) =>
        {
            if (context.Trial == 250)
                throw new FileNotFoundException("weights.bin");
        });
        Assert.Throws<FileNotFoundException>(() => RunInto(Make("receiver.method=failing", failing), "out", new() { Threads = 1 }));
        Assert.InRange(FolderStore.Load(folder["out"])!.Tallies.Values.Single().Done, 1, 250);
    }

    private static Scenario Make(string assignments, IPortSelector? method = null) => new ScenarioBuilder()
        .AddChannel("rayleigh", antenna => new Rayleigh(antenna))
        .AddMethod(method ?? new Rule("any", (context, first) => first[0] = context.Random.Next(context.Channel.Ports)))
        .Parse(Runs.Small, overrides: assignments.Split(' '));

    private Results RunInto(Scenario scenario, string name, FolderOptions? options = null) =>
        scenario.RunInto(folder[name], options, TestContext.Current.CancellationToken);

    private sealed class Rayleigh(FluidAntenna antenna, long nanInTrial = -1, double unit = 1) : CustomChannelModel(antenna)
    {
        protected override void DrawGains(Complex[,] gains, long trial, Random random)
        {
            for (int link = 0; link < gains.Length; link++)
            {
                double amplitude = trial == nanInTrial ? double.NaN : unit * Math.Sqrt(-Math.Log(random.NextDouble()));
                gains[link % Antenna.Ports, link / Antenna.Ports] = Complex.FromPolarCoordinates(amplitude, Math.Tau * random.NextDouble());
            }
        }
    }

    // Takes neighbouring ports, from one that the action may set.
    private sealed class Rule(string name, Action<SelectionContext, int[]> look) : IInformedSelector
    {
        public string Name => name;

        public void ChoosePorts(SelectionContext context, Span<int> ports)
        {
            int[] first = [0];
            look(context, first);
            new Shifted(first[0]).ChoosePorts(context.Channel, context.Noise, ports);
        }
    }

    private sealed class Shifted(int first) : IPortSelector
    {
        public string Name => "shifted";

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
        {
            for (int chain = 0; chain < ports.Length; chain++)
                ports[chain] = (first + chain) % channel.Ports;
        }
    }
}
