using System.Runtime.Versioning;
using Fama.Formats;
using Fama.Reports.Paper;
using Fama.Simulation;
using Fama.Simulation.Storage;

namespace Fama.Reports.Tests;

public sealed class OwnFilesTests : IDisposable
{
    private const string Small = """
        channel.model = "independent"
        antenna.ports = 4
        link = { users = [2, 3], modulation = "qpsk" }
        receiver = { method = "ips", rf_chains = 2 }
        stop.trials = 20
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("results.csv")]
    [InlineData("run.json")]
    [InlineData("checkpoint.bin")]
    [InlineData("checkpoint.bak")]
    [InlineData(WrittenFiles.RecordName)]
    public void A_clash_is_refused_before_any_work_even_when_starting_afresh(string name)
    {
        folder.Write(name, "mine");
        Assert.StartsWith($"{folder[name]} would be replaced", Assert.Throws<InputException>(() => Run(fresh: true)).Message);
        Assert.Equal([name], Names().Except([".lock"]));
        Assert.Equal("mine", File.ReadAllText(folder[name]));
    }

    [Fact]
    public void New_rows_remove_the_plots_that_fama_drew_and_no_others()
    {
        folder.Write("ber.pdf", "mine");
        folder.Write(".lock-notes", "mine");
        Report.PlotInto(Run(), folder.Path, new() { Y = "rate" });
        File.AppendAllText(folder["rate.svg"], "<!-- edited -->");
        Run();
        Assert.Equal(["ber.pdf", "rate.pdf", "rate.png", "rate.svg"], Plots());

        var more = Run("stop.trials=40");
        Assert.Equal(["ber.pdf", "rate.svg"], Plots());
        Assert.Contains("rate.svg", Assert.Throws<InputException>(() => Report.PlotInto(more, folder.Path, new() { Y = "rate" })).Message);
        Assert.Equal(["ber.pdf", "rate.svg"], Plots());
        Assert.Contains(".lock-notes", Names());
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("measure.outage_db=3")]
    [InlineData("link.users=max measure.target=0.5")]
    public void The_plots_of_a_run_are_known_before_it(string changes)
    {
        var scenario = Scenario.Parse(Small, overrides: changes.Split(' '));
        var drawn = Charts.ChartBuilder.BuildAll(scenario.Run(threads: 1), new()).Select(chart => chart.Metric);
        Assert.Equal(drawn, Report.Plotted(scenario));
    }

    [Fact]
    public void A_kill_between_the_mark_and_its_file_leaves_the_old_file_known()
    {
        var files = new WrittenFiles(folder.Path);
        files.WriteText("a.svg", "old");
        using var other = new TempFolder();
        new WrittenFiles(other.Path).WriteText("a.svg", "new");
        string mark = Assert.Single(Directory.GetFiles(other[WrittenFiles.RecordName]));
        File.Copy(mark, Path.Combine(folder[WrittenFiles.RecordName], Path.GetFileName(mark)));

        Assert.False(files.IsTaken("a.svg"));
        folder.Write("a.svg", "new");
        Assert.False(files.IsTaken("a.svg"));

        // Once a write has ended, an older content that comes back is the user's doing.
        files.WriteText("a.svg", "newer");
        folder.Write("a.svg", "old");
        Assert.True(files.IsTaken("a.svg"));
    }

    [Fact]
    public void A_folder_without_a_record_has_its_plots_moved_aside_once()
    {
        Run();
        Directory.Delete(folder[WrittenFiles.RecordName], recursive: true);
        folder.Write("ser.pdf", "whose?");
        string rows = File.ReadAllText(folder["results.csv"]);
        Assert.Throws<InputException>(() => Run("seed=2"));
        Assert.Equal(["ser.pdf"], Plots());

        Run("stop.trials=40");
        Assert.Empty(Plots());
        Assert.Equal(("whose?", rows), (File.ReadAllText(folder["set-aside/ser.pdf"]), File.ReadAllText(folder["set-aside/results.csv"])));

        folder.Write("ser.pdf", "mine");
        Run("seed=2", fresh: true);
        Assert.Equal(["ser.pdf"], Plots());
        Assert.Single(Directory.GetDirectories(folder.Path, "set-aside*"));
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void Files_keep_their_mode_through_a_fresh_start()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX modes");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Report.PlotInto(Run(), folder.Path, new() { Y = "ser" });
        string[] before = Directory.GetFiles(folder.Path);
        Array.ForEach(before, path => File.SetUnixFileMode(path, Private));
        using (var store = new FolderStore(folder.Path))
            store.Discard();
        Assert.Equal([".lock"], Names());

        Report.PlotInto(Run("seed=2", fresh: true), folder.Path, new() { Y = "ser" });
        Assert.All(before, path => Assert.Equal(Private, File.GetUnixFileMode(path)));
    }

    [Theory]
    [InlineData("report.html")]
    [InlineData("reproduce.json")]
    [InlineData("figure-1/figure-1.pdf")]
    [InlineData("figure-1/results.csv")]
    public void A_reproduction_replaces_no_file_of_the_users(string name)
    {
        Directory.CreateDirectory(folder["figure-1"]);
        folder.Write(name, "mine");
        var reproducer = new Reproducer(new Request(["1"], "quick", [], "1/1"), folder.Path);
        var refusal = Assert.Throws<InputException>(() => reproducer.Run(new() { Fresh = true }, default));
        Assert.Contains(Path.GetFileName(name), refusal.Message);
        Assert.Equal(["mine"], Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Select(File.ReadAllText));
    }

    [Fact]
    public void A_reproduction_without_a_record_goes_on_and_loses_nothing()
    {
        void Reproduce() => new Reproducer(new Request(["1"], "quick", [], "1/1"), folder.Path).Run(new(), default);
        Reproduce();
        foreach (string record in Directory.GetDirectories(folder.Path, WrittenFiles.RecordName, SearchOption.AllDirectories))
            Directory.Delete(record, recursive: true);
        folder.Write("figure-1/figure-1.svg", "whose?");
        Reproduce();
        Assert.Equal("whose?", File.ReadAllText(folder["figure-1/set-aside/figure-1.svg"]));
        Assert.Contains("<svg", File.ReadAllText(folder["figure-1/figure-1.svg"]));
    }

    private Results Run(string? change = null, bool fresh = false) =>
        Scenario.Parse(Small, overrides: change is null ? [] : [change]).RunInto(folder.Path, new() { Fresh = fresh, Threads = 1 });

    private List<string> Names() =>
        [.. Directory.GetFiles(folder.Path).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    private List<string> Plots() => Names().FindAll(name => RunFiles.PlotExtensions.Contains(Path.GetExtension(name)));
}
