using System.Diagnostics;

namespace Fama.Cli.Tests;

/// <summary>One run of the built command, in a process of its own.</summary>
internal sealed record Tool(int ExitCode, string Output, string Errors)
{
    public static Tool Run(TempFolder folder, params string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "Fama.Cli.dll"), .. arguments])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A locale with a decimal comma must change nothing.
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Tool(process.ExitCode, output.ReplaceLineEndings("\n"), errors.Result.ReplaceLineEndings("\n"));
    }

    public Tool Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }

    /// <summary>Checks for exit code 2, no output, and a last line that names the cause.</summary>
    public void Refused(string cause)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.Contains(cause, Errors.TrimEnd().Split('\n')[^1], StringComparison.Ordinal);
    }
}
