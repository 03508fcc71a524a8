using Fama.Components;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Tests.Plugins;

namespace Fama.Simulation.Tests.Scenarios;

/// <summary>The manual says that every pair which it does not list works. This tries them all.</summary>
public sealed class CompatibilityTests : IDisposable
{
    private const string Tiny = """
        antenna = { ports = 6, size = 2 }
        channel.model = "isotropic"
        link = { users = 2, snr_db = 10 }
        receiver = { method = "ips", rf_chains = 1 }
        measure.outage_db = 0
        stop.trials = 4
        """;

    // What a choice needs beside its own key. A model stands for all that have its features.
    private static readonly Dictionary<string, string> Further = new()
    {
        ["channel.model=tdl-a"] = "channel.delay_spread_ns=30 carrier.prbs=1",
        ["channel.model=file"] = "channel.path=h.csv",
        ["channel.model=mine"] = "",
        ["channel.model=independent"] = "",
        ["link.users=max"] = "measure.target=0.9 stop.trials=16",
        ["link.mcs"] = "carrier.prbs=1",
        ["receiver.delay_ms"] = "channel.doppler_hz=100",
        ["receiver.covariance"] = "receiver.training_symbols=20",
        ["measure.sampling"] = "measure.outage_db=10 stop.trials=2000",
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Choices => [.. All().Select(choice => choice.Assignment)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Choices))]
    public void A_pair_runs_unless_a_declaration_refuses_it(string assignment)
    {
        var rows = from sample in Enumerable.Range(1, 16)
                   from port in Enumerable.Range(1, 6)
                   from user in Enumerable.Range(1, 2)
                   let re = Math.Sin(sample * sample * port + user)
                   let im = Math.Cos(sample * port * port * user)
                   select FormattableString.Invariant($"{sample},{port},{user},{re},{im}\n");
        folder.Write("h.csv", "sample,port,user,re,im\n" + string.Concat(rows));
        Choice one = All().Single(choice => choice.Assignment == assignment);
        foreach (Choice other in All().Where(choice => choice.Key.Index > one.Key.Index))
        {
            string[] keys = [.. new[] { one, other }.SelectMany(choice => choice.Keys)];
            void Run() => Assert.NotEmpty(Scenario.Create(Tiny, "s.toml", folder.Path, keys, [Mine]).Results().Rows);
            Exception? refusal = Record.Exception(Run);
            bool areRivals = Settings.Rivals.Contains((one.Key, other.Key));
            string? declared = areRivals ? "exclude each other" : Clash(one, other) ?? Clash(other, one);
            bool isAsDeclared = declared is null
                ? refusal is null
                : refusal is InputException && refusal.Message.Contains(declared, StringComparison.Ordinal);
            Assert.True(isAsDeclared, $"{string.Join(' ', keys)} should give '{declared}', and gives '{refusal}'");
        }
    }

    [Fact]
    public void A_default_depends_only_on_keys_that_come_before_it()
    {
        Key[] dependent = [.. Keys.All.Where(key => key.Parameter.DefaultBeside is not null)];
        Assert.NotEmpty(dependent);
        foreach (Key key in dependent)
        {
            foreach (Point point in Runs.With("channel.model=independent,rician,cdl-c").Points)
                key.Parameter.DefaultBeside!(new Earlier(point, key));
        }
    }

    private static Plugin Mine { get; } =
        Functions.Channel("mine", (batch, sample) => new IndependentFading(new(6, 2)).Draw(batch.Shape.Users, 1, batch.Trials[sample]));

    private static string? Clash(Choice one, Choice other) =>
        one.Component.Unsupported.FirstOrDefault(entry => other.Component.Has(entry.Feature)).Fix
        ?? one.Component.Requires
            .Where(entry => Compatibility.ChooserOf(entry.Feature) == other.Key)
            .FirstOrDefault(entry => !other.Component.Has(entry.Feature)).Lack;

    private static IEnumerable<Choice> All() =>
        (from key in Keys.OfPoints
         where !key.BelongsToComponents && key.Switches is not Fama.Simulation.Measuring.Metric
         from component in key == Keys.Model ? key.Components.Append(Mine.Component) : key.Components
         let choice = new Choice(key, key.Switches is null ? component.Name : Example(key), component)
         where component.Name != key.Parameter.Default && (key != Keys.Model || Further.ContainsKey(choice.Assignment))
         select choice).Append(new(Keys.Users, "max", new("max", "", "") { Features = [Feature.MostUsers] }));

    private static string Example(Key key) => key.Parameter is NumberParameter { Whole: true } ? "3" : key.Parameter.Example ?? "qpsk";

    private sealed record Choice(Key Key, string Value, Component Component)
    {
        public string Assignment => $"{Key}={Value}";

        public string[] Keys =>
            $"{Assignment} {Further.GetValueOrDefault(Assignment) ?? Further.GetValueOrDefault(Key.Name)}"
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private sealed class Earlier(Point point, Key asker) : Arguments
    {
        public override string? Find(Parameter parameter) => Before(Keys.Of(parameter)).Find(parameter);

        public override bool Has(Feature feature) => Before(Compatibility.ChooserOf(feature)).Has(feature);

        public override IEnumerable<Parameter> Departures(Stage first, Stage last) => throw new NotSupportedException();

        private Point Before(Key key)
        {
            Assert.True(key.Index < asker.Index, $"The default of {asker} reads {key}, which has no value yet. Declare that first.");
            return point;
        }
    }
}
