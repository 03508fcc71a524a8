using PureHDF.Filters;

namespace Fama.Formats.Hdf5;

/// <summary>Unpacks chunks that h5py wrote with <c>compression="lzf"</c>.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    // A control byte's top three bits are 0 before a run of literal bytes. Otherwise they tell the length of a copy of earlier output.
    public Memory<byte> Filter(FilterInfo info)
    {
        ReadOnlySpan<byte> packed = info.Buffer.Span;
        byte[] chunk = new byte[info.ChunkSize + Hdf5Handle.ChecksumRoom];
        int done = 0;
        for (int at = 0; at < packed.Length;)
        {
            int length = packed[at] >> 5, low = packed[at++] & 31;
            if (length == 0)
            {
                packed.Slice(at, low + 1).CopyTo(chunk.AsSpan(done));
                (at, done) = (at + low + 1, done + low + 1);
                continue;
            }

            length += 2 + (length == 7 ? packed[at++] : 0);
            int distance = (low << 8) + packed[at++] + 1;

            // A copy may overlap its own output.
            for (int end = done + length; done < end; done++)
                chunk[done] = chunk[done - distance];
        }
        return chunk.AsMemory(0, done);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException("LZF is only read.");
}
