using System.Diagnostics;

namespace Fama.Cli.Tests.Slurm;

/// <summary>Stand-ins for Slurm's commands, which keep what is submitted so that a test can run it, and the only programs on the PATH.</summary>
internal sealed class FakeCluster : IDisposable
{
    public FakeCluster()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "job scripts need a POSIX shell");
        Directory.CreateDirectory(Folder["bin"]);
        Directory.CreateDirectory(Folder["jobs"]);
        Command("sbatch", """
            id=1; while [ -e "$CLUSTER/jobs/$id" ]; do id=$((id + 1)); done
            printf '%s\n' "$@" >"$CLUSTER/jobs/$id.options"
            for script; do :; done
            while IFS= read -r line; do printf '%s\n' "$line"; done <"$script" >"$CLUSTER/jobs/$id"
            echo "$id;cluster"
            """);
        Command("scontrol", "echo 'MaxArraySize            = 1001'");
        Command("squeue", "");
        Command("scancel", """echo "$@" >>"$CLUSTER/cancelled" """);
    }

    public TempFolder Folder { get; } = new();

    /// <summary>The user's environment when submitting. Jobs get none of it, as under --export=NONE.</summary>
    public Dictionary<string, string> Variables { get; } = new()
    {
        ["DOTNET_ROOT"] = Path.GetFullPath("../../..", System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory()),
    };

    public int Jobs => Directory.GetFiles(Folder["jobs"], "*.options").Length;

    public void Command(string name, string script)
    {
        string path = Folder.Write($"bin/{name}", $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public string[] Options(int job) => File.ReadAllLines(Folder[$"jobs/{job}.options"]);

    public (int Code, string Output, string Error) Fama(params string[] arguments) =>
        Run(Path.Combine(AppContext.BaseDirectory, "Fama.Cli"), arguments, Variables);

    /// <summary>Runs a submitted script, as one task of an array or as a plain job.</summary>
    public void RunJob(int job, int? task = null)
    {
        var (code, _, error) = Run("/bin/sh", [Folder[$"jobs/{job}"]], new() { ["SLURM_ARRAY_TASK_ID"] = $"{task}" });
        Assert.True(code == 0, error);
    }

    public void Dispose() => Folder.Dispose();

    private (int, string, string) Run(string program, string[] arguments, Dictionary<string, string> variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Folder.Path,
        };
        start.Environment.Clear();
        start.Environment["PATH"] = Folder["bin"];
        start.Environment["CLUSTER"] = Folder.Path;
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }
}
