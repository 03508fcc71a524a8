using Fama.Reports.Paper;
using Fama.Simulation;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;

namespace Fama.Reports.Tests.Paper;

public sealed class ReproducerTests : IDisposable
{
    private static readonly Request Small = new(["3"], "quick", ["link.users=6,10", "stop.max_trials=40"], "1/1");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_scenario_is_sound_and_a_full_run_goes_on_from_a_quick_one()
    {
        static PartScenario[] Parts(bool full) =>
            [.. Catalogue.All(new(full)).SelectMany(figure => figure.Parts.Select(part => PartScenario.Create(figure, part, [])))];

        Assert.All(Parts(full: false).Zip(Parts(full: true)), pair =>
        {
            Assert.Equal(pair.First.Folder, pair.Second.Folder);
            Assert.Empty(pair.First.Scenario.Warnings.Concat(pair.Second.Scenario.Warnings));
            Assert.Null(Continuation.Difference(pair.First.Scenario, pair.Second.Scenario));
        });
    }

    [Fact]
    public void An_option_reaches_every_scenario_that_it_means_something_to()
    {
        string[] set = ["receiver.covariance=sample", "receiver.decoder=sum-product", "link.mcs=3", "link.users=7"];
        foreach (var figure in Catalogue.All(new(Full: false)).Where(figure => figure.InPaper))
        {
            Assert.All(figure.Parts.SelectMany(part => PartScenario.Create(figure, part, set).Scenario.Points), point =>
            {
                Assert.Equal("sample", point.Text(Keys.Covariance));
                bool coded = figure.Name is "5" or "6" or "7";
                Assert.Equal(coded ? ("sum-product", "3") : (null, null), (point[Keys.OfColumn("decoder")!]?.Text, point[Keys.Mcs]?.Text));
                Assert.Equal(figure.Name is "6" or "7" ? "max" : "7", point.Text(Keys.Users));
            });
        }
    }

    [Fact]
    public void Every_figure_is_drawn_and_every_claim_finds_its_points()
    {
        // Toy sizes: this tests the way from scenario to verdict, and no physics.
        string[] set =
        [
            "antenna.ports=3x3", "carrier.prbs=1", "link.mcs=0,28", "link.snr_db=35",
            "stop.trials=2", "measure.target=0.9", "stop.floor=1e-15", "receiver.training_symbols=20,100",
        ];
        var all = Catalogue.All(new(Full: false));
        Run(new Request([.. all.Select(figure => figure.Name)], "quick", set, "1/1"), "all");

        Assert.All(all, figure => Assert.True(new FileInfo(folder[$"all/{figure.Folder}/{figure.Folder}.png"]).Length > 10_000));
        Assert.Equal(all.Count, File.ReadAllText(folder["all/report.html"]).Split("data:image/svg+xml").Length - 1);
        var counts = File.ReadLines(folder["all/claims.csv"]).CountBy(line => line.Split(',')[0])
            .Select(count => $"{count.Key}:{count.Value}");
        Assert.Equal("figure:1 2:7 3:2 4:5 5:3 6:8 7:5 search:3", string.Join(' ', counts));
    }

    [Fact]
    public void An_option_that_reaches_no_figure_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => Run(Small with { Set = ["receiver.delay_ms=1"] }, "idle"));
        Assert.Contains("receiver.delay_ms=1 would have no effect", refusal.Message);
    }

    [Fact]
    public void The_receivers_figure_gives_way_to_options_that_the_others_take()
    {
        string[] set = ["receiver.covariance=sample"];
        var warnings = new List<string>();
        new Reproducer(new Request(["1", "receiver"], "quick", set, "1/1"), folder["both"])
            .Run(new ReproductionOptions { Warning = warnings.Add }, TestContext.Current.CancellationToken);

        Assert.Contains("receiver is left out", warnings[0]);
        Assert.Equal(["1"], Request.Read(folder["both"]).Figures);
        Assert.Throws<InputException>(() => new Reproducer(new Request(["receiver"], "quick", set, "1/1"), folder["alone"]));
    }

    [Fact]
    public void A_written_scenario_gives_the_same_results_by_itself()
    {
        Run(Small, "whole");
        Scenario.Load(folder["whole/figure-3/6ghz-compact.toml"]).Run().WriteCsv(folder["alone.csv"]);
        Assert.Equal(File.ReadAllText(folder["whole/figure-3/6ghz-compact/results.csv"]), File.ReadAllText(folder["alone.csv"]));

        var joined = Results.Read(folder["whole/figure-3/results.csv"]);
        var bound = joined.Of("lower bound", 2).With("users", 10).With("ports", "150x3").One();
        Assert.Equal(0.030278878, bound.Value, 1e-8);
    }

    [Fact]
    public void Shards_and_interruptions_change_nothing()
    {
        Run(Small, "whole");
        Run(Small with { Shard = "1/2" }, "a");
        Assert.Throws<OperationCanceledException>(() => Run(Small with { Shard = "2/2" }, "b", new CancellationToken(canceled: true)));
        Assert.Contains("unfinished", Refusal("a", "b"));
        Run(Small with { Shard = "2/2" }, "b");
        Run(Small with { Shard = "2/2", Set = [.. Small.Set, "seed=2"] }, "c");

        Assert.Contains("missing", Refusal("a"));
        Assert.Contains("repeated", Refusal("a", "a"));
        Assert.Contains("foreign", Refusal("a", "c"));
        Reproducer.Merge([folder["b"], folder["a"]], folder["merged"], new());
        Assert.All(
            ["claims.csv", "figure-3/results.csv"],
            file => Assert.Equal(File.ReadAllText(folder[$"whole/{file}"]), File.ReadAllText(folder[$"merged/{file}"])));
    }

    [Fact]
    public void Other_settings_are_refused_before_anything_changes_and_other_figures_join_the_report()
    {
        Run(Small, "out");
        string report = File.ReadAllText(folder["out/report.html"]);
        var other = Small with { Set = [.. Small.Set, "link.snr_db=10"] };
        Assert.Contains("--fresh", Assert.Throws<InputException>(() => Run(other, "out")).Message);
        Assert.Equal(report, File.ReadAllText(folder["out/report.html"]));

        Run(Small with { Figures = ["1"] }, "out");
        Assert.All(["id=\"figure-1\"", "id=\"figure-3\""], id => Assert.Contains(id, File.ReadAllText(folder["out/report.html"])));
    }

    [Fact]
    public void A_users_text_stays_text_in_the_report()
    {
        Run(new Request(["1"], "quick", ["channel.var=<script>"], "1/1"), "out");
        Assert.Contains("channel.var=&lt;script&gt;", File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public void A_stored_request_finds_its_channel_files_from_its_own_folder()
    {
        var request = new Request(["1"], "quick", [$"channel.path=[{folder["a/h.mat"]},{folder["b/h.mat"]}]"], "1/1");
        Run(request, "out");
        Assert.DoesNotContain(Path.GetFileName(folder.Path), File.ReadAllText(folder["out/reproduce.json"]));
        Assert.True(Request.Read(folder["out"]).IsLike(request));
        Assert.EndsWith("channel.path=a/h.mat,b/h.mat", Request.Read(folder["out"]).CommandLine());
    }

    private void Run(Request request, string name, CancellationToken token = default) =>
        new Reproducer(request, folder[name]).Run(new(), token);

    private string Refusal(params string[] shards) => Assert.Throws<InputException>(
        () => Reproducer.Merge([.. shards.Select(shard => folder[shard])], folder["refused"], new())).Message;
}
