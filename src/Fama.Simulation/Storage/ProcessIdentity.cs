using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Fama.Simulation.Storage;

/// <summary>A process, told apart from any other on any machine.</summary>
/// <param name="Host">The machine's name.</param>
/// <param name="Scope">Where <paramref name="Id"/> has a meaning. On Linux that is one boot and one container.</param>
/// <param name="Id">The process's number.</param>
/// <param name="Start">When it started, since numbers are used again.</param>
internal sealed record ProcessIdentity(string Host, string Scope, int Id, string Start)
{
    public static ProcessIdentity Current =>
        new(Environment.MachineName, CurrentScope(), Environment.ProcessId, StartOf(Environment.ProcessId) ?? "");

    /// <summary>Reads what <see cref="ToText"/> wrote, or gives null.</summary>
    public static ProcessIdentity? Parse(string text) =>
        text.Split('\n') is [var host, var scope, var id, var start, _, ..]
        && int.TryParse(id, CultureInfo.InvariantCulture, out int number)
            ? new ProcessIdentity(host, scope, number, start)
            : null;

    public string ToText() => $"{Host}\n{Scope}\n{Id}\n{Start}\n";

    public bool SharesMachineWith(ProcessIdentity other) => Host == other.Host && Scope == other.Scope;

    /// <summary>For a process of this machine. One that exists and may not be looked at counts as running.</summary>
    public bool IsRunning()
    {
        try
        {
            Process.GetProcessById(Id).Dispose();
        }
        catch (ArgumentException)
        {
            return false;
        }
        return StartOf(Id) is not { } start || start == Start;
    }

    public override string ToString() => $"process {Id} on {Host}";

    private static string CurrentScope() => OperatingSystem.IsLinux()
        ? Ask(() => $"{File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim()} {new FileInfo("/proc/self/ns/pid").LinkTarget}") ?? ""
        : "";

    private static string? StartOf(int id) => Ask(() =>
    {
        if (!OperatingSystem.IsLinux())
        {
            using var process = Process.GetProcessById(id);
            return process.StartTime.ToUniversalTime().ToString("O");
        }

        // .NET's StartTime moves with the clock here. Fields 3 and 22 of proc(5) are the state, and the start in ticks since boot.
        string status = File.ReadAllText($"/proc/{id}/stat");
        string[] fromThird = status[(status.LastIndexOf(')') + 2)..].Split(' ');
        return fromThird[0] is "Z" or "X" ? "ended" : fromThird[22 - 3];
    });

    private static string? Ask(Func<string> system)
    {
        try
        {
            return system();
        }
        catch (Exception hidden)
            when (hidden is IOException or UnauthorizedAccessException or Win32Exception or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }
}
