using System.Diagnostics;

namespace Fama.Cli.Tests.Running;

/// <summary>The real command in a process of its own, for tests that act on it while it runs.</summary>
internal sealed class FamaProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
    private static readonly string Dll = Path.Combine(AppContext.BaseDirectory, "Fama.Cli.dll");

    private readonly Process process;
    private readonly Task<string> output, errors;

    private FamaProcess(string folder, string[] command)
    {
        process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public bool HasExited => process.HasExited;

    /// <summary>Starts fama with arguments that are separated by spaces.</summary>
    public static FamaProcess Start(string folder, string arguments) =>
        new(folder, [Host, Dll, .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    /// <summary>Runs fama to its end as on a machine with so many MiB of memory.</summary>
    public static Tool RunWithin(int mebibytes, string folder, string arguments) =>
        RunToEnd(new(folder, ["env", $"DOTNET_GCHeapHardLimit={(long)mebibytes << 20:x}", Host, Dll, .. arguments.Split(' ')]));

    /// <summary>Runs a shell script that may mount file systems, which only it sees. Skips the test where the system does not allow that.</summary>
    public static Tool RunWithOwnMounts(string folder, string script)
    {
        string[] shell = ["unshare", "--map-root-user", "--mount", "sh", "-c"];
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && File.Exists("/usr/bin/unshare") && RunToEnd(new(folder, [.. shell, "mount -t tmpfs tmpfs ."])).ExitCode == 0,
            "needs Linux user namespaces");
        return RunToEnd(new(folder, [.. shell, $"fama() {{ \"$0\" \"$dll\" \"$@\"; }}\ndll=$1\n{script}", Host, Dll]));
    }

    public Tool Wait()
    {
        Assert.True(process.WaitForExit(Patience), "fama did not end");
        return new(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Waits until the condition holds or the process has ended.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !HasExited && !condition(); Thread.Sleep(2))
            Assert.True(clock.Elapsed < Patience, "fama made no progress");
    }

    public void Signal(string name) => Assert.Equal(0, RunToEnd(new(".", ["sh", "-c", $"kill -s {name} {process.Id}"])).ExitCode);

    /// <summary>Sends SIGKILL, unless the process has ended.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static Tool RunToEnd(FamaProcess started)
    {
        using (started)
            return started.Wait();
    }
}
