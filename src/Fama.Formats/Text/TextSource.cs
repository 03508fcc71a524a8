using System.Buffers;
using Fama.Formats.Arrays;

namespace Fama.Formats.Text;

/// <summary>The text of a table, with the signs, spaces and digits of word processors and East Asian keyboards made plain.</summary>
internal sealed class TextSource(ByteSource bytes, ReadContext context, char delimiter)
    : StreamReader(new SourceStream(bytes), bufferSize: 1 << 14)
{
    private static readonly SearchValues<char> Plain =
        SearchValues.Create([.. "\t\r\n !", .. Enumerable.Range('#', '~' - '#' + 1).Select(code => (char)code)]);

    private bool quoted;
    private char last = '\n';

    public override int Read(char[] buffer, int index, int count)
    {
        // The splitter asks for ever more at a time while a row does not end.
        if (count > FileLimits.TextLineLength)
            throw new InvalidDataException("a row has over 2^22 characters, or a quotation mark is not closed. Save the array as .npy.");
        var text = buffer.AsSpan(index, base.Read(buffer, index, count));
        if (delimiter == ' ')
            text.Replace('\t', ' ');
        for (int at = 0; text[at..].IndexOfAnyExcept(Plain) is >= 0 and var skipped; at++)
        {
            at += skipped;
            text[at] = text[at] switch
            {
                <= '\b' => throw new InvalidDataException(
                    "it is not a .mat, .npy, .npz, HDF5 or text file, or its start is damaged. If it is text, save it as UTF-8."),

                // Within a cell, as in 12" cable, the mark means inches and must not hide the lines that follow.
                '"' when !quoted && Before(text[..at]) is not ('"' or '\r' or '\n') and var before && before != delimiter => '″',
                '\u2212' or '\u2013' => '-',
                >= '\uff03' and <= '\uff5e' => (char)(text[at] - 0xfee0),

                // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
                var other => other is '\ufeff' or '\u001a' || char.IsWhiteSpace(other) ? ' ' : other,
            };
            quoted ^= text[at] == '"';
        }
        last = Before(text);
        context.Report((double)BaseStream.Position / bytes.Length);
        return text.Length;
    }

    private char Before(ReadOnlySpan<char> text) => (delimiter == ' ' ? text : text.TrimEnd(' ')) is [.., var end] ? end : last;
}
