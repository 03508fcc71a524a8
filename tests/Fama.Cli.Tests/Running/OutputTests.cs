using System.Diagnostics;

namespace Fama.Cli.Tests.Running;

public sealed class OutputTests : IDisposable
{
    private const string Select = "select m.csv --rf-chains 1";

    private readonly TempFolder folder = new();

    public OutputTests()
    {
        folder.Write("m.csv", "1+1i,2\n3,1-1i\n0.5,2i\n");
        folder.Write("s.toml", """
            channel = { model = "file", path = "m.csv" }
            link = { users = 2, snr_db = [0, 10] }
            receiver = { method = "ips", rf_chains = 1 }
            stop.trials = 1
            """);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_plots_name_that_is_taken_is_refused_before_any_work()
    {
        Directory.CreateDirectory(folder["out"]);
        folder.Write("out/rate.svg", "mine");
        Tool.Run(folder, "run", "s.toml", "--out", "out", "--fresh").Refused("rate.svg would be replaced");
        Assert.False(File.Exists(folder["out/checkpoint.bin"]));
        Tool.Run(folder, "run", "s.toml", "--out", "out", "--no-plots").Succeeded();
        Assert.Equal("mine", File.ReadAllText(folder["out/rate.svg"]));
    }

    [Fact]
    public void A_plot_replaces_the_file_that_is_named_unless_it_is_the_channel_file()
    {
        Tool.Run(folder, "run", "s.toml", "--out", "out", "--no-plots").Succeeded();
        File.Move(folder["m.csv"], folder["renamed.csv"]);
        folder.Write("m.csv", "measured again");
        Tool.Run(folder, "plot", "out", "--out", "m.csv").Refused("channel file");
        Tool.Run(folder, "plot", "out", "--labels", "A", "--out", "renamed.csv").Refused("channel file");

        folder.Write("curves.csv", "old");
        Tool.Run(folder, "plot", "out", "--out", "curves.csv").Succeeded();
        Assert.StartsWith("snr_db,", File.ReadAllText(folder["curves.csv"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"echo before > log; fama {Select} --out /dev/stdout >> log; echo after >> log")]
    [InlineData($"{{ echo before; fama {Select} --out /dev/stdout; echo after; }} > log")]
    [InlineData($"echo before > log; fama {Select} --out /dev/fd/3 3>> log; echo after >> log")]
    [InlineData($"ln -s /dev/stdout link; {{ echo before; fama {Select} --out link; echo after; }} > log")]
    public void Standard_output_goes_on_where_the_shell_stands(string script) =>
        Assert.Equal($"before\n{Shell($"fama {Select}")}after\n", Shell($"{script}; cat log"));

    [Theory]
    [InlineData(Select, "csv")]
    [InlineData("plot out", "csv")]
    [InlineData("convert m.csv", "npz")]
    public void A_named_pipe_gets_what_a_file_would(string command, string ending) => Assert.Equal("same\n", Shell($"""
        fama run s.toml --out out --no-plots > /dev/null
        mkfifo pipe.{ending}
        timeout 300 cat pipe.{ending} > read &
        fama {command} --out pipe.{ending} > /dev/null
        fama {command} --out file.{ending} > /dev/null
        wait
        test -p pipe.{ending} && cmp read file.{ending} && echo same
        """));

    [Fact]
    public void A_replaced_file_keeps_its_mode() => Assert.StartsWith(
        "-rw-------", Shell($"echo old > a.csv; chmod 600 a.csv; fama {Select} --out a.csv; ls -l a.csv"), StringComparison.Ordinal);

    private string Shell(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a shell and GNU's timeout");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string program = Path.Combine(AppContext.BaseDirectory, "Fama.Cli.dll");
        var start = new ProcessStartInfo("sh", ["-ec", $"fama() {{ timeout 300 '{host}' '{program}' \"$@\" 2> errors; }}\n{script}"])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
        };
        using var shell = Process.Start(start)!;
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, File.ReadAllText(folder["errors"]));
        return output;
    }
}
