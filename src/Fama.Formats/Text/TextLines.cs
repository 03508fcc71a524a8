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
        var line = new StringBuilder();
        for (int c, last = 0, number = 1; (c = reader.Read()) >= 0 || line.Length > 0; last = c)
        {
            if (c is >= '\0' and <= '\b')
                throw new InvalidDataException("it is not a .mat, .npy, .npz, HDF5 or text file, or its start is damaged.");

            // East Asian keyboards type digits and punctuation in full width.
            if (c is not ('\r' or '\n' or -1) && line.Length <= FileLimits.TextLineLength)
                line.Append((char)(c is >= '\uff01' and <= '\uff5e' ? c - 0xfee0 : c));
            else if (bytes.Length > FileLimits.TextBytes || line.Length > FileLimits.TextLineLength)
                throw new InvalidDataException("a text file may have 1 GiB, and a line 2^22 characters. Save the array as .npy or .mat.");
            else if ((last, c) is not ('\r', '\n'))
            {
                // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
                yield return (number++, line.ToString().Trim('\ufeff', '\u001a'));
                line.Clear();
                context.Report((double)stream.Position / bytes.Length);
            }
        }
    }

    private static Encoding Guess(ReadOnlySpan<byte> head) => head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8.GetString(head).TrimEnd('\ufffd').Contains('\ufffd', StringComparison.Ordinal) ? Encoding.Latin1 : Encoding.UTF8,
    };
}
