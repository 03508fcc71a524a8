using System.Diagnostics;
using System.Text;
using Fama.Threading;

namespace Fama.Simulation.Storage;

/// <summary>Keeps other processes, on this machine or another, from writing a folder for as long as this object lives.</summary>
/// <remarks>
/// The system's file lock is not enough. Lustre and BeeGFS may be mounted with flock off, which .NET ignores, or local to each node.
/// So the holder also leaves a claim: a file that names its process, and that it rewrites every few seconds as a heartbeat.
/// A claim from this machine is dead when its process is. One from another machine is dead when its heartbeat has stopped.
/// No two machines' clocks are compared.
/// </remarks>
internal sealed class FolderLock : IDisposable
{
    private const string LockName = ".lock", ClaimPrefix = ".lock-";

    // A holder may miss nine heartbeats, on a slow file server, before it is taken for dead.
    private const int HeartbeatsOfPatience = 10;
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly string folder, claim;
    private readonly TimeSpan patience;
    private readonly ProcessIdentity self;
    private readonly FileStream systemLock;
    private readonly ManualResetEventSlim released = new();
    private readonly Task heart;
    private long heartbeats;

    /// <summary>Takes an existing folder, or refuses it if another process has it.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="note">Gets a line for the user before a wait.</param>
    /// <param name="token">Ends the wait for another machine's heartbeat.</param>
    public FolderLock(string folder, Action<string>? note, CancellationToken token)
        : this(folder, ProcessIdentity.Current, TimeSpan.FromSeconds(20), note, token)
    {
    }

    internal FolderLock(string folder, ProcessIdentity self, TimeSpan patience, Action<string>? note, CancellationToken token)
    {
        (this.folder, this.self, this.patience) = (folder, self, patience);
        claim = Path.Combine(folder, $"{ClaimPrefix}{Guid.NewGuid():N}");
        systemLock = TakeSystemLock();
        try
        {
            Claim(note, token);
            heart = Workers.Start(Beat);
        }
        catch
        {
            Release();
            throw;
        }
    }

    /// <summary>Call before each write. A process that was suspended for long may find that another has taken over.</summary>
    public void Confirm()
    {
        if (Read(claim) is null && Directory.Exists(folder))
        {
            throw new InputException(
                $"{folder}: another process took this folder over while this one stood still, so this one stops. " +
                "The folder's work is intact.");
        }
    }

    public void Dispose()
    {
        released.Set();
        Workers.Join(heart);
        Release();
    }

    private FileStream TakeSystemLock()
    {
        try
        {
            return new FileStream(Path.Combine(folder, LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException held) when (held.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
            throw Busy(null);
        }
    }

    // Each claims first and looks afterwards, so of two that start together at least one sees the other, and steps back.
    private void Claim(Action<string>? note, CancellationToken token)
    {
        while (true)
        {
            foreach (string other in OtherClaims())
                RemoveIfDead(other, note, token);
            Write(FileMode.CreateNew);
            if (OtherClaims().Length == 0)
                return;
            File.Delete(claim);
            Pause(TimeSpan.FromMilliseconds(Random.Shared.Next(200)), token);
        }
    }

    private string[] OtherClaims() =>
        Array.FindAll(Directory.GetFiles(folder, $"{ClaimPrefix}*"), path => IsOtherClaim(Path.GetFileName(path)));

    private bool IsOtherClaim(string name) => name != Path.GetFileName(claim) && Guid.TryParseExact(name[ClaimPrefix.Length..], "N", out _);

    private void RemoveIfDead(string other, Action<string>? note, CancellationToken token)
    {
        if (Read(other) is not { } text)
            return;
        var holder = ProcessIdentity.Parse(text);
        if (holder is not null && holder.SharesMachineWith(self))
        {
            if (holder.IsRunning())
                throw Busy(holder);
        }
        else
        {
            note?.Invoke(
                $"{folder} was last written by {holder?.ToString() ?? "another process"}. " +
                $"Waiting up to {patience.TotalSeconds:0} s to see whether that still runs.");
            if (HasHeartbeat(other, text, token))
                throw Busy(holder);
        }
        File.Delete(other);
    }

    private bool HasHeartbeat(string other, string before, CancellationToken token)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience;)
        {
            Pause(patience / (4 * HeartbeatsOfPatience), token);
            string? now = Read(other);
            if (now != before)
                return now is not null;
        }
        return false;
    }

    private void Beat()
    {
        while (!released.Wait(patience / HeartbeatsOfPatience))
        {
            try
            {
                Write(FileMode.Open);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // The next save reports a lost claim or a broken disk.
            }
        }
    }

    // Opened and closed each time, because that is when a network file system passes a change on.
    private void Write(FileMode mode)
    {
        using var file = new FileStream(claim, mode, FileAccess.Write, Shared, bufferSize: 0);
        file.Write(Encoding.UTF8.GetBytes($"{self.ToText()}{heartbeats++}\n"));
    }

    private static string? Read(string path)
    {
        try
        {
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, Shared));
            return reader.ReadToEnd();
        }
        catch (IOException gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private void Release()
    {
        try
        {
            File.Delete(claim);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The claim dies with this process, and the next run removes it.
        }
        systemLock.Dispose();
    }

    private static void Pause(TimeSpan time, CancellationToken token)
    {
        token.WaitHandle.WaitOne(time);
        token.ThrowIfCancellationRequested();
    }

    private InputException Busy(ProcessIdentity? holder) =>
        new($"{folder}: another process is writing this folder{(holder is null ? "" : $" ({holder})")}. " +
            $"Wait for it to end, or give another {Term.Out}.");
}
