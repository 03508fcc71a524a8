using System.Buffers;

namespace Fama.Formats.Arrays;

/// <summary>What the readers of one file share: room for inflated data, the count of variables, progress and cancellation.</summary>
internal sealed class ReadContext(ReadOptions options, long fileLength) : IDisposable
{
    private readonly List<IDisposable> owned = [];
    private FileStream? scratch;
    private long inMemory, inflated;
    private long variables;

    public ReadOptions Options => options;

    /// <summary>A file that vanishes when closed, even if the process is killed.</summary>
    public static FileStream CreateScratchFile(string folder)
    {
        string path = Path.Combine(folder, $".fama-{Path.GetRandomFileName()}.scratch");
        bool windows = OperatingSystem.IsWindows();
        var options = windows ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (!windows)
            File.Delete(path);
        return stream;
    }

    /// <summary>Disposes of something when the file is closed.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public void CountVariables(long count)
    {
        if (count > FileLimits.Variables - variables)
            throw new InvalidDataException(
                $"it holds more than {FileLimits.Variables} variables, fields and cell elements. "
                + "Save the channels as one numeric array.");
        variables += count;
    }

    public bool CanReserve(long length) =>
        length <= Math.Max(FileLimits.InflatedInMemory, FileLimits.InflationRatio * fileLength) - inflated;

    /// <summary>Room for <paramref name="length"/> inflated bytes.</summary>
    public ByteSource Reserve(long length)
    {
        if (!CanReserve(length))
            throw new InvalidDataException(
                $"its {fileLength} bytes claim to inflate to {length + (Int128)inflated}, "
                + $"beyond the limit of {FileLimits.InflationRatio} to 1. If that is right, save the array without compression.");
        inflated += length;
        if (length <= FileLimits.InflatedInMemory - inMemory)
        {
            inMemory += length;
            return new ByteSource(new byte[length]);
        }
        return ReserveScratch(length);
    }

    /// <summary>Room on disk, until the file is closed.</summary>
    public ByteSource ReserveScratch(long length)
    {
        // Many Linux systems keep /tmp in memory, and /var/tmp on disk.
        bool onDisk = OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("TMPDIR") is null && Directory.Exists("/var/tmp");
        scratch ??= CreateScratchFile(onDisk ? "/var/tmp" : Path.GetTempPath());
        long start = scratch.Length;
        scratch.SetLength(start + length);
        return new ByteSource(scratch.SafeFileHandle, start + length).Slice(start, length);
    }

    /// <summary>Inflates a stream that must hold <paramref name="length"/> bytes, or at most <paramref name="shortfall"/> fewer.</summary>
    public ByteSource Inflate(Stream inflater, long length, int shortfall = 0)
    {
        var target = Reserve(length);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        long done = 0;
        for (int read; (read = ReadInflated(inflater, buffer)) > 0; done += read)
        {
            if (read > length - done)
                throw FileLimits.Damaged("its compressed data is longer than declared");
            target.Write(done, buffer.AsSpan(0, read));
            Report((double)done / length);
        }
        ArrayPool<byte>.Shared.Return(buffer);
        return done >= length - shortfall ? target.Slice(0, done) : throw FileLimits.Damaged("its compressed data ends early");
    }

    /// <summary>Fills the buffer as far as the stream reaches.</summary>
    public static int ReadInflated(Stream inflater, Span<byte> buffer)
    {
        try
        {
            return inflater.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw FileLimits.Damaged("its compressed data does not inflate", e);
        }
    }

    public void Report(double fraction)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(fraction);
    }

    public void Dispose()
    {
        scratch?.Dispose();
        owned.ForEach(resource => resource.Dispose());
    }
}
