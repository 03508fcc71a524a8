using System.IO.Compression;
using System.IO.Hashing;
using Fama.Formats.Arrays;

namespace Fama.Formats.NumPy;

/// <summary>Reads an .npz file: a zip archive with one .npy file for each array.</summary>
internal static class NpzReader
{
    public static List<Variable> Read(ByteSource bytes, ReadContext context)
    {
        var stream = new SourceStream(bytes);
        var entries = Unzip(() => new ZipArchive(stream, ZipArchiveMode.Read).Entries);
        context.CountVariables(entries.Count);

        // The Finder adds a folder of resource forks with the same extensions.
        var arrays = entries
            .Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)
                && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal))
            .ToList();
        if (arrays.Count == 0 && entries.Count > 0)
            throw new InvalidDataException(WhyNoArrays(entries));

        return [.. arrays.Select(entry =>
        {
            if (entry.IsEncrypted)
                throw new InvalidDataException("it is an encrypted archive. Unpack it first.");
            using var content = Unzip(entry.Open);
            var header = NpyHeader.Read(content, out int start);

            // An entry that is stored as it is can be read in place. Its header then lies just before the file's position.
            long at = stream.Position - start;
            bool stored = entry.CompressedLength == entry.Length && at >= 0 && NpyHeader.Magic.SequenceEqual(bytes.Read(at, 6));
            var data = new Lazy<ByteSource>(() => Unpack(entry, stored ? bytes.Slice(at, entry.Length) : null, context));
            long length = entry.Length - start;
            return NpyReader.Describe(entry.FullName[..^4], header, length, () => data.Value.Slice(start, length));
        })];
    }

    private static string WhyNoArrays(IReadOnlyCollection<ZipArchiveEntry> entries)
    {
        if (entries.Any(entry => entry.FullName is "[Content_Types].xml" or "content.xml"))
            return "it is a spreadsheet or another office document. Save the sheet as CSV.";
        if (entries.Any(entry => entry.FullName.EndsWith(".pkl", StringComparison.Ordinal)))
            return "it holds Python pickles, which are never loaded because they can run code. Save the array with numpy.save.";
        return "it is a zip archive without .npy arrays. Unpack it first.";
    }

    private static ByteSource Unpack(ZipArchiveEntry entry, ByteSource? content, ReadContext context)
    {
        if (content is null)
        {
            using var inflater = Unzip(entry.Open);
            content = context.Inflate(inflater, entry.Length);
        }

        // ZipArchive does not check the sum itself.
        var sum = new Crc32();
        byte[] buffer = new byte[Math.Min(content.Length, 1 << 18)];
        for (long done = 0; done < content.Length; done += buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, content.Length - done));
            content.Read(done, part);
            sum.Append(part);
            context.Report((double)done / content.Length);
        }
        return sum.GetCurrentHashAsUInt32() == entry.Crc32 ? content : throw FileLimits.Damaged($"{entry.FullName} fails its checksum");
    }

    private static T Unzip<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            throw FileLimits.Damaged($"it is not a readable zip archive ({e.Message.TrimEnd('.')})", e);
        }
    }
}
