using Fama.Formats.Arrays;

namespace Fama.Formats.Writing;

/// <summary>Takes whole rows of the array with this index, each in row-major order.</summary>
internal delegate void AppendRows(int array, ReadOnlySpan<double> rows);

/// <summary>Writes arrays of known shape a few rows at a time, so that their size is bound by the disk. A failure leaves no file.</summary>
internal static class ArrayWriter
{
    public static bool CanWrite(string path) => Ending(path) is ".npy" or ".npz" or ".mat";

    /// <summary>
    /// The files that <see cref="Write"/> makes. An .npy file holds one array, so the others go beside it as STEM.NAME.npy.
    /// </summary>
    public static string[] Files(string path, IReadOnlyList<OutputArray> arrays) =>
        Ending(path) == ".npy" ? [path, .. Separately(arrays).Skip(1).Select(array => Beside(path, array.Name))] : [path];

    /// <summary>The file for a further array that goes with an .npy file.</summary>
    public static string Beside(string path, string name) => Path.ChangeExtension(path, $"{name}.npy");

    /// <summary>Lets <paramref name="fill"/> append every row of every array that is not a text.</summary>
    public static void Write(string path, IReadOnlyList<OutputArray> arrays, Action<AppendRows> fill)
    {
        void Checked(AppendRows append)
        {
            long[] written = new long[arrays.Count];
            fill((array, rows) =>
            {
                written[array] += rows.Length;
                append(array, rows);
            });
            bool Unfinished(OutputArray array, int i) => array.Text is null && written[i] != array.Shape[0] * array.RowLength;
            if (arrays.Where(Unfinished).FirstOrDefault() is { } unfinished)
                throw new InvalidOperationException($"{unfinished.Name} was not given the rows that its shape declares.");
        }

        FileStream Scratch() => ReadContext.CreateScratchFile(Path.GetDirectoryName(Path.GetFullPath(path))!);

        if (Ending(path) == ".npy")
            NumPyWriter.WriteSeparately(Files(path, arrays), Separately(arrays), Checked);
        else if (Ending(path) == ".npz")
            AtomicFile.Write(path, stream => NumPyWriter.WriteArchive(stream, arrays, Checked, Scratch));
        else
            AtomicFile.Write(path, stream => MatWriter.Write(stream, arrays, Checked, MatWriter.NeedsHdf5(arrays)));
    }

    // An .npy header has no place for the names of axes, so those of the first array get a file too.
    private static List<OutputArray> Separately(IReadOnlyList<OutputArray> arrays) =>
        [.. arrays.UnionBy(arrays[0].WithAxes, array => array.Name)];

    private static string Ending(string path) => Path.GetExtension(path).ToLowerInvariant();
}
