using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Fama.Formats.Text;

/// <summary>A row that is kept, to find out how its table is written. A comment has no cells.</summary>
internal sealed record Row(int Line, string Text, List<string> Cells, int Width)
{
    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}

/// <summary>The rows of a table, one at a time. A space as the delimiter stands for any run of white space.</summary>
internal sealed partial class RowReader(TextReader text, char delimiter) : IDisposable
{
    private const int SampleRows = 400, SampleLength = 1 << 18;

    private readonly SepReader reader = (Sep.New(delimiter).Reader() with { HasHeader = false, DisableColCountCheck = true }).From(text);
    private readonly List<Range> cells = [];
    private int nextLine = 1;

    public int Line { get; private set; }

    public ReadOnlySpan<char> Text => reader.Current.Span;

    public int Count => cells.Count;

    /// <summary>The number of cells, without the empty ones that a spreadsheet pads a row with.</summary>
    public int Width { get; private set; }

    /// <summary>Whether a quotation mark took in further lines, and none ended the cell.</summary>
    public bool IsUnclosed => Text.ContainsAny('\r', '\n')
        && (Count == 0 || cells.Exists(cell => Text[cell].ContainsAny('\r', '\n') && Text[cell].Trim(' ') is not ['"', .., '"']));

    /// <summary>A cell, trimmed and unquoted.</summary>
    public ReadOnlySpan<char> this[int cell] =>
        Text[cells[cell]] is var text && text is [> '"' and <= '~', ..] and [.., > '"' and <= '~'] ? text : text.Trim().Trim('"').Trim();

    // A spreadsheet's #N/A, #DIV/0! and #### are data.
    [GeneratedRegex(@"^\s*(%|//|```|#(?!(N/A|NV|[A-Z][^,;|\s]*[!?])([,;|\s]|$)|#{3,}[,;|\t]))")]
    private static partial Regex Comment { get; }

    public bool Next()
    {
        if (!reader.MoveNext())
            return false;
        (Line, nextLine) = (nextLine, reader.Current.LineNumberToExcl);
        cells.Clear();
        if (Text is [(>= '0' and <= '9') or '-', ..] || !Comment.IsMatch(Text))
            Gather(reader.Current);
        if (Count > FileLimits.TextColumns)
            throw new InvalidDataException($"line {Line} has more than {FileLimits.TextColumns} columns. Save the array as .npy or .mat.");
        for (Width = Count; Width > 0 && this[Width - 1].IsEmpty;)
            Width--;
        return true;
    }

    /// <summary>The first rows that are not blank, with the comments among them. This ends the reading.</summary>
    public List<Row> Sample()
    {
        var sample = new List<Row>();
        for (int length = 0, filled = 0; filled < SampleRows && (length < SampleLength || filled < 6) && Next();)
        {
            if (Width > 0 || (sample.Count < 100 * SampleRows && Comment.IsMatch(Text)))
                sample.Add(Keep());
            (length, filled) = Width > 0 ? (length + Text.Length, filled + 1) : (length, filled);
        }
        Dispose();
        return sample;
    }

    public void Dispose() => reader.Dispose();

    private Row Keep()
    {
        var row = new Row(Line, Text.ToString(), new List<string>(Count), Width);
        for (int cell = 0; cell < Count; cell++)
            row.Cells.Add(this[cell].Length == row.Text.Length ? row.Text : this[cell].ToString());
        return row;
    }

    // Brackets keep "(1,2)" and "[1 2 3]" in one cell.
    private void Gather(SepReader.Row row)
    {
        bool open = false;
        for (int part = 0, start = 0; part < row.ColCount && Count <= FileLimits.TextColumns; part++)
        {
            var span = row[part].Span;
            if (open || delimiter != ' ' || !span.IsEmpty)
                cells.Add(start..(start + span.Length));
            int joined = open ? 1 : delimiter == ' ' && span.ContainsAny("ijIJ") ? PartsBefore() : 0;
            if (joined > 0)
            {
                cells[^(joined + 1)] = cells[^(joined + 1)].Start..cells[^1].End;
                cells.RemoveRange(Count - joined, joined);
            }
            open = (open || span.TrimStart(' ') is ['(' or '[', ..]) && !span.ContainsAny(')', ']');
            start += span.Length + 1;
        }
    }

    // "1 + 2i" and "1 +2i" are one number each, though white space divides them.
    private int PartsBefore()
    {
        int parts = Count > 2 && this[Count - 2] is "+" or "-" ? 2 : 1, first = Count - 1 - parts;
        bool signed = first >= 0 && this[first] is not [.., 'i' or 'j'] && this[first + 1] is ['+' or '-', ..];
        return signed && NumberParser.IsNumber(Text[cells[first].Start..cells[^1].End]) ? parts : 0;
    }
}
