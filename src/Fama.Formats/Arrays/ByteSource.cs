using Microsoft.Win32.SafeHandles;

namespace Fama.Formats.Arrays;

/// <summary>A range of bytes in a file or in memory. Any number of threads may read it, or write distinct parts of it.</summary>
internal sealed class ByteSource
{
    private readonly SafeFileHandle? file;
    private readonly byte[]? memory;
    private readonly long origin;

    public ByteSource(SafeFileHandle file, long length) => (this.file, Length) = (file, length);

    public ByteSource(byte[] memory) => (this.memory, Length) = (memory, memory.Length);

    private ByteSource(ByteSource whole, long offset, long length) =>
        (file, memory, origin, Length) = (whole.file, whole.memory, whole.origin + offset, length);

    public long Length { get; }

    public ByteSource Slice(long offset, long length)
    {
        Require(offset, length);
        return new ByteSource(this, offset, length);
    }

    public byte[] Read(long offset, long length)
    {
        Require(offset, length);
        byte[] bytes = new byte[length];
        Read(offset, bytes);
        return bytes;
    }

    public void Read(long offset, Span<byte> target)
    {
        Require(offset, target.Length);
        if (file is null)
        {
            memory.AsSpan((int)(origin + offset), target.Length).CopyTo(target);
            return;
        }
        for (int done = 0, read; done < target.Length; done += read)
        {
            read = RandomAccess.Read(file, target[done..], origin + offset + done);
            if (read == 0)
                throw FileLimits.Damaged("it shrank while it was being read");
        }
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        Require(offset, bytes.Length);
        if (file is null)
            bytes.CopyTo(memory.AsSpan((int)(origin + offset)));
        else
            RandomAccess.Write(file, bytes, origin + offset);
    }

    private void Require(long offset, long length)
    {
        if (offset < 0 || length < 0 || offset > Length || length > Length - offset)
            throw FileLimits.Damaged($"it declares {length} bytes where {Math.Max(0, Length - offset)} remain");
    }
}
