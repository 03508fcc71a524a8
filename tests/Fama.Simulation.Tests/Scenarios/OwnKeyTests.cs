using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;
using Fama.Simulation.Tests.Plugins;

namespace Fama.Simulation.Tests.Scenarios;

/// <summary>The parameters of a user's own method are keys of the scenario.</summary>
public sealed class OwnKeyTests : IDisposable
{
    private const string Both = "receiver.method=ips,thinned ";

    private readonly TempFolder folder = new();
    private int choices;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_key_is_swept_and_heads_a_column()
    {
        Results results = With(Both + "thinned.step=2,5").Results();

        Assert.Equal([("ips", ""), ("thinned", "2"), ("thinned", "5")], results.Rows.Select(row => (row["method"], row["thinned.step"])).Distinct());
        foreach (int step in new[] { 2, 5 })
            Assert.Equal(Runs.With("receiver.method=thinned", new Thinned(step, () => { })).Results().Rows.Numbers(), results.Of("thinned.step", $"{step}"));
        Assert.NotEqual(results.Of("thinned.step", "2"), results.Of("thinned.step", "5"));
    }

    [Fact]
    public void A_folder_goes_on_with_further_values_and_knows_the_default_that_it_ran_with()
    {
        Run(With(Both, usual: "2"), "run");
        choices = 0;
        Results resumed = Run(With(Both + "thinned.step=2,5 stop.trials=300", usual: "3"), "run");

        // Beside the new value's trials, only a few are asked again, to see whether the method has changed.
        Assert.InRange(choices, 300, 599);
        Assert.Equal(With(Both + "thinned.step=2,5").Results().Rows.Numbers(), resumed.Rows.Numbers());
        Assert.Equal(resumed.Columns, Results.Read(folder["run"]).Columns);
        Assert.Equal(With(Both + "thinned.step=3").Results().Rows.Numbers(), Run(With(Both, usual: "3"), "run").Rows.Numbers());
        Assert.Equal("3", Results.Read(folder["run"]).Settings["thinned.step"]);
    }

    [Fact]
    public void Shards_merge_without_the_method_and_its_name_stays_text()
    {
        Scenario scenario = With("receiver.method=@thin @thin.step=2,5 idle.step=1", name: "@thin");
        Run(scenario, "1", "1/2");
        Run(scenario, "2", "2/2");
        Results merged = ShardMerger.Merge([folder["1"], folder["2"]], folder["all"], fresh: false, note: null);

        Assert.Equal(scenario.Results().Rows.Numbers(), merged.Rows.Numbers());
        Assert.Contains(",'@thin.step,", File.ReadLines(folder["all/results.csv"]).First(), StringComparison.Ordinal);
        Assert.Equal(["2", "5"], Results.Read(folder["all"]).Rows.Select(row => row["@thin.step"]).Distinct());
        Assert.Contains("idle.step has no effect: it is for method = \"idle\"", Assert.Single(scenario.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("thinned", "thinned.stp=2", "unknown key 'thinned.stp'. Did you mean thinned.step?")]
    [InlineData("thinned", "thinned.step=many", "thinned.step: 'many' is not a number")]
    [InlineData("link", "seed=1", "'link' is a section's name")]
    public void A_slip_is_refused(string name, string assignment, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => With(assignment, name: name)).Message, StringComparison.Ordinal);

    [Fact]
    public void Another_scenario_does_not_have_the_key()
    {
        With(Both + "thinned.step=2");
        Assert.Contains("unknown key", Assert.Throws<InputException>(() => Runs.With("thinned.step=2")).Message, StringComparison.Ordinal);
    }

    private Results Run(Scenario scenario, string name, string? shard = null) =>
        scenario.RunInto(folder[name], new() { Threads = 1, Shard = shard }, TestContext.Current.CancellationToken);

    private Scenario With(string assignments, string usual = "4", string name = "thinned") =>
        Functions.Scenario(assignments, Declare("idle", usual), Declare(name, usual));

    private Plugin Declare(string name, string usual)
    {
        Parameter step = PluginParameter.Declare($"{name}.step", isNumber: true, usual);
        return new(Keys.Method, new Component<PortSelector>(name, name, "Every so many ports.")
        {
            Parameters = [step],
            Create = arguments => new CustomSelector(new Thinned(arguments.Whole(step), () => choices++), arguments.Chains()),
        });
    }

    private sealed class Thinned(int step, Action onChoice) : IPortSelector
    {
        public string Name => "thinned";

        public void ChoosePorts(Channel channel, Noise noise, Span<int> ports)
        {
            onChoice();
            for (int chain = 0; chain < ports.Length; chain++)
                ports[chain] = chain * step;
        }
    }
}
