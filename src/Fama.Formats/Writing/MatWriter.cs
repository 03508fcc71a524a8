using System.Runtime.CompilerServices;
using System.Text;
using Fama.Formats.Arrays;
using Fama.Formats.Matlab;

namespace Fama.Formats.Writing;

/// <summary>
/// Writes a MAT-file without compression: level 5, which every tool reads, or version 7.3 for an array beyond level 5's 2 GiB.
/// Both are column-major, so the file is laid out first and each batch of rows is then spread over it.
/// </summary>
internal static class MatWriter
{
    private const int BatchBytes = 32 << 20;

    public static bool NeedsHdf5(IEnumerable<OutputArray> arrays) => arrays.Any(array => array.Bytes > int.MaxValue - 1024);

    public static void Write(Stream stream, IReadOnlyList<OutputArray> arrays, Action<AppendRows> fill, bool hdf5)
    {
        List<OutputArray> all = [.. arrays, .. arrays.SelectMany(array => array.WithAxes.Skip(1))];
        string title = hdf5 ? "MATLAB 7.3 MAT-file, written by Fama. HDF5 schema 1.00 ." : "MATLAB 5.0 MAT-file, written by Fama";
        stream.Write(Encoding.ASCII.GetBytes(title.PadRight(116)));
        stream.Write([0, 0, 0, 0, 0, 0, 0, 0, 0, (byte)(hdf5 ? 2 : 1), (byte)'I', (byte)'M']);
        long[][] planes = hdf5
            ? [.. Hdf5Layout.Write(stream, all).Select(start => new[] { start })]
            : [.. all.Select(array => LayOut(stream, array))];

        var columns = all.Select((array, i) => new Columns(stream, array, planes[i])).ToList();
        fill((array, rows) => columns[array].Append(rows));
        foreach (var (array, target) in all.Zip(columns))
        {
            target.Append([.. (array.Text ?? "").Select(c => (double)c)]);
            target.Flush();
        }
    }

    // Writes a level 5 variable around gaps for its real and imaginary planes, and tells where those start.
    private static long[] LayOut(Stream stream, OutputArray array)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);

        long Element(uint type, long length, ReadOnlySpan<byte> data = default)
        {
            writer.Write(type);
            writer.Write((uint)length);
            long start = stream.Position;
            writer.Write(data);
            stream.SetLength(start + (length + 7) / 8 * 8);
            stream.Seek(0, SeekOrigin.End);
            return start;
        }

        void Words(uint type, long[] words) => Element(type, 4 * words.Length, Hdf5Layout.Numbers(4, words));

        var (kind, stored) = array.Type.Number.Kind switch
        {
            'f' => (Mat5Reader.DoubleClass, Mat5Element.Double),
            'i' => (Mat5Reader.Int32Class, Mat5Element.Int32),
            _ => (Mat5Reader.CharClass, Mat5Element.UInt16),
        };
        long body = Element(Mat5Element.Matrix, 0);
        Words(Mat5Element.UInt32, [kind | (array.Type.IsComplex ? Mat5Reader.ComplexFlag : 0), 0]);
        Words(Mat5Element.Int32, array.MatlabShape);
        Element(Mat5Element.Int8, array.Name.Length, Encoding.ASCII.GetBytes(array.Name));
        long planeBytes = array.Entries * array.Type.Number.Size;
        long[] planes = [.. Enumerable.Range(0, array.Type.IsComplex ? 2 : 1).Select(_ => Element(stored, planeBytes))];

        stream.Position = body - 4;
        writer.Write((uint)(stream.Length - body));
        stream.Seek(0, SeekOrigin.End);
        return planes;
    }

    /// <summary>Gathers rows of one array. With one plane, the parts of a complex entry stay side by side.</summary>
    private sealed class Columns(Stream stream, OutputArray array, long[] planes)
    {
        private readonly int rowLength = array.RowLength;
        private readonly double[] batch = new double[RowsInBatch(array) * array.RowLength];
        private int filled;
        private long firstRow;

        private static long RowsInBatch(OutputArray array)
        {
            long most = Math.Clamp(array.Shape[0], 1, 1 << 16);
            return Math.Clamp(BatchBytes / 8 / Math.Max(1, array.RowLength), 1, most);
        }

        public void Append(ReadOnlySpan<double> rows)
        {
            while (!rows.IsEmpty)
            {
                int count = Math.Min(rows.Length, batch.Length - filled);
                rows[..count].CopyTo(batch.AsSpan(filled));
                rows = rows[count..];
                if ((filled += count) == batch.Length)
                    Flush();
            }
        }

        public void Flush()
        {
            if (filled == 0)
                return;
            int rows = filled / rowLength, size = array.Type.Number.Size;
            int parts = array.Type.IsComplex ? 2 : 1, together = parts / planes.Length;
            long[] inner = array.Shape[1..];
            long[] rowMajor = Box.DenseStrides(inner, columnMajor: false, parts);
            long[] columnMajor = Box.DenseStrides(inner, columnMajor: true);
            double[] run = new double[rows * together];

            // Columns are taken as they lie in a row, so that neighbours find their cache lines loaded.
            for (int source = 0; source < rowLength; source += together)
            {
                long column = 0;
                for (int axis = 0; axis < inner.Length; axis++)
                    column += source / rowMajor[axis] % inner[axis] * columnMajor[axis];
                Gather(batch.AsSpan(source), rowLength, together, run);
                stream.Position = planes[source % planes.Length] + (column * array.Shape[0] + firstRow) * together * size;
                array.Write(stream, run);
            }
            (firstRow, filled) = (firstRow + rows, 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Gather(ReadOnlySpan<double> source, int stride, int together, Span<double> run)
        {
            for (int from = 0, to = 0; to < run.Length; from += stride, to += together)
                (run[to], run[to + together - 1]) = (source[from], source[from + together - 1]);
        }
    }
}
