using System.IO.Compression;
using System.Text;
using Fama.Formats.NumPy;

namespace Fama.Formats.Writing;

/// <summary>Writes .npy and .npz files, in row-major order and without compression.</summary>
internal static class NumPyWriter
{
    /// <summary>One file for each array. None takes its name until all are written.</summary>
    public static void WriteSeparately(string[] paths, IReadOnlyList<OutputArray> arrays, Action<AppendRows> fill)
    {
        var streams = new List<Stream>();
        var beside = new WrittenFiles(Path.GetDirectoryName(paths[0]) ?? "");

        void OpenNext()
        {
            if (streams.Count == paths.Length)
            {
                fill((array, rows) => arrays[array].Write(streams[array], rows));
                streams.ForEach(stream => stream.Flush());
                return;
            }
            if (streams.Count == 0)
                AtomicFile.Write(paths[0], Continue);
            else
                beside.Write(Path.GetFileName(paths[streams.Count]), Continue);
        }

        void Continue(Stream stream)
        {
            Start(stream, arrays[streams.Count]);
            streams.Add(stream);
            OpenNext();
        }

        // The user named only the first file.
        WrittenFiles.Refuse(beside.Taken(paths[1..].Select(path => Path.GetFileName(path))));
        OpenNext();
    }

    /// <summary>An archive takes one entry at a time, so the arrays after the first wait in scratch files.</summary>
    public static void WriteArchive(Stream stream, IReadOnlyList<OutputArray> arrays, Action<AppendRows> fill, Func<Stream> createScratch)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);

        Stream Entry(OutputArray array)
        {
            var entry = archive.CreateEntry(array.Name + ".npy", CompressionLevel.NoCompression);

            // A fixed date makes the same arrays give the same file.
            entry.LastWriteTime = new DateTime(1980, 1, 1, 0, 0, 0, DateTimeKind.Local);
            var content = entry.Open();
            Start(content, array);
            return content;
        }

        var streams = new List<Stream>();
        try
        {
            streams.Add(Entry(arrays[0]));
            foreach (var _ in arrays.Skip(1))
                streams.Add(new BufferedStream(createScratch(), 1 << 16));
            fill((array, rows) => arrays[array].Write(streams[array], rows));
            streams[0].Dispose();
            for (int i = 1; i < arrays.Count; i++)
            {
                using var content = Entry(arrays[i]);
                streams[i].Position = 0;
                streams[i].CopyTo(content);
            }
            foreach (var axes in arrays.SelectMany(array => array.WithAxes.Skip(1)))
                Entry(axes).Dispose();
        }
        finally
        {
            streams.ForEach(open => open.Dispose());
        }
    }

    private static void Start(Stream stream, OutputArray array)
    {
        byte[] text = Encoding.UTF32.GetBytes(array.Text ?? "");
        char kind = array.Type.IsComplex ? 'c' : array.Type.Number.Kind;
        string descr = array.Text is not null ? $"'<U{text.Length / 4}'" : $"'<{kind}{array.Type.Size}'";
        stream.Write(new NpyHeader(descr, FortranOrder: false, array.Text is null ? array.Shape : []).ToBytes());
        stream.Write(text);
    }
}
