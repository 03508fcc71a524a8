using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>The lines of a text file, in any of the encodings and line endings that spreadsheets and editors write.</summary>
internal static class TextLines
{
    public static IEnumerable<(int Number, string Text)> Read(ByteSource bytes, ReadContext context)
    {
        var stream = new SourceStream(bytes);
        using var reader = new StreamReader(stream, Guess(bytes.Read(0, Math.Min(bytes.Length, 4096))), bufferSize: 1 << 14);
        char[] buffer = new char[1 << 14];
        string[] lines = [""];
        for (int count, number = 1; (count = reader.Read(buffer)) > 0 || lines[^1].Length > 0;)
        {
            if (buffer.AsSpan(0, count).ContainsAnyInRange('\0', '\b'))
                throw new InvalidDataException("it is not a .mat, .npy, .npz, HDF5 or text file, or its start is damaged.");
            if (bytes.Length > FileLimits.TextBytes || lines[^1].Length > FileLimits.TextLineLength)
                throw new InvalidDataException("a text file may have 1 GiB, and a line 2^22 characters. Save the array as .npy or .mat.");

            // East Asian keyboards type in full width. Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
            for (int at = buffer.AsSpan(0, count).IndexOfAnyInRange('\uff01', '\uff5e'); at >= 0 && at < count; at++)
                buffer[at] = buffer[at] is >= '\uff01' and <= '\uff5e' ? (char)(buffer[at] - 0xfee0) : buffer[at];
            bool cutReturn = count > 0 && buffer[count - 1] == '\r' && reader.Peek() == '\n';
            string more = count == 0 ? "\n" : new(buffer, 0, cutReturn ? count - 1 : count);
            lines = (lines[^1] + more).Replace("\r\n", "\n").Split('\r', '\n');
            foreach (string line in lines[..^1])
                yield return (number++, line.Trim('\ufeff', '\u001a'));
            context.Report((double)stream.Position / bytes.Length);
        }
    }

    private static Encoding Guess(ReadOnlySpan<byte> head) => head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8.GetString(head).TrimEnd('\ufffd').Contains('\ufffd', StringComparison.Ordinal) ? Encoding.Latin1 : Encoding.UTF8,
    };
}
