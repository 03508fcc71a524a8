using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>The lines of a text file, in any of the encodings and line endings that spreadsheets and editors write.</summary>
internal static class TextLines
{
    public static IEnumerable<(int Number, string Text)> Read(ByteSource bytes, ReadContext context)
    {
        var stream = new SourceStream(bytes);
        using var reader = new StreamReader(stream, Guess(bytes.Read(0, Math.Min(bytes.Length, 4096))), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 14);
        char[] buffer = new char[1 << 14];
        var line = new StringBuilder();
        bool afterReturn = false;
        int number = 1;
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            if (buffer.AsSpan(0, count).ContainsAnyInRange('\0', '\b'))
                throw new InvalidDataException("it is not a .mat, .npy, .npz, HDF5 or text file, or its start is damaged.");
            if (bytes.Length > FileLimits.TextBytes || line.Length > FileLimits.TextLineLength)
                throw new InvalidDataException($"a text file may have {FileLimits.TextBytes >> 20} MiB, and a line {FileLimits.TextLineLength} characters. Save the array as .npy or .mat.");
            for (int at = 0; at < count; at++)
            {
                int length = buffer.AsSpan(at, count - at).IndexOfAny('\r', '\n');
                line.Append(buffer, at, length < 0 ? count - at : length);
                if (length < 0)
                {
                    afterReturn = false;
                    break;
                }
                at += length;
                if (!(afterReturn && length == 0 && buffer[at] == '\n'))
                    yield return (number++, Take(line));
                afterReturn = buffer[at] == '\r';
            }
            context.Report((double)stream.Position / bytes.Length);
        }
        if (line.Length > 0)
            yield return (number, Take(line));
    }

    // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    private static string Take(StringBuilder line)
    {
        string text = line.ToString().Trim('\ufeff', '\u001a');
        line.Clear();

        // East Asian keyboards type digits and punctuation in full width.
        return text.AsSpan().ContainsAnyInRange('\uff01', '\uff5e') ? string.Concat(text.Select(c => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0) : c)) : text;
    }

    private static Encoding Guess(ReadOnlySpan<byte> head) => head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8.GetString(head).TrimEnd('\ufffd').Contains('\ufffd', StringComparison.Ordinal) ? Encoding.Latin1 : Encoding.UTF8,
    };
}
