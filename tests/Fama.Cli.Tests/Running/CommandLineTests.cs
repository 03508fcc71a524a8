using Fama.Formats;
using Fama.Simulation;
using Fama.Simulation.Scenarios;

namespace Fama.Cli.Tests.Running;

public sealed class CommandLineTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_quickstart_leaves_a_table_results_and_plots()
    {
        File.Copy(Repository.File("examples/quickstart.toml"), folder["quickstart.toml"]);
        var run = Fama("run quickstart.toml --set stop.trials=20").Succeeded();
        string[] screen = (run.Output + run.Errors).TrimEnd().Split('\n');
        Assert.Matches("^users +IPS +SS +CUMA", screen[3]);
        Assert.InRange(screen.Length, 13, 23);
        Assert.All(screen, line => Assert.InRange(line.Length, 0, 100));
        Assert.Equal(
            "users,snr_db,method,rf_chains,modulation,mcs,outage_db,metric,value,ci_low,ci_high,trials",
            File.ReadLines(folder["results/quickstart/results.csv"]).First());
        Assert.All(["run.json", "ser.png", "ser.svg", "ser.pdf"], name => Assert.True(new FileInfo(folder[$"results/quickstart/{name}"]).Length > 500));
    }

    [Fact]
    public void Init_writes_a_sound_scenario_that_shows_every_key_and_overwrites_nothing()
    {
        Fama("init").Succeeded();
        Assert.Empty(Scenario.Load(folder["scenario.toml"]).Warnings);
        string text = File.ReadAllText(folder["scenario.toml"]);
        Assert.All(Keys.All, key => Assert.Matches($"(?m)^(# )?{key.Column} = ", text));
        Assert.Equal(2, Fama("init").ExitCode);
    }

    [Theory]
    [InlineData("rnu", "unknown command 'rnu'. Did you mean run?")]
    [InlineData("run --thread 2 s.toml", "unknown option '--thread'. Did you mean --threads?")]
    [InlineData("plot a --x-rang=1,2", "unknown option '--x-rang'. Did you mean --x-range?")]
    [InlineData("run s.toml --threads two", "--threads")]
    [InlineData("run s.toml --shard 0/4", "I from 1 to N")]
    [InlineData("run s.toml", "s.toml: no such file")]
    [InlineData("merge a --out b", "a is not a folder")]
    public void Bad_input_is_one_line_and_exit_code_2(string arguments, string expected)
    {
        var outcome = Fama(arguments);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(expected, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void A_replay_finds_the_trial_that_a_run_first_counts_an_error_in()
    {
        const string Rare = "preset = '6ghz-sparse'\n[link]\nusers = 9\nmodulation = 'qpsk'\n[receiver]\nmethod = 'dps'\nrf_chains = 8\n";
        folder.Write("s.toml", Rare);
        string[] replayed = Fama("replay s.toml --until-error --out trial.npz --index-base 1").Succeeded().Output.TrimEnd().Split('\n');
        string Field(string name) => replayed.Single(line => line.StartsWith(name + ':', StringComparison.Ordinal))[(name.Length + 1)..].Trim();
        double Errors(int trials) => Scenario.Parse(Rare, overrides: [$"stop.trials={trials}"]).Run().Rows[^1].Value * 256 * trials;

        int trial = int.Parse(Field("trial"), System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(0, Errors(trial - 1));
        Assert.Equal($"{Math.Round(Errors(trial))} of 256", Field("symbol errors"));
        Assert.Contains(
            $",dps,{Field("ports")},{Field("sinr_db")[..^3]}",
            Fama("select trial.npz --rf-chains 8 --method dps --noise-power 3.16227766017e-4 --format csv").Succeeded().Output);
    }

    [Fact]
    public void A_name_cannot_steer_the_terminal() => Assert.Equal("a\\u001b[2J\\u000ab\\u202e", PlainText.Printable("a\u001b[2J\nb\u202e"));

    private Tool Fama(string arguments) => Tool.Run(folder, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
