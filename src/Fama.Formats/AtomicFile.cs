using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats;

/// <summary>Writes a file whole or not at all: the content goes to a neighbour that takes the name only when complete.</summary>
internal static class AtomicFile
{
    // Linux follows no more in one path.
    private const int MostLinks = 40;

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Lets <paramref name="write"/> fill a seekable stream. If it throws, what stood at the path stays.</summary>
    /// <param name="path">The file. One that is replaced keeps its mode.</param>
    /// <param name="write">Writes the content.</param>
    /// <param name="modeOf">A file whose mode is taken if the path is free.</param>
    public static void Write(string path, Action<Stream> write, string? modeOf = null)
    {
        using (Stream? device = OpenDevice(path))
        {
            if (device is not null)
            {
                WriteToDevice(device, write);
                return;
            }
        }

        string target = Resolve(path);
        string partial = Path.Combine(Path.GetDirectoryName(target) ?? target, PartialName(target, Path.GetRandomFileName()));
        try
        {
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                CopyMode(File.Exists(target) ? target : modeOf, stream);
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            WhenFree(path, () => File.Move(partial, target, overwrite: true));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException && e.Message.Contains(partial, StringComparison.Ordinal))
        {
            string message = e.Message.Replace(partial, path, StringComparison.Ordinal);
            throw e switch
            {
                DirectoryNotFoundException => new DirectoryNotFoundException(message, e),
                UnauthorizedAccessException => new UnauthorizedAccessException(message, e),
                _ => new IOException(message, e),
            };
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    /// <summary>Gives a new file the mode of another, if that exists. Returns whether that was a change.</summary>
    public static bool CopyMode(string? from, FileStream to)
    {
        // A file system with one mode for all its files refuses even a change that is none.
        if (OperatingSystem.IsWindows() || !File.Exists(from) || File.GetUnixFileMode(from) == File.GetUnixFileMode(to.SafeFileHandle))
            return false;
        File.SetUnixFileMode(to.SafeFileHandle, File.GetUnixFileMode(from));
        return true;
    }

    /// <summary>Whether a path leads to a file with something in it. A pipe, whose reader would wait, has no length.</summary>
    public static bool HasContent(string path) => File.Exists(path) && new FileInfo(Resolve(path)) is { Exists: true, Length: > 0 };

    /// <summary>Deletes a file, if it is there.</summary>
    public static void Delete(string path) => WhenFree(path, () => File.Delete(path));

    /// <summary>Deletes what killed writers of this one path left half written. The caller must be its only writer now.</summary>
    public static void DeleteUnfinished(string path)
    {
        string target = Resolve(path);
        if (Path.GetDirectoryName(target) is { } folder && Directory.Exists(folder))
            Array.ForEach(Directory.GetFiles(folder, PartialName(target, "*")), Delete);
    }

    /// <summary>
    /// Replaces or deletes a file. Windows refuses that while another program has it open: a virus scanner or an indexer for a moment,
    /// Excel until it is closed. So there it is tried again, for about five seconds.
    /// </summary>
    public static void WhenFree(string path, Action change, bool? windows = null, Action<int>? waitMs = null)
    {
        const int FirstWaitMs = 10, LastWaitMs = 2560;
        const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);
        for (int wait = FirstWaitMs; ; wait *= 2)
        {
            try
            {
                change();
                return;
            }
            catch (Exception fault) when ((windows ?? OperatingSystem.IsWindows())
                && fault is UnauthorizedAccessException or IOException { HResult: SharingViolation or LockViolation })
            {
                if (wait > LastWaitMs)
                    throw new IOException($"{path} is open in another program, such as Excel, or is read-only. Close it there.", fault);
                (waitMs ?? Thread.Sleep)(wait);
            }
        }
    }

    /// <summary>Whether writing one path would replace the other, also by way of symbolic links.</summary>
    public static bool SamePath(string first, string second)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return string.Equals(Resolve(first), Resolve(second), comparison);
    }

    // A device, a descriptor or a named pipe is written to, never replaced. Null for any other path.
    private static Stream? OpenDevice(string path)
    {
        // Links are followed one at a time, since /dev/stdout is itself a link to whatever the shell has opened.
        var file = new FileInfo(path);
        for (int links = 0; links < MostLinks && !IsDevice(file) && file.LinkTarget is not null; links++)
            file = new FileInfo(file.ResolveLinkTarget(returnFinalTarget: false)!.FullName);

        // The shell's own descriptor knows its place in a log. Opened anew, the log would be written from its start.
        if (IsDevice(file) && file.Name is "stdout" or "1")
            return Console.OpenStandardOutput();
        if (IsDevice(file) && file.Name is "stderr" or "2")
            return Console.OpenStandardError();

        // .NET does not tell a pipe from an empty file, except that it cannot seek once it is open.
        if (!IsDevice(file) && file is not { Exists: true, Length: 0 })
            return null;
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek)
            stream.Seek(0, SeekOrigin.End);
        if (IsDevice(file) || !stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;

        static bool IsDevice(FileInfo file) => file.DirectoryName is "/dev" or "/dev/fd" or "/proc/self/fd";
    }

    private static void WriteToDevice(Stream device, Action<Stream> write)
    {
        using var whole = new BufferedStream(ReadContext.CreateScratchFile(Path.GetTempPath()), 1 << 16);
        write(whole);
        whole.Position = 0;
        whole.CopyTo(device);
    }

    // The name tells whose content it is. It is cut so that a target of the greatest length still has one.
    private static string PartialName(string target, string unique) => $".fama-{Path.GetFileName(target).Brief()}~{unique}.partial";

    private static string Resolve(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
